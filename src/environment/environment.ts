import { errorOf } from '../diagnostics/errors.js';
import {
  DEFAULT_SYNTAX,
  PlaceholderError,
  type PlaceholderResolver,
  resolvePlaceholders,
} from './placeholders.js';
import { ProfileSyntaxError, matchesProfiles } from './profiles.js';
import {
  type PropertyEntry,
  entriesOf,
  entriesSource,
  findProperty,
  variableName,
  variablesSource,
} from './property-source.js';
import { PropertySources } from './property-sources.js';

export interface EnvironmentOptions {
  /** The active profiles. Without any, the property `spring.profiles.active` names them. */
  readonly profiles?: readonly string[];
  /** What `-D key=value` sets: these win over environment variables. */
  readonly properties?: Readonly<Record<string, string | number | bigint | boolean | undefined>>;
  /** Files of variables, as for Node's `--env-file`. Later files win, and real variables win over all. */
  readonly envFiles?: readonly string[];
}

/** The profiles and properties of a context. */
export class Environment {
  readonly #sources = new PropertySources();
  readonly #properties: Map<string, PropertyEntry>;
  readonly #variables: Map<string, PropertyEntry>;
  #active: readonly string[];
  #defaults: readonly string[] | undefined;

  /** @internal */
  constructor(
    options: EnvironmentOptions,
    variables: ReadonlyMap<string, PropertyEntry>,
    parent?: Environment,
  ) {
    this.#properties = new Map([
      ...(parent ? parent.#properties : []),
      ...entriesOf(Object.entries(options.properties ?? {})),
    ]);
    this.#variables = new Map([...(parent ? parent.#variables : []), ...variables]);
    this.#sources.addLast(entriesSource('systemProperties', this.#properties));
    this.#sources.addLast(variablesSource('systemEnvironment', this.#variables));
    for (const source of parent?.getPropertySources() ?? []) {
      if (!this.#sources.contains(source.name)) this.#sources.addLast(source);
    }
    this.#active = splitNames([...(options.profiles ?? []), ...(parent ? parent.#active : [])].join());
  }

  getActiveProfiles(): string[] {
    return this.#active.length > 0
      ? [...this.#active]
      : splitNames(this.getProperty('spring.profiles.active', ''));
  }

  setActiveProfiles(...profiles: string[]): void {
    this.#active = splitNames(profiles.join());
  }

  addActiveProfile(profile: string): void {
    this.setActiveProfiles(...this.getActiveProfiles(), profile);
  }

  /** The profiles that count while none is active. */
  getDefaultProfiles(): string[] {
    return [...(this.#defaults ?? splitNames(this.getProperty('spring.profiles.default', 'default')))];
  }

  setDefaultProfiles(...profiles: string[]): void {
    this.#defaults = splitNames(profiles.join());
  }

  /** Whether any of the expressions holds, such as `acceptsProfiles('live & !eu')`. */
  acceptsProfiles(...expressions: string[]): boolean {
    const active = this.getActiveProfiles();
    const profiles = active.length > 0 ? active : this.getDefaultProfiles();
    return expressions.some((expression) => {
      try {
        return matchesProfiles(expression, (name) => profiles.includes(name));
      } catch (error) {
        if (!(error instanceof ProfileSyntaxError)) throw error;
        throw errorOf({
          code: 'invalid-profile',
          message: `the profile expression '${expression}' does not parse: ${error.message}`,
          remedy: "Write it like 'dev, qa' or 'live & (eu | !us)'.",
        });
      }
    });
  }

  containsProperty(key: string): boolean {
    return findProperty(this.#sources, key) !== undefined;
  }

  getProperty(key: string): string | undefined;
  getProperty(key: string, defaultValue: string): string;
  getProperty(key: string, defaultValue?: string): string | undefined {
    const found = findProperty(this.#sources, key);
    if (!found) return defaultValue;
    return found.source.isData ? found.text : this.resolveRequiredPlaceholders(found.text);
  }

  getRequiredProperty(key: string): string {
    const value = this.getProperty(key);
    if (value !== undefined) return value;
    throw errorOf({
      code: 'unresolved-placeholder',
      message: `the required property '${key}' has no value`,
      remedy: `Set it with -D ${key}=… or the variable ${variableName(key)}.`,
    });
  }

  /** Replaces the placeholders that have a value or a default, and leaves the others. */
  resolvePlaceholders(text: string): string {
    return this.#resolve(text, true);
  }

  resolveRequiredPlaceholders(text: string): string {
    return this.#resolve(text, false);
  }

  getPropertySources(): PropertySources {
    return this.#sources;
  }

  getSystemProperties(): Map<string, string> {
    return textsOf(this.#properties);
  }

  getSystemEnvironment(): Map<string, string> {
    return textsOf(this.#variables);
  }

  /** @internal What resolves `${…}` when the documents declare no configurer, and before any does. */
  get resolver(): PlaceholderResolver {
    return { ...DEFAULT_SYNTAX, sources: this.#sources };
  }

  /** @internal Lets an expression write `environment['db.host']`. */
  [Symbol.for('beanwire.index')](key: unknown): string | undefined {
    return this.getProperty(String(key));
  }

  #resolve(text: string, ignoreUnresolvable: boolean): string {
    const resolver = { ...this.resolver, ignoreUnresolvable };
    try {
      return resolvePlaceholders(text, [resolver], { expressions: false }).text;
    } catch (error) {
      if (!(error instanceof PlaceholderError)) throw error;
      throw errorOf({ ...error.finding, message: `a text ${error.message}` });
    }
  }
}

function splitNames(list: string): string[] {
  return [...new Set(list.split(/[\s,]+/).filter((name) => name !== ''))];
}

function textsOf(entries: ReadonlyMap<string, PropertyEntry>): Map<string, string> {
  return new Map(Array.from(entries, ([key, { text }]) => [key, text]));
}
