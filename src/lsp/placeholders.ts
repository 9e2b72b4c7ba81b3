import type { Origin } from '../definitions/value.js';
import type { PlaceholderSyntax } from '../environment/placeholders.js';
import { variableName } from '../environment/property-source.js';
import type { Model } from './model.js';
import { type Token, partOf } from './outline/tree.js';

export interface Placeholder {
  readonly key: Token;
  readonly syntax: PlaceholderSyntax;
  readonly fallback?: string;
  readonly isClosed: boolean;
}

const SOURCE_NAMES = new Map([
  ['systemProperties', 'the -D properties'],
  ['systemEnvironment', 'the environment'],
]);

/** The placeholder whose key, finished or not, touches an offset. */
export function placeholderAt(token: Token, offset: number, { planning }: Model): Placeholder | undefined {
  const { text } = token;
  const at = offset - token.start;
  for (const syntax of planning.resolvers) {
    const { prefix, suffix, separator } = syntax;
    const opening = text.lastIndexOf(prefix, at);
    if (opening < 0 || text[opening - 1] === '\\') continue;
    const start = opening + prefix.length;
    const stops = [suffix, separator, prefix, ' ', '\n'].map((stop) =>
      stop ? text.indexOf(stop, start) : -1,
    );
    const end = Math.min(text.length, ...stops.filter((stop) => stop >= 0));
    if (at > end) continue;
    const hasFallback = separator !== '' && text.startsWith(separator, end);
    return {
      key: partOf(token, start, end),
      syntax,
      fallback: hasFallback ? text.slice(end, closingOf(text, end, syntax)) : undefined,
      isClosed: hasFallback || text.startsWith(suffix, end),
    };
  }
  return undefined;
}

/** Where the values that make up a placeholder's come from. The last is its own. */
export function originsOf({ key, syntax, fallback = '' }: Placeholder, model: Model): readonly Origin[] {
  return model.resolve(syntax.prefix + key.text + fallback + syntax.suffix)?.origins ?? [];
}

/** The keys that files and -D give, each with its source. The machine's own variables would swamp them. */
export function knownKeys({ planning }: Model): Map<string, string> {
  const keys = new Map<string, string>();
  for (const source of planning.resolvers.flatMap(({ sources }) => [...sources])) {
    for (const key of source.getPropertyNames?.() ?? []) {
      const isOfMachine = source.name === 'systemEnvironment' && !source.getPosition?.(key);
      if (!isOfMachine && !keys.has(key)) keys.set(key, describeSource(source.name));
    }
  }
  return keys;
}

export function describeSource(name: string): string {
  return SOURCE_NAMES.get(name) ?? name;
}

export function howToSet(key: string): string {
  return `It has no value here. A property file, -D or the variable ${variableName(key)} can give it one.`;
}

function closingOf(text: string, from: number, { prefix, suffix }: PlaceholderSyntax): number {
  let depth = 0;
  for (let at = from; at < text.length; at++) {
    if (text.startsWith(suffix, at) && depth-- === 0) return at;
    if (text.startsWith(prefix, at)) depth++;
  }
  return text.length;
}
