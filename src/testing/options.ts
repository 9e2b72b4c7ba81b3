import type { ContextOptions } from '../context/application-context.js';
import type { Constructor } from '../definitions/bean-definition.js';
import { errorOf } from '../diagnostics/errors.js';
import { didYouMean, listOf } from '../diagnostics/suggest.js';

/** A bean's name or alias, its class, or its interface written as `./ports.ts#Mailer`. */
export type BeanKey = string | Constructor;

/** Doubles by name, or pairs of a key and a double. */
export type Replacements = Readonly<Record<string, unknown>> | Iterable<readonly [BeanKey, unknown]>;

export interface TestOptions extends ContextOptions {
  /** Each double is injected wherever its bean would have been, and the bean is never built. */
  readonly replace?: Replacements;
  /** The beans whose calls `callsTo` gives. */
  readonly spy?: readonly BeanKey[];
  /** The beans under test. What they do not need is neither built nor imported. */
  readonly only?: readonly BeanKey[];
  /** Beans to build although nothing is seen to need them, such as those that a bean looks up by itself. */
  readonly keep?: readonly BeanKey[];
  /** Starts the web server, on a free port and not the document's. Without this it does not listen. */
  readonly listen?: boolean;
}

/** What a test asks of the beans, in one form however it was written. */
export interface Wishes {
  readonly replace: readonly (readonly [BeanKey, unknown])[];
  readonly spy: readonly BeanKey[];
  readonly only: readonly BeanKey[] | undefined;
  readonly keep: readonly BeanKey[];
  readonly listen: boolean;
}

const KNOWN_OPTIONS: readonly (keyof TestOptions)[] = [
  'profiles',
  'properties',
  'envFiles',
  'classpath',
  'namespaces',
  'parent',
  'onError',
  'replace',
  'spy',
  'only',
  'keep',
  'listen',
];

/** Tests are often run without type checks, and a misspelt `replace` would put them on the real bean. */
export function wishesOf(options: TestOptions): Wishes {
  const stray = Object.keys(options).find((name) => !KNOWN_OPTIONS.includes(name as keyof TestOptions));
  if (stray !== undefined) {
    refuse(
      `has no option '${stray}'`,
      didYouMean(stray, KNOWN_OPTIONS, `Use ${listOf(KNOWN_OPTIONS, 'or')}.`),
    );
  }
  return {
    replace: pairsOf(options.replace ?? []),
    spy: keysOf('spy', options.spy ?? []),
    only: options.only === undefined ? undefined : keysOf('only', options.only),
    keep: keysOf('keep', options.keep ?? []),
    listen: Boolean(options.listen),
  };
}

function pairsOf(replacements: Replacements): Wishes['replace'] {
  const remedy = 'Write replace: { mailer: double }, or replace: [[Mailer, double]].';
  if (typeof replacements !== 'object') refuse("has a 'replace' that is no object or list", remedy);
  const pairs = Symbol.iterator in replacements ? [...replacements] : Object.entries(replacements);
  return pairs.map((pair) => {
    if (!Array.isArray(pair) || pair.length !== 2) refuse("has an item in 'replace' that is no pair", remedy);
    const [key, double] = [keysOf('replace', [pair[0]])[0]!, pair[1]];
    // What `{ [Mailer]: double }` makes of a class.
    if (typeof key === 'string' && /^(?:class|function)\b[^]*\}$/.test(key))
      refuse("has a class as the key of an object in 'replace'", remedy);
    if (double === undefined) {
      const name = typeof key === 'string' ? key : key.name;
      refuse(`replaces '${name}' with undefined`, 'Make the double before the context, or give null.');
    }
    return [key, double];
  });
}

function keysOf(option: string, written: readonly BeanKey[]): BeanKey[] {
  const keys = [written].flat();
  if (keys.some((key) => typeof key !== 'string' && typeof key !== 'function')) {
    refuse(
      `has something in '${option}' that is neither a name nor a class`,
      "An interface does not exist at run time: write it as a string, such as './ports.ts#Mailer'.",
    );
  }
  return keys;
}

function refuse(fault: string, remedy: string): never {
  throw errorOf({ code: 'invalid-value', message: `the test context ${fault}`, remedy });
}
