import type { PlaceholderResolver } from '../environment/placeholders.js';
import { findProperty, propertyNames } from '../environment/property-source.js';
import { type BindingEntry, bindProperties } from './bind-properties.js';
import type { Target } from './target.js';

/** What `<context:bind>` asks for. */
export interface PrefixBinding {
  readonly prefix: string;
  readonly target: Target;
  /** The properties that the document sets itself, which win. */
  readonly except: readonly string[];
}

/** The property paths that keys under a prefix feed. */
export function boundPaths(
  { prefix, target, except }: PrefixBinding,
  resolvers: readonly PlaceholderResolver[],
): BindingEntry[] {
  const sources = resolvers.flatMap((resolver) => [...resolver.sources]);
  const entries = bindProperties(prefix, target, {
    get: (key) => findProperty(sources, key)?.text,
    keys: () => propertyNames(sources),
  });
  return entries
    .flatMap(flatten)
    .filter(([path]) => !except.includes(path) && !except.includes(path.split('.')[0]!));
}

/** The placeholder for a key, in the syntax of the configurer that has it. */
export function placeholderFor(key: string, resolvers: readonly PlaceholderResolver[]): string {
  const { prefix, suffix } = resolvers.find(({ sources }) => findProperty(sources, key))!;
  return prefix + key + suffix;
}

/** The fields of a nested object are set one by one, so that those without a key keep their defaults. */
function flatten([path, binding]: BindingEntry): BindingEntry[] {
  const { target } = binding;
  if (binding.kind !== 'object' || target.kind !== 'object' || !target.fields || target.nullable)
    return [[path, binding]];
  return binding.entries.flatMap(([name, part]) => flatten([`${path}.${name}`, part]));
}
