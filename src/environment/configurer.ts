import type { Word } from '../definitions/value.js';
import { type Locator } from '../resources/locator.js';
import type { Environment } from './environment.js';
import { DEFAULT_SYNTAX, type PlaceholderResolver, type PlaceholderSyntax } from './placeholders.js';
import { isEnvFile, readPropertyFile } from './property-files/read-property-file.js';
import {
  type PropertyEntry,
  type PropertySource,
  entriesSource,
  variablesSource,
} from './property-source.js';
import { displayPath } from '../diagnostics/position.js';

/** Where a configurer or a `<util:properties>` gets its properties. */
export interface PropertySupply {
  readonly locations: readonly Word[];
  readonly ignoreMissing: boolean;
  readonly encoding?: string;
  /** Written in the document, or taken from a bean. */
  readonly inline: ReadonlyMap<string, PropertyEntry>;
  /** Whether the inline properties win over the files. */
  readonly localOverride: boolean;
}

export interface Configurer extends PropertySupply {
  readonly syntax: PlaceholderSyntax;
  /** Where the environment stands in relation to the configurer's own properties. */
  readonly environment: 'first' | 'last' | 'never';
}

/** The sources of a supply in order of precedence. Throws when a file is missing or does not parse. */
export function readSupply(supply: PropertySupply, locator: Locator): PropertySource[] {
  const files = supply.locations.flatMap((location) =>
    locator.find(location, { optional: supply.ignoreMissing }).map((file) => {
      const entries = readPropertyFile(file, { encoding: supply.encoding, requestedAt: location.position });
      return (isEnvFile(file) ? variablesSource : entriesSource)(displayPath(file), entries);
    }),
  );
  const inline = entriesSource('the document', supply.inline);
  return supply.localOverride ? [inline, ...files.reverse()] : [...files.reverse(), inline];
}

export function resolverOf(
  configurer: Configurer,
  own: readonly PropertySource[],
  environment: Environment,
): PlaceholderResolver {
  const shared = [...environment.getPropertySources()];
  const sources = { first: [...shared, ...own], last: [...own, ...shared], never: own };
  return { ...configurer.syntax, sources: sources[configurer.environment] };
}

/** What resolves `${…}` when the documents declare no configurer, and in the settings of configurers. */
export function environmentResolver(environment: Environment): PlaceholderResolver {
  return { ...DEFAULT_SYNTAX, sources: environment.getPropertySources() };
}
