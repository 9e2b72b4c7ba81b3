import type { Span as Range, Statement, TSType, TSTypeParameter } from 'oxc-parser';
import { cached } from '../lazy.js';
import type { JsDoc, Tag } from './jsdoc.js';
import { parse } from './source-file.js';

// JSDoc is rewritten as TypeScript and parsed as such, so that one reader of types serves both languages.

/** Types with neither members nor parameters have no position that matters, so files can share them. */
const simpleTypes = new Map<string, TSType | undefined>();

/** The type in the braces of a tag. */
export function typeOfTag(tag: Tag | undefined, doc: JsDoc): TSType | undefined {
  if (tag?.type === undefined) return undefined;
  return parseType(tag.tag === 'param' ? spellWithFields(tag, doc.all('param')) : spell(tag.type), doc.range);
}

/** The type that `@extends` or `@implements` names, where the braces may be left out. */
export function heritageOfTag(tag: Tag, doc: JsDoc): TSType | undefined {
  return parseType(spell(tag.type ?? tag.text.split('\n')[0]!), doc.range);
}

export function templatesOf(doc: JsDoc | undefined): readonly TSTypeParameter[] {
  if (!doc?.has('template')) return [];
  const [alias] = parseStatements(`type _${spellTemplates(doc)} = any`, doc.range);
  return (alias?.type === 'TSTypeAliasDeclaration' && alias.typeParameters?.params) || [];
}

/** What `@import`, `@typedef` and `@callback` declare. */
export function declarationsOf(doc: JsDoc): Statement[] {
  return doc.tags.flatMap((tag, index) => {
    if (tag.tag === 'import')
      return parseStatements(`import ${/^[^]*?(["']).*?\1/.exec(tag.text)?.[0]}`, doc.range);
    if (!isDeclaring(tag)) return [];
    const following = doc.tags.slice(index + 1);
    const end = following.findIndex(isDeclaring);
    const details = end < 0 ? following : following.slice(0, end);
    const type = tag.tag === 'callback' ? spellCallback(details) : spellTypedef(tag, details);
    const head = `type ${tag.name}${spellTemplates(doc)} =`;
    const statements = parseStatements(`${head} ${type}`, doc.range);
    return statements.length > 0 ? statements : parseStatements(`${head} any`, doc.range);
  });
}

function isDeclaring({ tag }: Tag): boolean {
  return tag === 'typedef' || tag === 'callback';
}

function spellTypedef({ type = 'any' }: Tag, details: readonly Tag[]): string {
  const properties = details.filter(({ tag }) => tag === 'property');
  return properties.length > 0 ? spellFields('', properties) : spell(type);
}

function spellCallback(details: readonly Tag[]): string {
  const parameters = details
    .filter(({ tag, name }) => tag === 'param' && name !== undefined && !name.includes('.'))
    .map(({ name, type = 'any', optional }) =>
      type.startsWith('...')
        ? `...${name}: (${spell(type)})[]`
        : `${name}${optional ? '?' : ''}: ${spell(type)}`,
    );
  return `(${parameters.join(', ')}) => ${spell(details.find(({ tag }) => tag === 'returns')?.type ?? 'any')}`;
}

/** `@param {object} options` followed by `@param {number} options.port` describes an object. */
function spellWithFields({ name, type = 'any' }: Tag, tags: readonly Tag[]): string {
  const hasFields = /^object$/i.test(type) && tags.some((tag) => tag.name?.startsWith(`${name}.`));
  return hasFields ? spellFields(`${name}.`, tags) : spell(type);
}

function spellFields(prefix: string, tags: readonly Tag[]): string {
  const fields = tags
    .filter(({ name }) => name?.startsWith(prefix) && !name.includes('.', prefix.length))
    .map(
      (tag) => `'${tag.name!.slice(prefix.length)}'${tag.optional ? '?' : ''}: ${spellWithFields(tag, tags)}`,
    );
  return `{ ${fields.join('; ')} }`;
}

function spellTemplates(doc: JsDoc): string {
  const parameters = doc.all('template').flatMap(({ text }) => {
    const declared = text.replace(/^\{.*?\}\s+/, '');
    const withDefault = /^\[(.+)\]/.exec(declared)?.[1];
    return withDefault === undefined
      ? (/^[\w$]+(?:\s*,\s*[\w$]+)*/.exec(declared)?.[0] ?? [])
      : spell(withDefault);
  });
  return parameters.length > 0 ? `<${parameters.join(', ')}>` : '';
}

/** Replaces the spellings that only JSDoc has. */
function spell(type: string): string {
  return type
    .replace(/^\.\.\./, '')
    .replace(/^function\s*\([^]*/, 'Function')
    .replace(
      /(["']).*?\1|\*|\.<|\bfunction\b/g,
      (match) => ({ '*': 'any', '.<': '<', function: 'Function' })[match] ?? match,
    )
    .replace(/\b[Oo]bject</g, 'Record<');
}

function parseType(text: string, range: Range): TSType | undefined {
  const read = (): TSType | undefined => {
    const [alias] = parseStatements(`type _ = ${text}`, range);
    return alias?.type === 'TSTypeAliasDeclaration' ? alias.typeAnnotation : undefined;
  };
  return /[{(]/.test(text) ? read() : cached(simpleTypes, text, read);
}

function parseStatements(text: string, range: Range): Statement[] {
  const { body } = parse('jsdoc.ts', text).program;
  moveTo(range, body);
  return body;
}

/** Makes every node point at the comment, since the text that was parsed is in no file. */
function moveTo(range: Range, node: unknown): void {
  if (typeof node !== 'object' || node === null) return;
  if ('start' in node) Object.assign(node, { start: range.start, end: range.end });
  for (const child of Object.values(node)) moveTo(range, child);
}
