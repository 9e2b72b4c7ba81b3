import type { Target } from '../../conversion/target.js';
import { type Configurer, resolverOf } from '../../environment/configurer.js';
import { DEFAULT_SYNTAX } from '../../environment/placeholders.js';
import { Settings } from '../configurer-settings.js';
import { withFixedFilesOnly } from '../fixed-files.js';
import type { Planning } from '../planning.js';

const CONFIGURERS = ['PropertySourcesPlaceholderConfigurer', 'PropertyPlaceholderConfigurer'];

const MODES = { NEVER: 'never', FALLBACK: 'last', OVERRIDE: 'first' } as const;
const MODE: Target = {
  kind: 'choice',
  choices: Object.entries(MODES).flatMap(([name, place], number) => [
    [`SYSTEM_PROPERTIES_MODE_${name}`, place] as const,
    [String(number), place] as const,
  ]),
};

/** Reads the placeholder configurers and their files. Without any, the environment resolves placeholders. */
export function resolveConfigurers(planning: Planning): void {
  const { environment, locator } = planning.input;
  for (const settings of Settings.ofClasses(CONFIGURERS, planning)) {
    planning.configurers.push(configurerOf(settings));
    settings.finish();
  }
  shareFiles(planning);
  const resolvers = planning.configurers.map((configurer) => {
    const known = planning.input.forCompiling ? withFixedFilesOnly(configurer) : configurer;
    const resolver = planning.guarded(() => resolverOf(known, locator, environment));
    // The keys of a file that cannot be read are not each a further mistake.
    planning.incomplete ||= !resolver;
    return resolver ?? { ...configurer.syntax, sources: environment.getPropertySources() };
  });
  planning.resolvers = resolvers.length > 0 ? resolvers : [environment.resolver];
}

/** The files of `@PropertySource` serve every configurer, below its own. */
function shareFiles({ configurers, sharedFiles }: Planning): void {
  if (sharedFiles.length === 0) return;
  const shared = { locations: sharedFiles, ignoreMissing: false, locals: [], localOverride: false };
  if (configurers.length === 0) configurers.push({ ...shared, syntax: DEFAULT_SYNTAX, environment: 'first' });
  else
    for (const [index, configurer] of configurers.entries())
      configurers[index] = { ...configurer, locations: [...sharedFiles, ...configurer.locations] };
}

function configurerOf(settings: Settings): Configurer {
  const supply = settings.supply();
  return {
    ...supply,
    syntax: {
      prefix: settings.text('placeholderPrefix', '') || DEFAULT_SYNTAX.prefix,
      suffix: settings.text('placeholderSuffix', '') || DEFAULT_SYNTAX.suffix,
      separator: settings.text('valueSeparator', DEFAULT_SYNTAX.separator),
      ignoreUnresolvable: settings.flag('ignoreUnresolvablePlaceholders'),
      trimValues: settings.flag('trimValues'),
      nullValue: settings.text('nullValue', undefined),
    },
    environment: environmentPlace(settings, supply.localOverride),
  };
}

function environmentPlace(settings: Settings, localOverride: boolean): Configurer['environment'] {
  if (settings.className !== 'PropertyPlaceholderConfigurer') return localOverride ? 'last' : 'first';
  // Accepted so that old documents load. Variables are searched wherever system properties are.
  settings.flag('searchSystemEnvironment');
  const byNumber = settings.get<Configurer['environment']>('systemPropertiesMode', MODE, 'last');
  return settings.get('systemPropertiesModeName', MODE, byNumber);
}
