import type { CompiledConfigurer, CompiledSource, Place } from '../compiled/format.js';
import { IN_CODE, type Position } from '../diagnostics/position.js';
import { holdsSecret } from '../diagnostics/secrets.js';
import { type PropertySupply, readSupply } from '../environment/configurer.js';
import { findProperty, propertyNames } from '../environment/property-source.js';
import { isFixed, splitLocation } from '../planning/fixed-files.js';
import type { Planning } from '../planning/planning.js';
import type { Location } from '../resources/locator.js';

/** The formats whose parsers a compiled module does not load. */
export const NEEDS_PARSER = /\.(?:ya?ml|xml)\s*(?:,|$)/i;

export function compileConfigurers(
  planning: Planning,
  placeOf: (position: Position) => Place,
): CompiledConfigurer[] {
  const { locator, environment } = planning.input;

  function sourcesOf(supply: PropertySupply): CompiledSource[] {
    const files = supply.locations.flatMap(splitLocation).map((location) => fileSource(location, supply));
    const locals = supply.locals.flatMap((local): CompiledSource[] => {
      if ('locations' in local) return sourcesOf(local).reverse();
      return local.size === 0
        ? []
        : [{ entries: Array.from(local, ([key, { text }]) => [key, text]), at: placeOf(IN_CODE) }];
    });
    return (supply.localOverride ? [...files, ...locals] : [...locals, ...files]).reverse();
  }

  function fileSource(location: Location, supply: PropertySupply): CompiledSource {
    const { text, position } = location;
    const file = {
      location: text,
      at: placeOf(position),
      optional: supply.ignoreMissing || undefined,
      encoding: supply.encoding,
    };
    if (!isFixed(location, supply)) {
      if (NEEDS_PARSER.test(text)) planning.report(parserRefusal(position));
      return file;
    }
    const sources =
      planning.guarded(() =>
        readSupply({ ...supply, locations: [location], locals: [] }, locator, environment),
      ) ?? [];
    const entries = propertyNames(sources).map((key) => {
      const value = findProperty(sources, key)!.text;
      return [key, holdsSecret(key, value) ? null : value] as const;
    });
    return NEEDS_PARSER.test(text) ? { at: file.at, entries } : { ...file, entries };
  }

  return planning.configurers.map((configurer) => ({
    syntax: configurer.syntax,
    environment: configurer.environment,
    sources: sourcesOf(configurer),
  }));
}

export function parserRefusal(position: Position): Parameters<Planning['report']>[0] {
  return {
    code: 'not-compilable',
    message:
      'a YAML or XML property file would have to be read at start, and a compiled module has no parser for that',
    remedy: 'Use a .properties, JSON or .env file for what varies.',
    position,
  };
}
