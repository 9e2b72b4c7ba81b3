import { convert } from './convert.js';
import { inferredTarget } from './field-types.js';
import { arrayIndexOf, findMember, readPath, setterOf, writePath } from './property-access.js';
import { formatPropertyPath, leadsToPrototype, type PathStep } from './property-path.js';
import { ANY, type ObjectTarget, type Target } from './target.js';
import { isMap, isObject, isPlainObject } from './values.js';

const LISTS: readonly unknown[] = ['array', 'set', 'tuple'];
const KEYED: readonly unknown[] = ['object', 'record', 'map'];

interface Root {
  readonly object: object;
  /** Whether the declared types show every field that may be bound, as those read from source do. */
  readonly isFullyDeclared: boolean;
}

/** A place in the object that is being bound. It, and the objects on the way to it, may not exist yet. */
export class BoundField {
  readonly #root: Root;
  readonly #parent: BoundField | undefined;
  readonly #declared: Target | undefined;
  readonly steps: readonly PathStep[];

  constructor(root: Root, declared: Target | undefined, parent?: BoundField, step?: PathStep) {
    this.#root = root;
    this.#declared = declared;
    this.#parent = parent;
    this.steps = parent && step ? [...parent.steps, step] : [];
  }

  get path(): string {
    return formatPropertyPath(this.steps);
  }

  /** The path as a `FieldFilter` takes it. */
  get dottedPath(): string {
    return this.steps.map((step) => (step.kind === 'property' ? step.name : step.key)).join('.');
  }

  /** The declared type, else the type of the present value. */
  get target(): Target | undefined {
    return this.#declared ?? inferredTarget(this.read());
  }

  /** The part of the type that has elements, if any has. */
  get listTarget(): Target | undefined {
    return optionsOf(this.target).find(({ kind }) => kind === 'any' || LISTS.includes(kind));
  }

  /** The part of the type that has fields or keys, if any has. */
  get keyedTarget(): Target | undefined {
    return optionsOf(this.target).find(({ kind }) => kind === 'any' || KEYED.includes(kind));
  }

  /** The field, key or element of that name, unless there is none that may be bound. */
  child(name: string): BoundField | undefined {
    const index = arrayIndexOf(name);
    const target = (index === undefined ? undefined : this.listTarget) ?? this.keyedTarget;
    switch (target?.kind) {
      case 'array':
      case 'set':
        return this.#entry(String(index), target.element);
      case 'tuple':
        return index! < target.elements.length
          ? this.#entry(String(index), target.elements[index!]!)
          : undefined;
      case 'map': {
        const key = convert(name, target.key);
        return this.#entry(isObject(key) ? name : String(key), target.value, key);
      }
      case 'record':
        return this.#entry(name, target.value);
      case 'object':
        return this.#property(name, target);
      case 'any':
        return this.#untypedChild(name);
      default:
        return undefined;
    }
  }

  /** Returns what a setter method returns. */
  write(value: unknown): unknown {
    const step = this.steps.at(-1)!;
    return writePath(this.#parent!.#ensureExists(step), [step], value);
  }

  read(): unknown {
    if (!this.#parent) return this.#root.object;
    const owner = this.#parent.read();
    return isObject(owner) ? readPath(owner, this.steps.slice(-1)) : undefined;
  }

  #ensureExists(next: PathStep): unknown {
    if (!isObject(this.read())) {
      const isIndex = next.kind === 'index' && arrayIndexOf(next.key) !== undefined;
      this.write(isIndex && this.listTarget ? [] : this.keyedTarget?.kind === 'map' ? new Map() : {});
    }
    return this.read();
  }

  #entry(key: string, target: Target, value?: unknown): BoundField | undefined {
    return this.#unlessFunction({ kind: 'index', key, value }, target);
  }

  #untypedChild(name: string): BoundField | undefined {
    const value = this.read();
    const isInstance = isObject(value) && !isPlainObject(value) && !Array.isArray(value) && !isMap(value);
    if (isInstance) return this.#property(name);
    return leadsToPrototype(name) ? undefined : this.#entry(String(arrayIndexOf(name) ?? name), ANY);
  }

  #property(name: string, { fields }: Partial<ObjectTarget> = {}): BoundField | undefined {
    if (leadsToPrototype(name) || name in Object.prototype) return undefined;
    const owner = this.read();
    const member = isObject(owner) ? findMember(owner, name) : undefined;
    if (member && member.holder !== owner && isObject(member.descriptor.value)) return undefined;

    const declared = fields?.find((field) => field[0] === name)?.[1];
    if (!declared) {
      const exists = member !== undefined && !isGetterOnly(member.descriptor);
      // `Admin` would reach `setAdmin` too, but without the type that the field `admin` tells.
      const hasSetter =
        isObject(owner) && !/^\p{Lu}(?!\p{Lu})/u.test(name) && setterOf(owner, name) !== undefined;
      if (this.#root.isFullyDeclared || name.startsWith('_') || !(exists || hasSetter)) return undefined;
    }
    return this.#unlessFunction({ kind: 'property', name }, declared);
  }

  #unlessFunction(step: PathStep, declared: Target | undefined): BoundField | undefined {
    const child = new BoundField(this.#root, declared, this, step);
    return declared?.kind === 'function' || typeof child.read() === 'function' ? undefined : child;
  }
}

function optionsOf(target: Target | undefined): readonly Target[] {
  return target?.kind === 'union' ? target.options : target ? [target] : [];
}

function isGetterOnly(descriptor: PropertyDescriptor): boolean {
  return descriptor.get !== undefined && descriptor.set === undefined;
}
