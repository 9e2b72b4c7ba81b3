import type { Attributes } from './model.js';
import { elementsOf, valueText } from './value-text.js';

/** `{id}`, and as routes have them, `{id:\d{4}}` and `{*rest}`. */
const VARIABLE = /\{(\*?)([^{}:]+)(?::(?:[^{}]|\{[^{}]*\})*)?\}/g;

/**
 * Fills a template from `variables`, or else from `fallbacks`. The variables that it does not name go in the
 * query.
 */
export function link(template: string, variables: Attributes, fallbacks: Attributes = {}): string {
  const leftovers = new Map(Object.entries(variables));
  const filled = template.replace(VARIABLE, (_, isRest: string, name: string) => {
    leftovers.delete(name);
    const value = ownValue(variables, name) ?? ownValue(fallbacks, name);
    if (value === undefined) throw new Error(`The URL '${template}' has no value for {${name}}. Pass one.`);
    const text = textOf(name, value);
    return isRest ? text.replace(/^\//, '').split('/').map(encode).join('/') : encode(text);
  });
  // With an empty first value, `/{a}/{b}` would start with `//`, which a browser takes for a host.
  const local = template.startsWith('//') ? filled : filled.replace(/^[/\\]{2,}/, '/');
  return withQuery(local, leftovers);
}

function withQuery(url: string, variables: ReadonlyMap<string, unknown>): string {
  const pairs = [...variables].flatMap(([name, values]) =>
    elementsOf(values)
      .filter((value) => value !== null && value !== undefined)
      .map((value) => `${encode(name)}=${encode(textOf(name, value))}`),
  );
  if (pairs.length === 0) return url;
  const end = url.includes('#') ? url.indexOf('#') : url.length;
  const start = url.slice(0, end);
  const joint = start.includes('?') ? '&' : '?';
  return start + (/[?&]$/.test(start) ? '' : joint) + pairs.join('&') + url.slice(end);
}

function ownValue(values: Attributes, name: string): unknown {
  return Object.hasOwn(values, name) ? (values[name] ?? undefined) : undefined;
}

function textOf(name: string, value: unknown): string {
  const text = valueText(value);
  if (text !== undefined) return text;
  throw new Error(
    `'${name}' has no text that could stand in a URL. Pass its id, or in a redirect make it a flash attribute.`,
  );
}

function encode(text: string): string {
  // encodeURIComponent throws on half a surrogate pair, and leaves what ends a quoted attribute or a CSS url().
  return encodeURIComponent(text.replace(/\p{Cs}/gu, '\ufffd')).replace(
    /[!'()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
