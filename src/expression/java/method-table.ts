import { Fault } from '../fault.js';

/**
 * Java's methods for one kind of value, keyed by signature: `'substring(from, to)'`, `'of(...items)'`.
 * Overloads differ in their number of parameters; each converts its own arguments.
 */
export type Methods<Self> = Readonly<Record<string, (self: Self, ...args: unknown[]) => unknown>>;
export type StaticMethods = Readonly<Record<string, (...args: unknown[]) => unknown>>;

export type BoundMethod = (args: readonly unknown[]) => unknown;

interface Overload {
  readonly signature: string;
  readonly required: number;
  readonly variadic: boolean;
}

const indexes = new WeakMap<object, Map<string, Overload[]>>();

export function findMethod<Self>(methods: Methods<Self>, self: Self, name: string): BoundMethod | undefined {
  const overloads = indexOf(methods).get(name);
  return overloads && ((args) => methods[choose(overloads, args.length)]!(self, ...args));
}

export function findStaticMethod(methods: StaticMethods, name: string): BoundMethod | undefined {
  const overloads = indexOf(methods).get(name);
  return overloads && ((args) => methods[choose(overloads, args.length)]!(...args));
}

function choose(overloads: readonly Overload[], count: number): string {
  const overload = overloads.find(({ required, variadic }) =>
    variadic ? count >= required : count === required,
  );
  if (overload) return overload.signature;
  const signatures = overloads.map(({ signature }) => signature).join(' or ');
  throw new Fault(`${signatures} cannot take ${count} argument${count === 1 ? '' : 's'}`);
}

function indexOf(methods: object): Map<string, Overload[]> {
  let index = indexes.get(methods);
  if (index) return index;
  indexes.set(methods, (index = new Map()));
  for (const signature of Object.keys(methods)) {
    const [name, ...parameters] = signature.match(/\w+/g)!;
    const variadic = signature.includes('...');
    const overload = { signature, variadic, required: parameters.length - Number(variadic) };
    index.set(name, [...(index.get(name) ?? []), overload]);
  }
  return index;
}
