import { type Declaration, type Field, type ObjectPart, type Part, withoutNull } from './declaration.js';
import { scalarValue } from './scalars.js';

export type Constructor = new (...args: unknown[]) => Record<string, unknown>;

/** What a value or an element is like, which narrows down the options of a union. */
export type Form = 'text' | 'list' | 'entries' | 'fields';

const KINDS: Readonly<Record<Form, readonly Part['kind'][]>> = {
  text: ['scalar', 'bytes'],
  list: ['array', 'set', 'tuple'],
  entries: ['map', 'record'],
  fields: ['object', 'record'],
};
const LACK = -10;
const MISFIT = -1000;

/** A declaration with its classes. */
export class BoundTypes {
  readonly parts: readonly Part[];
  readonly roots: readonly ObjectPart[];
  readonly #classes: readonly Constructor[];
  readonly #byPrototype = new Map<unknown, ObjectPart>();

  constructor({ parts, roots }: Declaration, classes: readonly unknown[]) {
    this.parts = parts;
    this.roots = roots.map((index) => parts[index] as ObjectPart);
    this.#classes = classes as Constructor[];
    for (const part of [...parts.toReversed(), ...this.roots])
      if (part.kind === 'object' && part.class !== undefined)
        this.#byPrototype.set(this.classOf(part)!.prototype, part);
  }

  classOf(part: ObjectPart): Constructor | undefined {
    return part.class === undefined ? undefined : this.#classes[part.class];
  }

  partOfClass(type: Function): ObjectPart | undefined {
    return this.#byPrototype.get(type.prototype);
  }

  /** That of the nearest bound class. */
  partOfInstance(value: unknown): ObjectPart | undefined {
    let prototype: unknown = typeof value === 'object' && value && Object.getPrototypeOf(value);
    while (prototype && !this.#byPrototype.has(prototype)) prototype = Object.getPrototypeOf(prototype);
    return this.#byPrototype.get(prototype);
  }

  /** What may stand where a type is declared: itself, and its bound subclasses. */
  substitutesFor(declared: ObjectPart): ObjectPart[] {
    const base = this.classOf(declared);
    const subclasses = [...this.#byPrototype].filter(([prototype]) => base && prototype instanceof base);
    return [declared, ...subclasses.map(([, part]) => part)];
  }

  /** The option of a union that suits best, and the first of equals. `textOf` gives undefined for an absent field. */
  bestOption(options: readonly Part[], form: Form, textOf: (field: Field) => string | undefined): Part {
    const scores = options.map((option) => {
      if (!KINDS[form].includes(option.kind)) return -Infinity;
      if (option.kind !== 'object') return 0;
      return option.fields.reduce((score, field) => score + this.#fit(field, textOf(field)), 0);
    });
    return options[scores.indexOf(Math.max(...scores))]!;
  }

  #fit(field: Field, text: string | undefined): number {
    if (text === undefined) return field.optional ? 0 : LACK;
    const part = withoutNull(this.parts, field.part);
    const isTag = part.kind === 'scalar' && part.target.kind === 'choice' && text !== '';
    return isTag && scalarValue(text, part.target) === undefined ? MISFIT : 1;
  }
}
