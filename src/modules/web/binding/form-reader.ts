import type { Target } from '../../../conversion/target.js';
import { isCollection, isMap, isObject } from '../../../conversion/values.js';
import { type Bind, type Binding, FAILED, type Key, ownValue, placeOf } from './binding.js';
import { Converted, FormNode, type FormValue, isBlank } from './form-tree.js';
import { currentValue } from './objects.js';
import { hasKind, scalarBinder } from './scalars.js';
import { type Field, isNeeded, type ObjectPart, type PartOf, type Shape, withoutNull } from './shape.js';
import { bestOption } from './unions.js';

export const MAX_FIELDS = 10_000;

const NOTHING_SENT = new FormNode();
const scalarBinders = new WeakMap<Target, Bind>();

/**
 * Turns one form into the data that a JSON body would have held, with its text converted. A blank becomes
 * null or undefined, and what does not convert is left out.
 */
export class FormReader {
  /** What was typed, by place. */
  readonly texts = new Map<string, unknown>();
  readonly #shape: Shape;
  readonly #binding: Binding;
  /** Whether what JSON has no type for, such as a date, stays text once it is known to convert. */
  readonly #keepsToJson: boolean;
  /** The objects that are being made up of nothing. */
  readonly #supposed = new Set<ObjectPart>();

  constructor(shape: Shape, binding: Binding, keepsToJson: boolean) {
    this.#shape = shape;
    this.#binding = binding;
    this.#keepsToJson = keepsToJson;
  }

  read(form: FormNode, target: unknown): unknown {
    const part = withoutNull(this.#shape, 0);
    if (part.kind === 'object') return this.#object(part, form, target);
    // Such names are those of markers and tokens. Without a type, nothing tells what a marker stands for.
    for (const [name, child] of form.children) {
      if (name.startsWith('_') || (part.kind === 'any' && child.isMereMarker)) form.children.delete(name);
    }
    if (part.kind === 'any') return this.#entries(0, form, target);
    return this.#value(0, form, target) ?? {};
  }

  #at(key: Key, index: number, node: FormNode, existing: unknown): unknown {
    if (node.values.length > 0) this.texts.set(placeOf([...this.#binding.keys, key]), node.text);
    return this.#binding.at(key, () => this.#value(index, node, existing), node);
  }

  #value(index: number, node: FormNode, existing: unknown): unknown {
    const part = this.#shape[index]!;
    const [first] = node.values;
    if (first instanceof Converted && node.values.length === 1 && !this.#isList(index))
      return first.value === FAILED
        ? this.#binding.fail('typeMismatch', 'is not valid', first.text)
        : first.value;

    switch (part.kind) {
      case 'nullable':
        return this.#isLeftEmpty(part.part, node, existing) ? null : this.#value(part.part, node, existing);
      case 'any':
        return this.#untyped(index, node);
      case 'bottom':
        return this.#binding.tooDeep();
      case 'scalar':
        return this.#scalar(part.target, node);
      case 'file':
        return this.#file(node);
      case 'array':
      case 'set':
        return this.#list(() => part.element, node, existing);
      case 'tuple':
        return this.#list((position) => part.elements[position], node, undefined);
      case 'map':
      case 'record':
        return this.#unlessText(node, () => this.#entries(part.value, node, existing));
      case 'object':
        return this.#unlessText(node, () => this.#object(part, node, existing));
      case 'union':
        return this.#value(bestOption(this.#shape, part, node.toData()), node, undefined);
    }
  }

  #untyped(index: number, node: FormNode): unknown {
    if (node.children.size === 0 && !node.isList && node.values.length < 2) return node.values[0];
    if (node.indexed) return this.#list(() => index, node, undefined);
    return this.#entries(index, node, undefined);
  }

  #scalar(target: Target, node: FormNode): unknown {
    const binding = this.#binding;
    const { values } = node;
    if (values.length === 0 && node.children.size > 0) return binding.mismatch(target, node.toData());
    if (values.length === 0) return target.kind === 'boolean' ? false : undefined;
    // A hidden input before a checkbox of the same name is a common way to send false.
    const text = values.at(-1)!;
    const isAmbiguous = target.kind !== 'boolean' && values.some((value) => value !== text);
    if (isAmbiguous || typeof text !== 'string') return binding.mismatch(target, node.text);
    if (isBlank(text) && !takesBlank(target)) return undefined;

    if (!scalarBinders.has(target)) scalarBinders.set(target, scalarBinder(target));
    const value = scalarBinders.get(target)!(text, binding);
    return this.#keepsToJson && (typeof value === 'object' || typeof value === 'bigint') ? text : value;
  }

  #file(node: FormNode): unknown {
    const [file, ...others] = node.values.filter((value) => !isBlank(value));
    return typeof file === 'string' || others.length > 0
      ? this.#binding.mismatch('one file', node.text)
      : file;
  }

  /** Gaps between indexes are closed, so no index can make a list longer than the form. */
  #list(elementAt: (position: number) => number | undefined, node: FormNode, existing: unknown): unknown {
    const { indexed } = node;
    if (!indexed) return this.#binding.fail('invalidPath', 'takes only numbers as indexes', undefined);
    const list = indexed.length > 0 && isCollection(existing) ? [...existing] : [];
    const kept = list.length;
    const repeated = this.#items(node.values, elementAt(0)).map((item) => [Infinity, item] as const);
    for (const [index, item] of [...indexed, ...repeated]) {
      if (this.#binding.isHopeless) break;
      const position = index < kept ? index : list.length;
      const element = elementAt(position);
      if (element === undefined) return this.#binding.mismatch(`an array of ${position}`, node.text);
      const value = this.#at(position, element, item, list[position]);
      list[position] = value === FAILED ? list[position] : value;
    }
    return list;
  }

  /** Only what cannot hold a comma is split at commas. */
  #items(values: readonly FormValue[], element: number | undefined): FormNode[] {
    const part = element === undefined ? undefined : withoutNull(this.#shape, element);
    const [first] = values;
    const isSplit =
      values.length === 1 && typeof first === 'string' && part?.kind === 'scalar' && isTerse(part);
    const items = isSplit ? first.split(',', MAX_FIELDS + 1) : values;
    if (items.length > MAX_FIELDS) {
      this.#binding.fail('invalidPath', `has more than ${MAX_FIELDS} values`, undefined);
      return [];
    }
    // A lone blank is an empty list even of strings: it is the hidden input of an empty multi-select.
    const keepsBlanks = values.length > 1 && element !== undefined && this.#takesBlank(element);
    return items
      .filter((value) => keepsBlanks || !isBlank(value))
      .map((value) => {
        const item = new FormNode();
        item.values.push(value);
        return item;
      });
  }

  #unlessText(node: FormNode, read: () => unknown): unknown {
    if (node.children.size > 0 || node.values.length === 0) return read();
    return node.isBlank ? undefined : this.#binding.mismatch('an object', node.text);
  }

  #entries(index: number, node: FormNode, existing: unknown): unknown {
    const entries: [string, unknown][] = [];
    for (const [key, child] of node.children) {
      if (this.#binding.isHopeless) break;
      const value = this.#at(
        key,
        index,
        child,
        isMap(existing) ? existing.get(key) : ownValue(existing, key),
      );
      if (value !== FAILED && key !== '__proto__') entries.push([key, value]);
    }
    return Object.fromEntries(entries);
  }

  #object(part: ObjectPart, node: FormNode, existing: unknown): unknown {
    const data: Record<string, unknown> = {};
    for (const field of part.fields) {
      const child = node.children.get(field.name);
      const current = isObject(existing) ? currentValue(existing, field) : undefined;
      // `_method` is no marker for a string of the name `method`.
      const isSent =
        child && (!child.isMereMarker || this.#isBoolean(field.part) || this.#isList(field.part));
      const value = isSent ? this.#sent(field, child, current) : this.#leftOut(part, field, current);
      if (value !== FAILED) data[field.name] = value;
    }
    return data;
  }

  #sent(field: Field, node: FormNode, current: unknown): unknown {
    if (node.isMereMarker) return this.#isBoolean(field.part) ? false : [];
    const isOptionalObject = field.optional && this.#shape[field.part]!.kind === 'object';
    if (isOptionalObject && this.#isLeftEmpty(field.part, node, current)) return undefined;
    return this.#at(field.name, field.part, node, current);
  }

  /** An address whose inputs are all empty is no address. One that exists may have more than the form shows. */
  #isLeftEmpty(index: number, node: FormNode, existing: unknown): boolean {
    if (!node.isBlank || this.#takesBlank(index)) return false;
    if (existing === undefined || existing === null || node.children.size === 0) return true;
    const part = this.#shape[index]!;
    return part.kind === 'object' && part.fields.every(({ name }) => node.children.get(name)?.values.length);
  }

  /** Browsers send nothing for a checkbox that is not checked, or for a select with nothing selected. */
  #leftOut(owner: ObjectPart, field: Field, current: unknown): unknown {
    const binding = this.#binding;
    const keys = [...binding.keys, field.name];
    if (field.optional || binding.isBarred?.(keys)) return FAILED;
    const part = this.#shape[field.part]!;
    if (part.kind === 'object') {
      if (!isNeeded(owner, field) || current !== undefined || this.#supposed.has(part)) return FAILED;
      this.#supposed.add(part);
      const value = this.#at(field.name, field.part, NOTHING_SENT, undefined);
      this.#supposed.delete(part);
      return value;
    }
    const value = this.#emptyValue(field.part, isNeeded(owner, field));
    if (value !== FAILED) (binding.implied ??= new Set()).add(placeOf(keys));
    return value;
  }

  #emptyValue(index: number, isNeededField: boolean): unknown {
    const { kind } = this.#shape[index]!;
    if (kind === 'nullable') return isNeededField ? null : FAILED;
    if (kind === 'array' || kind === 'set') return [];
    if (kind === 'map' || kind === 'record') return {};
    return this.#isBoolean(index) ? false : FAILED;
  }

  #isBoolean(index: number): boolean {
    const part = withoutNull(this.#shape, index);
    return part.kind === 'scalar' && part.target.kind === 'boolean';
  }

  #isList(index: number): boolean {
    return ['array', 'set', 'tuple'].includes(withoutNull(this.#shape, index).kind);
  }

  #takesBlank(index: number): boolean {
    const part = this.#shape[index]!;
    return part.kind === 'scalar' ? takesBlank(part.target) : part.kind === 'any' || this.#isList(index);
  }
}

function takesBlank(target: Target): boolean {
  return (
    hasKind(target, 'string') || (target.kind === 'choice' && target.choices.some(([text]) => text === ''))
  );
}

function isTerse({ target }: PartOf<'scalar'>): boolean {
  if (target.kind === 'choice') return target.choices.every(([text]) => !text.includes(','));
  return ['number', 'bigint', 'boolean', 'date'].includes(target.kind);
}
