import { types } from 'node:util';
import { closingBrace } from './braces.js';

/** Values by name, or in the order in which the names first appear. */
export type UriVariables =
  Readonly<Record<string, unknown>> | ReadonlyMap<string, unknown> | readonly unknown[];

/** The value of a variable, or undefined. */
type Lookup = (name: string) => unknown;

/** Each part is a template whose variables are written `{name}` or `{*name}`. */
export interface UriParts {
  readonly scheme: string | undefined;
  readonly userInfo: string | undefined;
  readonly host: string | undefined;
  readonly port: string | undefined;
  readonly path: string;
  readonly query: readonly string[];
  readonly fragment: string | undefined;
}

const NAME = '[\\p{ID_Continue}$.-]+';
const DECLARATION = new RegExp(`^\\{(\\*?${NAME})[:}]`, 'u');
/** `{name}` needs a value. `{?name}`, which only `asData` writes, is text when it has none. */
const VARIABLE = /\{([*?]?)([^{}]+)\}/g;
const URI = /^(?:([^:/?#]+):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s;
const AUTHORITY = /^(?:(.*)@)?(\[.*\]|[^:]*)(?::(.*))?$/s;
const NOT_IN_URI = /[^\w.~!$&'()*+,;=:@/?%-]|%(?![\da-fA-F]{2})/gu;

export function parseUri(template: string): UriParts {
  const [, scheme, authority, path = '', query, fragment] = URI.exec(simplify(template))!;
  const [, userInfo, host, port] = authority === undefined ? [] : AUTHORITY.exec(authority)!;
  return { scheme, userInfo, host, port, path, query: query ? query.split('&') : [], fragment };
}

/** Drops the regular expressions of variables, and encodes the braces that belong to none. */
export function simplify(template: string): string {
  let simple = '';
  for (let index = 0; index < template.length; index++) {
    const name = template[index] === '{' && DECLARATION.exec(template.slice(index))?.[1];
    const end = name ? closingBrace(template, index) : -1;
    simple += end < 0 ? withoutBraces(template[index]!) : `{${name}}`;
    index = Math.max(index, end);
  }
  return simple;
}

export function withoutBraces(text: string): string {
  return text.replace(/[{}]/g, percentEncode);
}

/** A template that gives this value, whatever it holds. Only a whole `{name}` may still be filled in. */
export function asData(value: unknown): string {
  const text = textOf(value);
  const name = DECLARATION.exec(text)?.[1];
  return name && text === `{${name}}` && name[0] !== '*' ? `{?${name}}` : encodeStrictly(text);
}

export function encodeStrictly(text: string): string {
  return text.replace(/[^\w.~-]+/g, percentEncode);
}

export function formatUri(parts: UriParts, variables: UriVariables): string {
  const lookup = lookupIn(variables);
  const start =
    parts.scheme === undefined ? '' : `${checked('scheme', parts.scheme, /^[a-z][a-z\d+.-]*$/i, lookup)}:`;
  const authority = parts.host === undefined ? '' : `//${formatAuthority(parts, parts.host, lookup)}`;
  const path = formatPath(parts.path, lookup);
  return [
    start + authority,
    // Without a host, what follows two slashes would be taken for one.
    authority ? path.replace(/^(?=[^/])/, '/') : path.replace(/^\/+/, '/'),
    parts.query.length > 0 ? `?${expand(parts.query.join('&'), lookup)}` : '',
    parts.fragment === undefined ? '' : `#${expand(parts.fragment, lookup)}`,
  ].join('');
}

function formatAuthority({ userInfo, port }: UriParts, host: string, lookup: Lookup): string {
  const user = userInfo === undefined ? '' : `${expand(userInfo, lookup)}@`;
  const glued = /\.[\w-]+(\{[^{}]+\})$/.exec(host)?.[1];
  if (glued) throw new URIError(`${glued} would become a part of the host. Put a slash before it.`);
  // A variable that is only a part of the host is a part of one label, so it cannot lead to another domain.
  const isWhole = /^\{[^{}]+\}$/.test(host);
  const name = host.replace(VARIABLE, (variable) =>
    checked('host', variable, isWhole ? /^(?:[\w.-]+|\[[\da-f:.]+\])$/i : /^[\w-]+$/, lookup),
  );
  if (/[\s/\\?#@]/.test(name))
    throw new URIError('The host of a URI is not valid. Give a name or an address.');
  return user + name + (port ? `:${checked('port', port, /^\d+$/, lookup)}` : '');
}

/** For the parts in which nothing can be encoded. The message leaves the value out, as it may be a secret. */
function checked(part: string, template: string, valid: RegExp, lookup: Lookup): string {
  const text = template.replace(VARIABLE, (_, mark: string, name: string) => valueOf(mark, name, lookup));
  if (valid.test(text)) return text;
  const source = template.match(VARIABLE)?.join(' and ');
  throw new URIError(`The ${part} of a URI is not valid${source ? ` with the value of ${source}` : ''}.`);
}

function formatPath(path: string, lookup: Lookup): string {
  const segments = path.split('/').flatMap((template) => {
    if (!template.includes('{')) return encodeLeniently(template);
    const rest = /^\{\*([^{}]+)\}$/.exec(template)?.[1];
    if (rest === undefined) return checkedSegment(expand(template, lookup), template);
    const value = valueOf('*', rest, lookup);
    const names = value.split('/').filter(Boolean);
    const ending = value.endsWith('/') ? [''] : [];
    return [...names.map((name) => checkedSegment(encodeStrictly(name), template)), ...ending];
  });
  return segments.join('/') || (path.startsWith('/') ? '/' : '');
}

/** Clients resolve `%2E%2E` as they do `..`, so no encoding would help. */
export function checkedSegment(segment: string, source: string): string {
  if (!/^(?:\.|%2e){0,2}$/i.test(segment)) return segment;
  throw new URIError(`A path segment cannot be '${segment}'. Give another value for ${source}.`);
}

function expand(template: string, lookup: Lookup): string {
  return template.replace(/\{([*?]?)([^{}]+)\}|[^{]+/g, (text, mark: string, name: string | undefined) =>
    name === undefined ? encodeLeniently(text) : encodeStrictly(valueOf(mark, name, lookup)),
  );
}

function valueOf(mark: string, name: string, lookup: Lookup): string {
  const value = lookup(name);
  if (value !== undefined && value !== null) return textOf(value);
  if (mark === '?') return `{${name}}`;
  throw new URIError(`The URI variable '${name}' has no value. Give it one.`);
}

function lookupIn(variables: UriVariables): Lookup {
  if (types.isMap(variables)) return (name) => variables.get(name);
  if (!Array.isArray(variables))
    return (name) => (Object.hasOwn(variables, name) ? Reflect.get(variables, name) : undefined);
  const names: string[] = [];
  return (name) => variables[names.includes(name) ? names.indexOf(name) : names.push(name) - 1];
}

function textOf(value: unknown): string {
  return types.isDate(value) ? value.toISOString() : String(value);
}

function encodeLeniently(text: string): string {
  return text.replace(NOT_IN_URI, percentEncode);
}

function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}

/** The template of the paths that a route's pattern matches. */
export function templateOfRoute(pattern: string): string {
  const template = simplify(pattern).replace(/\/\*\*$/, '') || '/';
  if (/\?|(?<!\{)\*/.test(template))
    throw new URIError(`The path '${pattern}' has a wildcard. Put a variable in its place.`);
  return template;
}
