import { basename, extname } from 'node:path';
import type { Position, Source } from '../../diagnostics/position.js';
import { readSource, type SourceOptions } from '../../resources/read-source.js';
import { flatten } from './flatten.js';
import { parseEnv } from './parse-env.js';
import { parseJson } from './parse-json.js';
import { parseProperties } from './parse-properties.js';
import { parseXmlProperties } from './parse-xml-properties.js';
import { parseYaml } from './parse-yaml.js';
import type { PropertyEntries } from './property-entry.js';

export { parseProperties };

export interface PropertyFileOptions {
  readonly encoding?: string;
  /** The place that names the file, which is blamed if the file is missing. */
  readonly requestedAt?: Position;
  /** Reads the file as a `.env` file, whatever its name. */
  readonly format?: 'env';
}

type Format = 'properties' | 'yaml' | 'json' | 'xml' | 'env';

const PARSERS: Record<Format, (source: Source) => PropertyEntries> = {
  properties: parseProperties,
  yaml: (source) => flatten(parseYaml(source)),
  json: (source) => flatten(parseJson(source)),
  xml: parseXmlProperties,
  env: parseEnv,
};

/** What UTF-8, Cyrillic and East Asian text look like in windows-1252, and Western text does not. */
const GARBLED = /[ÂÃ][\x80-\xbf]|[\x80-\xffŒœŠšŽžŸƒˆ˜\u2013-\u2122]{4}/;
const COMMENT = /^[ \t\f]*[#!].*/gm;

/** The keys and values of a file, in the format that its name tells. */
export function readPropertyFile(file: string, options: PropertyFileOptions = {}): PropertyEntries {
  const { encoding, requestedAt, format = formatOf(file) } = options;
  const read = format === 'properties' ? readWithLatinFallback : readSource;
  return PARSERS[format](read(file, { encoding, requestedAt }));
}

/** Java wrote these files in Latin-1 for twenty years, and nothing in them says so. */
function readWithLatinFallback(file: string, options: SourceOptions): Source {
  const source = readSource(file, { ...options, fallbackEncoding: 'windows-1252' });
  // Read strictly, a file in another code page is refused and not garbled. Comments may be in any.
  return GARBLED.test(source.text.replace(COMMENT, '')) ? readSource(file, options) : source;
}

/** Whether a file is named like `.env`, `.env.local` or `production.env`. */
export function isEnvFile(file: string): boolean {
  return formatOf(file) === 'env';
}

function formatOf(file: string): Format {
  const name = basename(file).toLowerCase();
  switch (extname(name)) {
    case '.yaml':
    case '.yml':
      return 'yaml';
    case '.json':
      return 'json';
    case '.xml':
      return 'xml';
    case '.properties':
      return 'properties';
    default:
      return name.endsWith('.env') || name.startsWith('.env.') ? 'env' : 'properties';
  }
}
