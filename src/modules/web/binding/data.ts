import { leadsToPrototype } from '../../../conversion/property-path.js';
import { isCollection, isMap, isPlainObject } from '../../../conversion/values.js';
import { type Bind, type Binding, FAILED, ownValue } from './binding.js';
import { objectBinder } from './objects.js';
import { scalarBinder } from './scalars.js';
import type { Part, PartOf, Shape, UnionPart } from './shape.js';
import { bestOption, isInstance } from './unions.js';

/** The function that binds parsed data to a shape. */
export function dataBinder(shape: Shape, classes: readonly unknown[]): Bind {
  const binders: Bind[] = [];
  const started = new Set<number>();

  function binderAt(index: number): Bind {
    if (started.has(index))
      return binders[index] ?? ((data, binding, existing) => binders[index]!(data, binding, existing));
    started.add(index);
    return (binders[index] = binderOf(shape[index]!));
  }

  function binderOf(part: Part): Bind {
    switch (part.kind) {
      case 'any':
        return bindUntyped;
      case 'bottom':
        return (_data, binding) => binding.tooDeep();
      case 'file':
        return (data, binding) => (isInstance(data) ? data : binding.mismatch('a file', data));
      case 'scalar':
        return scalarBinder(part.target);
      case 'nullable': {
        const bind = binderAt(part.part);
        return (data, binding, existing) =>
          data === null || data === undefined ? data : bind(data, binding, existing);
      }
      case 'array':
      case 'set':
        return listBinder(part.kind, binderAt(part.element));
      case 'tuple':
        return tupleBinder(part.elements.map(binderAt));
      case 'map':
      case 'record':
        return entriesBinder(part, binderAt(part.value));
      case 'union':
        return unionBinder(shape, part, new Map(part.options.map((option) => [option, binderAt(option)])));
      case 'object':
        return objectBinder(part, classes, binderAt);
    }
  }

  return binderAt(0);
}

const bindUntypedList = listBinder('array', bindUntyped);
const bindUntypedEntries = entriesBinder({ kind: 'record', key: { kind: 'string' }, value: 0 }, bindUntyped);

function bindUntyped(data: unknown, binding: Binding, existing?: unknown): unknown {
  if (typeof data !== 'object') return data;
  if (Array.isArray(data)) return bindUntypedList(data, binding, existing);
  if (!isPlainObject(data)) return data;
  // Nothing tells which fields of an instance a request may set, so only plain objects are added to.
  return bindUntypedEntries(data, binding, isPlainObject(existing) ? existing : undefined);
}

function listBinder(kind: 'array' | 'set', bindElement: Bind): Bind {
  return (data, binding, existing) => {
    if (!isCollection(data)) return binding.mismatch('an array', data);
    const items = Array.isArray(data) ? data : [...data];
    const before = binding.updates && isCollection(existing) ? [...existing] : undefined;
    const list: unknown[] = [];
    for (let index = 0; index < items.length && !binding.isHopeless; index++) {
      const item = items[index];
      const isKept = item !== undefined && item === before?.[index];
      const value = isKept ? item : binding.at(index, bindElement, item, before?.[index]);
      // What failed keeps its place, so that the errors of the others name the right ones.
      if (value !== FAILED) list.push(value);
      else if (kind === 'array') list.push(before?.[index]);
    }
    return kind === 'set' ? new Set(list) : list;
  };
}

function tupleBinder(binders: readonly Bind[]): Bind {
  return (data, binding) => {
    if (!Array.isArray(data) || data.length > binders.length)
      return binding.mismatch(`an array of ${binders.length}`, data);
    const values = binders.map((bind, index) => binding.at(index, bind, data[index] as unknown));
    return values.slice(0, data.length).map((value) => (value === FAILED ? undefined : value));
  };
}

function entriesBinder({ kind, key }: PartOf<'map' | 'record'>, bindValue: Bind): Bind {
  const bindKey = scalarBinder(key);
  return (data, binding, existing) => {
    if (!isPlainObject(data) && !isMap(data)) return binding.mismatch('an object', data);
    const entries = new Map(binding.updates ? entriesOf(existing) : undefined);
    for (const [written, item] of entriesOf(data)) {
      if (binding.isHopeless) break;
      const name = String(written);
      if (kind === 'record' && leadsToPrototype(name)) continue;
      const bound = binding.at(name, bindKey, written);
      if (bound === FAILED) continue;
      const value = item === undefined ? item : binding.at(name, bindValue, item, entries.get(bound));
      if (value === undefined) entries.delete(bound);
      else if (value !== FAILED) entries.set(bound, value);
    }
    return kind === 'map' ? entries : Object.fromEntries(entries);
  };
}

function entriesOf(value: unknown): Iterable<[unknown, unknown]> {
  if (isMap(value)) return value;
  return isPlainObject(value) ? Object.entries(value) : [];
}

function unionBinder(shape: Shape, part: UnionPart, binders: ReadonlyMap<number, Bind>): Bind {
  const tag = part.tag && { name: part.tag.name, bind: scalarBinder(part.tag.target) };
  return (data, binding, existing) => {
    if (!tag || !isPlainObject(data)) return binders.get(bestOption(shape, part, data))!(data, binding);
    const value = binding.at(tag.name, tag.bind, ownValue(data, tag.name));
    if (value === FAILED) return FAILED;
    const kept = ownValue(existing, tag.name) === value ? existing : undefined;
    return binders.get(bestOption(shape, part, data))!(data, binding, kept);
  };
}
