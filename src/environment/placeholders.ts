import type { Origin } from '../definitions/value.js';
import type { Finding } from '../diagnostics/problem.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { type PropertySource, findProperty, propertyNames, variableName } from './property-source.js';
import { Seals } from './sealed-text.js';

export interface PlaceholderSyntax {
  readonly prefix: string;
  readonly suffix: string;
  /** Empty when placeholders take no default. */
  readonly separator: string;
  /** Leaves a placeholder without a value for the next resolver, or as it is. */
  readonly ignoreUnresolvable: boolean;
  readonly trimValues: boolean;
  /** The text that stands for null. */
  readonly nullValue?: string;
}

/** What one configurer does: it replaces the placeholders of its syntax from its sources. */
export interface PlaceholderResolver extends PlaceholderSyntax {
  readonly sources: Iterable<PropertySource>;
}

export interface ResolverSettings {
  readonly syntax: PlaceholderSyntax;
  /** Where the environment stands in relation to the configurer's own properties. */
  readonly environment: 'first' | 'last' | 'never';
}

export function resolverOver(
  { syntax, environment }: ResolverSettings,
  own: readonly PropertySource[],
  shared: Iterable<PropertySource>,
): PlaceholderResolver {
  const sources = { first: [...shared, ...own], last: [...own, ...shared], never: own };
  return { ...syntax, sources: sources[environment] };
}

export const DEFAULT_SYNTAX: PlaceholderSyntax = {
  prefix: '${',
  suffix: '}',
  separator: ':',
  ignoreUnresolvable: false,
  trimValues: false,
};

export interface ResolvedText {
  readonly text: string;
  readonly isNull: boolean;
  readonly hasExpression: boolean;
  readonly origins: readonly Origin[];
}

/** The message of its finding follows the name of whatever holds the text. */
export class PlaceholderError extends Error {
  readonly finding: Finding;

  constructor(finding: Finding) {
    super(finding.message);
    this.finding = finding;
  }
}

/** The origin of a value that stood in its placeholder. */
export const DEFAULT_SOURCE = 'the default';

const MAX_DEPTH = 100;
const MAX_REPLACEMENTS = 10_000;
const MAX_LENGTH = 10_000_000;
const OPENING: Readonly<Record<string, string>> = { '}': '{', ']': '[', ')': '(' };

export function hasPlaceholder(text: string, resolvers: readonly PlaceholderSyntax[]): boolean {
  return resolvers.some(({ prefix }) => text.includes(prefix));
}

/** Runs each resolver over the text in turn. With `expressions`, the result is fit to parse as a template. */
export function resolvePlaceholders(
  written: string,
  resolvers: readonly PlaceholderResolver[],
  options: { readonly expressions: boolean },
): ResolvedText {
  const seals = new Seals();
  const origins: Origin[] = [];
  let text = seals.admit(written);
  for (const resolver of resolvers) {
    text = new Replacement(resolver, seals, origins).replaceAll(text, 0);
    if (resolver.trimValues) text = text.trim();
    if (resolver.nullValue !== undefined && seals.reveal(text) === resolver.nullValue) {
      return { text: '', isNull: true, hasExpression: false, origins };
    }
  }
  const hasExpression = options.expressions && text.includes('#{');
  text = hasExpression ? seals.revealInTemplate(text) : seals.reveal(text);
  return { text, isNull: false, hasExpression, origins };
}

class Replacement {
  readonly #resolver: PlaceholderResolver;
  readonly #seals: Seals;
  readonly #origins: Origin[];
  /** The keys whose values are being scanned, outermost first. */
  readonly #trail: string[] = [];
  #count = 0;
  #length = 0;

  constructor(resolver: PlaceholderResolver, seals: Seals, origins: Origin[]) {
    this.#resolver = resolver;
    this.#seals = seals;
    this.#origins = origins;
  }

  replaceAll(text: string, depth: number): string {
    const { prefix, suffix } = this.#resolver;
    let result = '';
    let at = 0;
    for (let start = text.indexOf(prefix); start >= 0; start = text.indexOf(prefix, at)) {
      if (start > at && text[start - 1] === '\\') {
        result += text.slice(at, start - 1) + this.#seals.seal(prefix);
        at = start + prefix.length;
        continue;
      }
      const end = this.#findOutsideBrackets(text, suffix, start + prefix.length);
      if (end < 0) break;
      const value = this.#valueOf(text.slice(start + prefix.length, end), depth + 1);
      result += text.slice(at, start) + (value ?? text.slice(start, end + suffix.length));
      at = end + suffix.length;
    }
    return result + text.slice(at);
  }

  #valueOf(body: string, depth: number): string | undefined {
    this.#checkLimits(depth);
    const { separator, prefix, ignoreUnresolvable } = this.#resolver;
    const split = separator === '' ? -1 : this.#findOutsideBrackets(body, separator, 0);
    const whole = split >= 0 && !body.includes(prefix) ? this.#lookUp(body, depth) : undefined;
    if (whole !== undefined) return whole;

    const key = this.#seals.reveal(this.replaceAll(split < 0 ? body : body.slice(0, split), depth));
    const value = this.#lookUp(key, depth);
    if (value !== undefined) return value;
    if (split >= 0) {
      const fallback = this.replaceAll(body.slice(split + separator.length), depth);
      this.#origins.push({ key, value: this.#seals.reveal(fallback), source: DEFAULT_SOURCE });
      return fallback;
    }
    if (ignoreUnresolvable) return undefined;
    throw this.#unresolved(key);
  }

  #lookUp(key: string, depth: number): string | undefined {
    const found = findProperty(this.#resolver.sources, key);
    if (!found) return undefined;
    if (this.#trail.includes(key)) {
      throw new PlaceholderError({
        code: 'placeholder-cycle',
        message: `uses placeholders that refer to each other: ${[...this.#trail, key].join(' → ')}`,
        remedy: 'Give one of them a value of its own.',
      });
    }
    this.#length += found.text.length;
    this.#trail.push(key);
    const value = found.source.isData
      ? this.#seals.seal(found.text)
      : this.replaceAll(this.#seals.admit(found.text), depth);
    this.#trail.pop();
    const { source, position } = found;
    this.#origins.push({ key, value: this.#seals.reveal(value), source: source.name, position });
    return value;
  }

  #findOutsideBrackets(text: string, wanted: string, from: number): number {
    const { prefix, suffix } = this.#resolver;
    const bracket = OPENING[suffix];
    const opening = bracket !== undefined && prefix.endsWith(bracket) ? bracket : prefix;
    let depth = 0;
    for (let at = from; at < text.length; at++) {
      if (depth === 0 && text.startsWith(wanted, at)) return at;
      if (depth > 0 && text.startsWith(suffix, at)) depth--;
      else if (text.startsWith(opening, at)) depth++;
    }
    return -1;
  }

  #checkLimits(depth: number): void {
    if (depth <= MAX_DEPTH && ++this.#count <= MAX_REPLACEMENTS && this.#length <= MAX_LENGTH) return;
    throw new PlaceholderError({
      code: 'limit-exceeded',
      message: `has placeholders that expand past the limit (${MAX_DEPTH} levels, ${MAX_REPLACEMENTS} replacements or ${MAX_LENGTH} characters)`,
      remedy: 'Look for properties that repeat one another.',
    });
  }

  #unresolved(key: string): PlaceholderError {
    const { prefix, suffix, separator, sources } = this.#resolver;
    const through = this.#trail.length > 0 ? ` (through '${this.#trail.join("' → '")}')` : '';
    const fallback = separator === '' ? '' : `, or give a default: ${prefix}${key}${separator}…${suffix}`;
    const howToSet = `Set it with -D ${key}=…, the variable ${variableName(key)} or a property file${fallback}.`;
    return new PlaceholderError({
      code: 'unresolved-placeholder',
      message: `uses the placeholder '${key}'${through}, which has no value`,
      remedy: `${didYouMean(key, propertyNames(sources), '')} ${howToSet}`.trimStart(),
    });
  }
}
