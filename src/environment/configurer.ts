import { errorOf } from '../diagnostics/errors.js';
import { displayPath } from '../diagnostics/position.js';
import type { Location, Locator } from '../resources/locator.js';
import type { Environment } from './environment.js';
import {
  PlaceholderError,
  type PlaceholderResolver,
  type ResolverSettings,
  resolverOver,
  resolvePlaceholders,
} from './placeholders.js';
import { isEnvFile, readPropertyFile } from './property-files/read-property-file.js';
import {
  type PropertyEntry,
  type PropertySource,
  entriesSource,
  variablesSource,
} from './property-source.js';

/** Where a configurer or a `<util:properties>` gets its properties. */
export interface PropertySupply {
  /** Each may hold placeholders, and several locations apart by commas. Later files win. */
  readonly locations: readonly Location[];
  readonly ignoreMissing: boolean;
  readonly encoding?: string;
  /** Written in the document, or taken from a bean. Later ones win. */
  readonly locals: readonly (PropertySupply | ReadonlyMap<string, PropertyEntry>)[];
  /** Whether the local properties win over the files. */
  readonly localOverride: boolean;
}

export interface Configurer extends PropertySupply, ResolverSettings {}

/** The sources of a supply in order of precedence. Throws when a file is missing or does not parse. */
export function readSupply(
  supply: PropertySupply,
  locator: Locator,
  environment: Environment,
): PropertySource[] {
  const { ignoreMissing, encoding } = supply;
  const files = supply.locations
    .flatMap((location) => resolveLocations(location, environment, ignoreMissing))
    .flatMap((location) =>
      locator.find(location, { optional: ignoreMissing }).map((file) => {
        const entries = readPropertyFile(file, { encoding, requestedAt: location.position });
        return (isEnvFile(file) ? variablesSource : entriesSource)(displayPath(file), entries);
      }),
    )
    .reverse();
  const locals = supply.locals
    .toReversed()
    .flatMap((local) =>
      'locations' in local ? readSupply(local, locator, environment) : entriesSource('the document', local),
    );
  return supply.localOverride ? [...locals, ...files] : [...files, ...locals];
}

export function resolverOf(
  configurer: Configurer,
  locator: Locator,
  environment: Environment,
): PlaceholderResolver {
  return resolverOver(
    configurer,
    readSupply(configurer, locator, environment),
    environment.getPropertySources(),
  );
}

/** Replaces placeholders from the environment alone, for text that is needed before any configurer. */
export function resolveEarly({ text, position }: Location, what: string, environment: Environment): string {
  try {
    return resolvePlaceholders(text, [environment.resolver], { expressions: false }).text;
  } catch (error) {
    if (!(error instanceof PlaceholderError)) throw error;
    throw errorOf({ ...error.finding, message: `${what} ${error.message}`, position });
  }
}

function resolveLocations(location: Location, environment: Environment, lenient: boolean): Location[] {
  const resolved = lenient
    ? environment.resolvePlaceholders(location.text)
    : resolveEarly(location, 'the location of a property file', environment);
  const texts = resolved.split(',').map((text) => text.trim());
  return texts.filter((text) => text !== '').map((text) => ({ text, position: location.position }));
}
