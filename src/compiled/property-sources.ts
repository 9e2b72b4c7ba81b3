import { errorOf } from '../diagnostics/errors.js';
import { readSupply } from '../environment/configurer.js';
import type { Environment } from '../environment/environment.js';
import { type PropertySource, variableName } from '../environment/property-source.js';
import type { Locator } from '../resources/locator.js';
import type { CompiledSource } from './format.js';
import { CompiledPosition } from './place.js';

/** The file if it is there, and otherwise the copy that was made while compiling. */
export function readCompiledSource(
  source: CompiledSource,
  locator: Locator,
  environment: Environment,
): PropertySource[] {
  const { location, at, entries, optional = false, encoding } = source;
  if (location === undefined) return [copyOf(source)];
  const locations = [{ text: location, position: new CompiledPosition(at!) }];
  const supply = {
    locations,
    ignoreMissing: optional || entries !== undefined,
    encoding,
    locals: [],
    localOverride: false,
  };
  const files = readSupply(supply, locator, environment);
  return files.length > 0 || !entries ? files : [copyOf(source)];
}

function copyOf({ entries, at }: CompiledSource): PropertySource {
  const copy = new Map(entries);
  return {
    name: 'the compiled module',
    getPropertyNames: () => copy.keys(),
    getProperty(key) {
      // Going on to a default here would be different behaviour, and a silent one.
      if (copy.get(key) !== null) return copy.get(key);
      throw errorOf({
        code: 'unresolved-placeholder',
        message: `the property '${key}' looks secret, so it was not compiled in, and its file is not read`,
        remedy: `Set the variable ${variableName(key)}, or deploy it in a .properties, JSON or .env file.`,
        position: new CompiledPosition(at!),
      });
    },
  };
}
