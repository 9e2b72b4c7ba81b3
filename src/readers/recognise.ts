import { extname } from 'node:path';
import type { Source } from '../diagnostics/position.js';
import { OWN_MODULES } from './namespaces.js';
import type { Format } from './report.js';

const XML_ROOT = /<(?:[\w.-]+:)?([a-z_][\w.-]*)([^<>]*)/i;
const JAKARTA_NAMESPACE = /\bxmlns\s*=\s*["'][^"']*\/xml\/ns\/(?:javaee|jakartaee)/;
const YAML_KEY = /^( *)["']?([\w$][\w$.:-]*?)["']?[ \t]*:(?=\s|$)/gm;
const DOCUMENT_KEY = /^(?:imports|aliases|profiles?|namespaces|description|\$schema|default-.*|x-.*|.+:.+)$/;
const TELLING_KEY =
  /^(?:beans|imports|(?:context:)?(?:property-(?:placeholder|override)|component-scan)|(?:\w+:)?annotation-driven|util:.+)$/;

const USUAL_NAME = /(?:^|[\\/])beans(?:[.-][^\\/]*)?\.ya?ml$/;

export function formatOf({ file, text }: Source): Format {
  return formatOfName(file) ?? (/^\s*</.test(text) ? 'xml' : 'yaml');
}

export function formatOfName(file: string): Format | undefined {
  const extension = extname(file).toLowerCase();
  if (extension === '.xml') return 'xml';
  return ['.yaml', '.yml', '.json'].includes(extension) ? 'yaml' : undefined;
}

/** Tells bean documents from other XML and YAML by the look of the text, since one may not parse. */
export function isBeanDocument(source: Source): boolean {
  const { text } = source;
  if (formatOf(source) === 'xml') return hasBeansRoot(text);
  if (/\$schema\b.{0,200}\bbeans\.schema\.json/.test(text)) return true;
  if (/^\s*\{/.test(text)) return isBeanJson(text);

  const keys = Array.from(text.matchAll(YAML_KEY), ([, indent, key]) => ({ indent, key: key! }));
  const topLevel = keys.filter(({ indent }) => indent === '' || indent === keys[0]!.indent);
  return areDocumentKeys(
    topLevel.map(({ key }) => key),
    USUAL_NAME.test(source.file) || keys.some(({ key }) => TELLING_KEY.test(key)),
  );
}

function hasBeansRoot(text: string): boolean {
  const root = XML_ROOT.exec(text.replace(/<!--[^]*?(?:-->|$)/g, ''));
  if (!root) return text.includes('<beans');
  // Jakarta EE has a beans.xml of its own.
  return root[1] === 'beans' && !JAKARTA_NAMESPACE.test(root[2]!);
}

function isBeanJson(text: string): boolean {
  try {
    const keys = Object.keys(JSON.parse(text) as object);
    // An import map has `imports` too, but as an object.
    return areDocumentKeys(keys, /"beans"\s*:|"imports"\s*:\s*["[]/.test(text));
  } catch {
    return /[{,]\s*["']?beans["']?\s*:/.test(text);
  }
}

/** Other tools have `aliases` and `profiles` too, so without `beans` every key must fit. */
function areDocumentKeys(keys: readonly string[], hasTellingKey: boolean): boolean {
  const fits = (key: string): boolean => DOCUMENT_KEY.test(key) || OWN_MODULES.includes(key);
  return keys.includes('beans') || (hasTellingKey && keys.length > 0 && keys.every(fits));
}
