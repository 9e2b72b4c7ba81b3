import { cursorAt, groupCursors, partsOf, pastName, type KeyCursor } from './key-cursor.js';
import { arrayIndexOf } from './property-access.js';
import { acceptsText } from './target-traits.js';
import { ANY, type ObjectTarget, type Target } from './target.js';

/** Which property keys feed a value. */
export type Binding = (
  | { readonly kind: 'leaf'; readonly key: string }
  /** The fields of an object, or the entries of a record or a Map: `target` tells which. */
  | { readonly kind: 'object'; readonly entries: readonly BindingEntry[] }
  | { readonly kind: 'list'; readonly items: readonly Binding[] }
) & { readonly target: Target };

export type BindingEntry = readonly [name: string, binding: Binding];

export interface BindableProperties {
  get(key: string): string | undefined;
  /** In order of precedence, which decides between two spellings of one name. */
  keys(): Iterable<string>;
}

/** What is known of the keys at and under one name. */
interface Scope {
  readonly source: BindableProperties;
  /** The keys that the source lists. */
  readonly cursors: readonly KeyCursor[];
  /** The usual spellings of the name, to ask for in case the source has keys that it does not list. */
  readonly guesses: readonly string[];
}

const MAX_UNTYPED_DEPTH = 100;

/**
 * The keys under a prefix that feed the fields of a target. A field that no key feeds is left out, and so
 * keeps its default. Where the fields are not known, every key under the prefix is taken as it is spelt.
 */
export function bindProperties(prefix: string, target: Target, source: BindableProperties): BindingEntry[] {
  const cursors = partsOf(prefix).reduce(pastName, Array.from(source.keys(), cursorAt));
  const base = prefix.replace(/\.$/, '');
  const binding = bindParts({ source, cursors, guesses: [base, base] }, target);
  return binding?.kind === 'object' ? [...binding.entries] : [];
}

function bind(scope: Scope, target: Target): Binding | undefined {
  const [first] = scope.cursors;
  const leaf = acceptsText(target) ? bindLeaf(scope, target) : undefined;
  const leafComesFirst = first?.rest.length === 0 && !isKeyed(target);
  return leafComesFirst && leaf ? leaf : (bindParts(scope, target) ?? leaf);
}

function bindLeaf({ source, cursors, guesses }: Scope, target: Target): Binding | undefined {
  const listed = cursors.filter(({ rest }) => rest.length === 0).map(({ key }) => key);
  const key = [...listed, ...guesses].find((candidate) => source.get(candidate) !== undefined);
  return key === undefined ? undefined : { kind: 'leaf', key, target };
}

function bindParts(scope: Scope, target: Target): Binding | undefined {
  switch (target.kind) {
    case 'object':
      return target.fields ? bindFields(scope, target) : bindUntyped(scope, target);
    case 'array':
    case 'set':
      return bindItems(scope, target, () => target.element);
    case 'tuple':
      return bindItems(scope, target, (index) => target.elements[index] ?? ANY);
    case 'map':
    case 'record':
      return bindEntries(scope, target, target.value);
    case 'union':
      return target.options
        .map((option) => bindParts(scope, option))
        .find((binding) => binding !== undefined);
    case 'any':
      return bindUntyped(scope, target);
    default:
      return undefined;
  }
}

function bindFields({ source, cursors, guesses }: Scope, target: ObjectTarget): Binding | undefined {
  const entries = target.fields!.flatMap(([name, field]): BindingEntry[] => {
    const spellings = [name.replace(/([a-z\d])([A-Z])/g, '$1-$2').toLowerCase(), name];
    const fieldGuesses = guesses.map((base, index) => (base ? `${base}.` : '') + spellings[index]);
    const binding = bind({ source, cursors: pastName(cursors, name), guesses: fieldGuesses }, field);
    return binding ? [[name, binding]] : [];
  });
  return entries.length > 0 ? { kind: 'object', entries, target } : undefined;
}

function bindItems(scope: Scope, target: Target, elementAt: (index: number) => Target): Binding | undefined {
  // A key for the whole list hides the items of the sources after it, so that a list can be made shorter.
  const whole = scope.cursors.findIndex(({ rest }) => rest.length === 0);
  const visible = whole < 0 ? scope.cursors : scope.cursors.slice(0, whole);
  const items = [...groupCursors(visible, 'next')]
    .filter(([part]) => arrayIndexOf(part) !== undefined)
    .sort(([a], [b]) => Number(a) - Number(b))
    .flatMap(([, cursors], index) => bind({ ...scope, cursors, guesses: [] }, elementAt(index)) ?? []);
  return items.length > 0 ? { kind: 'list', items, target } : undefined;
}

function bindEntries(scope: Scope, target: Target, value: Target): Binding | undefined {
  // Under a map of scalars, `labels.app.name` can only be the key 'app.name'.
  const groups = groupCursors(scope.cursors, hasParts(value) ? 'next' : 'rest');
  const entries = [...groups].flatMap(([name, cursors]): BindingEntry[] => {
    const binding = bind({ ...scope, cursors, guesses: [] }, value);
    return binding ? [[name, binding]] : [];
  });
  return entries.length > 0 ? { kind: 'object', entries, target } : undefined;
}

/** Without a type, a variable can override a key but not add one: its words could be split in many ways. */
function bindUntyped(scope: Scope, target: Target): Binding | undefined {
  const written = scope.cursors.filter(
    ({ isVariable, rest }) => !isVariable && rest.length > 0 && rest.length <= MAX_UNTYPED_DEPTH,
  );
  const names = [...groupCursors(written, 'next').keys()];
  if (names.length === 0) return undefined;
  if (names.includes('0') && names.every((name) => arrayIndexOf(name) !== undefined))
    return bindItems(scope, target, () => ANY);

  const entries = names.flatMap((name): BindingEntry[] => {
    const candidates = scope.cursors.filter(({ isVariable, rest }) => isVariable || rest[0] === name);
    const binding = bind({ ...scope, cursors: pastName(candidates, name), guesses: [] }, ANY);
    return binding ? [[name, binding]] : [];
  });
  return entries.length > 0 ? { kind: 'object', entries, target } : undefined;
}

function isKeyed({ kind }: Target): boolean {
  return kind === 'map' || kind === 'record';
}

function hasParts(target: Target): boolean {
  if (target.kind === 'union') return target.options.some(hasParts);
  return isKeyed(target) || ['any', 'object', 'array', 'set', 'tuple'].includes(target.kind);
}
