import { Fault } from '../fault.js';
import { TYPE_NAME, describeType } from '../values/kinds.js';
import { findStaticMethod, type BoundMethod, type StaticMethods } from './method-table.js';

export interface TypeDescription {
  readonly constants?: Readonly<Record<string, unknown>>;
  /** Constructors are listed under the name `new`. */
  readonly statics?: StaticMethods;
  readonly isInstance?: (value: unknown) => boolean;
  /** Makes a value fit an array of this type. */
  readonly convert?: (value: unknown) => unknown;
  /** What a new array of a primitive type is filled with. */
  readonly initialValue?: unknown;
}

/** What `T(…)` gives for one of Java's types. It is never the JavaScript global of the same name. */
export class JavaType {
  readonly [TYPE_NAME]: string;
  readonly #description: TypeDescription;

  constructor(name: string, description: TypeDescription) {
    this[TYPE_NAME] = name;
    this.#description = description;
  }

  get initialValue(): unknown {
    return this.#description.initialValue ?? null;
  }

  constant(name: string, label: string): unknown {
    const { constants = {} } = this.#description;
    if (Object.hasOwn(constants, name)) return constants[name];
    throw new Fault(`${describeType(this)} has no ${label}`);
  }

  staticMethod(name: string): BoundMethod | undefined {
    const { statics } = this.#description;
    return statics && findStaticMethod(statics, name);
  }

  construct(args: readonly unknown[]): unknown {
    const create = this.staticMethod('new');
    if (!create) throw new Fault(`${describeType(this)} has no constructor`);
    return create(args);
  }

  isInstance(value: unknown): boolean {
    return this.#description.isInstance?.(value) ?? false;
  }

  convert(value: unknown): unknown {
    if (value === null && this.initialValue === null) return null;
    if (this.#description.convert) return this.#description.convert(value);
    if (this.isInstance(value)) return value;
    throw new Fault(`${describeType(value)} does not convert to ${describeType(this)}`);
  }
}
