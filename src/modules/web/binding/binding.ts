import { types } from 'node:util';
import { describeTarget } from '../../../conversion/describe-target.js';
import type { Target } from '../../../conversion/target.js';

export const MAX_DEPTH = 32;
export const MAX_FAULTS = 100;

/** In place of a value that could not be bound. Its fault has been recorded. */
export const FAILED = Symbol('failed');

/** A name, or a position in a list. */
export type Key = string | number;

/** Something wrong with a request, before there is an object to make it a field error of. */
export interface Fault {
  readonly keys: readonly Key[];
  readonly code: string;
  /** Narrows the code, as in `typeMismatch.date` and `too_small.string`. */
  readonly variant?: string | undefined;
  /** Plain text. */
  readonly message: string;
  /** Whether the message goes on from the name of the field, as "is required" does. */
  readonly followsName?: boolean;
  readonly value: unknown;
  /** Set if it is a schema's issue: what the schema asks for, such as a least length. */
  readonly limits?: readonly unknown[];
}

/** One request's way through a shape: where it is, and what has gone wrong. */
export class Binding {
  readonly keys: Key[] = [];
  readonly faults: Fault[] = [];
  /** What async setters returned. None of these rejects. */
  readonly pending: Promise<unknown>[] = [];
  /** Whether there is an object to bind onto, whose nested instances are then changed in place. */
  readonly updates: boolean;
  /** The places that a form left out, and that count as false or empty unless they have a value already. */
  implied: Set<string> | undefined;
  /** Tells the places that may not be bound, and so cannot be at fault. */
  isBarred: ((keys: readonly Key[]) => boolean) | undefined;

  constructor(updates: boolean) {
    this.updates = updates;
  }

  get isHopeless(): boolean {
    return this.faults.length >= MAX_FAULTS;
  }

  /** Takes one step down. */
  at<Input>(key: Key, bind: Bind<Input>, input: Input, existing?: unknown): unknown {
    this.keys.push(key);
    const value = this.keys.length > MAX_DEPTH ? this.tooDeep() : bind(input, this, existing);
    this.keys.pop();
    return value;
  }

  add(fault: Fault): typeof FAILED {
    if (!this.isHopeless && !this.isBarred?.(fault.keys)) this.faults.push(fault);
    return FAILED;
  }

  fail(code: string, message: string, value: unknown, variant?: string): typeof FAILED {
    return this.add({ keys: [...this.keys], code, variant, message, followsName: true, value });
  }

  missing(value?: unknown): typeof FAILED {
    return this.fail('required', 'is required', value);
  }

  mismatch(expected: Target | string, value: unknown): typeof FAILED {
    if (value === undefined) return this.missing();
    return typeof expected === 'string'
      ? this.fail('typeMismatch', `must be ${expected}`, value)
      : this.fail('typeMismatch', `must be ${describeTarget(expected)}`, value, expected.kind);
  }

  tooDeep(): typeof FAILED {
    return this.fail('invalidPath', 'is nested too deeply', undefined);
  }

  /** A setter or a constructor has refused a value. */
  refused(error: unknown, value: unknown, keys: readonly Key[]): typeof FAILED {
    const message = types.isNativeError(error) ? error.message : String(error);
    return this.add({ keys, code: 'methodInvocation', message, value });
  }
}

/** Gives the bound value, or `FAILED`. `existing` is what the place holds so far. */
export type Bind<Input = unknown> = (input: Input, binding: Binding, existing?: unknown) => unknown;

/** Stands for a place in sets and maps. */
export function placeOf(keys: readonly Key[]): string {
  return keys.map((key) => `${key}\0`).join('');
}

/** Never a prototype's member, since the key may come from a request. */
export function ownValue(owner: unknown, key: Key): unknown {
  return typeof owner === 'object' && owner !== null && Object.hasOwn(owner, key)
    ? (owner as Record<Key, unknown>)[key]
    : undefined;
}

export function valueAt(data: unknown, keys: readonly Key[]): unknown {
  return keys.reduce(ownValue, data);
}
