import type { Finding } from '../diagnostics/problem.js';
import { listOf } from '../diagnostics/suggest.js';
import type { Environment } from '../environment/environment.js';
import {
  PlaceholderError,
  type PlaceholderResolver,
  resolvePlaceholders,
} from '../environment/placeholders.js';
import { meetsCondition } from '../environment/property-condition.js';
import { type PropertySource, entriesOf, entriesSource } from '../environment/property-source.js';
import type { CompiledApplication, CompiledAssumption } from './format.js';
import { CompiledPosition } from './place.js';

/** Profiles that are asked for at start may differ from the compiled ones only where no document cares. */
export function profileMismatches(
  { profiles = [], conditions = [] }: CompiledApplication,
  environment: Environment,
): Finding[] {
  const asked = environment.getActiveProfiles();
  if (asked.length === 0) environment.setActiveProfiles(...profiles);
  if (
    asked.length === 0 ||
    conditions.every(([expression, held]) => environment.acceptsProfiles(expression) === held)
  )
    return [];
  const compiled = profiles.length > 0 ? listOf(profiles) : 'no profile';
  const remedy = `Compile it with ${asked.map((name) => `--profile ${name}`).join(' ')}, or start it without choosing profiles.`;
  return [
    {
      code: 'compiled-otherwise',
      message: `the application was compiled for ${compiled}, but is started with ${listOf(asked)}`,
      remedy,
    },
  ];
}

export function assumptionMismatches(
  assumptions: readonly CompiledAssumption[],
  environment: Environment,
  resolvers: readonly PlaceholderResolver[],
): Finding[] {
  const lastShared = [...environment.getPropertySources()].at(-1);
  return assumptions.flatMap(({ written, text, at, early, condition, given = [] }): Finding | [] => {
    // What -D gave the compiler still counts, unless the environment now says otherwise.
    const compiledIn = entriesSource('-D', entriesOf(given));
    const withGiven = (source: PropertySource): PropertySource[] =>
      source === lastShared ? [source, compiledIn] : [source];
    const chain = (early ? [environment.resolver] : resolvers).map((each) => ({
      ...each,
      sources: [...each.sources].flatMap(withGiven),
    }));
    try {
      const now = resolvePlaceholders(written, chain, { expressions: false }).text;
      if ((condition ? String(meetsCondition(now, condition)) : now) === text) return [];
    } catch (error) {
      if (!(error instanceof PlaceholderError)) throw error;
    }
    return {
      code: 'compiled-otherwise',
      message: `'${written}' decided what was compiled, and now has another value`,
      remedy: 'Compile again with -D and the new value.',
      position: new CompiledPosition(at),
    };
  });
}
