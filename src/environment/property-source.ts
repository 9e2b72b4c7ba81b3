import type { Position } from '../diagnostics/position.js';

/**
 * A named set of properties.
 *
 * ```ts
 * environment.getPropertySources().addFirst({ name: 'vault', getProperty: (key) => secrets[key] });
 * ```
 */
export interface PropertySource {
  readonly name: string;
  getProperty(key: string): unknown;
  /** Needed only to bind maps and lists under a prefix. */
  getPropertyNames?(): Iterable<string>;
  /** Marks the values as data, which is never scanned for `${` or `#{`. */
  readonly isData?: boolean;
  /** @internal */
  getPosition?(key: string): Position | undefined;
}

export interface PropertyEntry {
  readonly text: string;
  readonly position?: Position;
}

export interface FoundProperty extends PropertyEntry {
  readonly source: PropertySource;
}

/** The value of a key in the first source that has it. */
export function findProperty(sources: Iterable<PropertySource>, key: string): FoundProperty | undefined {
  for (const source of sources) {
    const value = source.getProperty(key);
    if (value != null) return { text: String(value), position: source.getPosition?.(key), source };
  }
  return undefined;
}

export function propertyNames(sources: Iterable<PropertySource>): string[] {
  return [...new Set([...sources].flatMap((source) => [...(source.getPropertyNames?.() ?? [])]))];
}

export function entriesSource(name: string, entries: ReadonlyMap<string, PropertyEntry>): PropertySource {
  return {
    name,
    getProperty: (key) => entries.get(key)?.text,
    getPropertyNames: () => entries.keys(),
    getPosition: (key) => entries.get(key)?.position,
  };
}

/** Environment variables: their values are data, and `db.max-size` also finds `DB_MAX_SIZE`. */
export function variablesSource(name: string, variables: ReadonlyMap<string, PropertyEntry>): PropertySource {
  const find = (key: string): PropertyEntry | undefined =>
    variables.get(variableNames(key).find((spelling) => variables.has(spelling)) ?? key);
  return {
    name,
    isData: true,
    getProperty: (key) => find(key)?.text,
    getPropertyNames: () => variables.keys(),
    getPosition: (key) => find(key)?.position,
  };
}

/** The usual spelling of a key as an environment variable. */
export function variableName(key: string): string {
  return underscored(key.replace(/([a-z\d])([A-Z])/g, '$1_$2')).toUpperCase();
}

function variableNames(key: string): string[] {
  const plain = underscored(key);
  const withoutDashes = underscored(key.replaceAll('-', ''));
  return [key, plain, plain.toUpperCase(), variableName(key), withoutDashes.toUpperCase()];
}

function underscored(key: string): string {
  return key.replace(/[.[-]/g, '_').replaceAll(']', '');
}

export function entriesOf(values: Iterable<readonly [string, unknown]>): Map<string, PropertyEntry> {
  const entries = new Map<string, PropertyEntry>();
  for (const [key, value] of values) if (value != null) entries.set(key, { text: String(value) });
  return entries;
}

/** The variables of the process, which win over those of env files. */
export function processVariables(
  fromFiles: Iterable<[string, PropertyEntry]> = [],
): Map<string, PropertyEntry> {
  return new Map([...fromFiles, ...entriesOf(Object.entries(process.env))]);
}
