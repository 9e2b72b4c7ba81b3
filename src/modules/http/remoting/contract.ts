// What planning reads from an interface. Compiled modules hold it as JSON, so a field may be added, but none may
// change its meaning. A class is an index into the classes that come with it.
import type { Shape } from '../../web/binding/shape.js';

export interface Contract {
  readonly name: string;
  readonly methods: readonly RemoteMethod[];
  readonly errors: readonly RemoteErrorClass[];
}

export interface RemoteMethod {
  readonly name: string;
  readonly parameters: readonly RemoteValue[];
  /** Absent for `void`. */
  readonly result?: Shape;
}

export interface RemoteValue {
  readonly name: string;
  readonly shape: Shape;
  readonly optional?: boolean;
  /** Its shape is then that of one argument. */
  readonly rest?: boolean;
}

/** An error that is meant for callers. */
export interface RemoteErrorClass {
  readonly name: string;
  readonly class: number;
  readonly fields: readonly RemoteValue[];
}

/** The body of a call. */
export interface CallMessage {
  readonly args: readonly unknown[];
  /** The positions of the arguments that are undefined, and not null. */
  readonly absent?: readonly number[];
}

/** The status of the problem details that hold an error of the contract. */
export const DECLARED_ERROR = 422;
