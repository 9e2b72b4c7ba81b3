import { expandUri } from '../http/uri-builder.js';
import { encodeStrictly, simplify } from '../http/uri-template.js';
import type { Attributes } from './model.js';
import { elementsOf, valueText } from './value-text.js';

/**
 * Fills a template from `variables`, or else from `fallbacks`. The variables that it does not name go in the
 * query. Throws a URIError for a value that would make the URL lead elsewhere, as `..` would.
 */
export function link(template: string, variables: Attributes, fallbacks: Attributes = {}): string {
  const names = Array.from(simplify(template).matchAll(/\{\*?([^{}]+)\}/g), ([, name]) => name!);
  const values = names.map((name): [string, string] => {
    const value = ownValue(variables, name) ?? ownValue(fallbacks, name);
    if (value === undefined) throw new Error(`The URL '${template}' has no value for {${name}}. Pass one.`);
    return [name, textOf(name, value)];
  });
  const leftovers = Object.entries(variables).filter(([name]) => !names.includes(name));
  return withQuery(expandUri(template, new Map(values)), leftovers);
}

function withQuery(url: string, variables: readonly [string, unknown][]): string {
  const pairs = variables.flatMap(([name, values]) =>
    elementsOf(values)
      .filter((value) => value !== null && value !== undefined)
      .map((value) => `${encodeStrictly(name)}=${encodeStrictly(textOf(name, value))}`),
  );
  if (pairs.length === 0) return url;
  return url.replace(/^[^#]*/, (start) => `${start}${start.includes('?') ? '&' : '?'}${pairs.join('&')}`);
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
