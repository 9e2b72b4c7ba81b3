import { types } from 'node:util';
import { Fault } from '../fault.js';
import { checkName, isOffLimits } from '../safety.js';
import { describeType, type MapLike } from './kinds.js';

/** One face for Maps and plain objects, which both act as Java's maps. */
export interface MapView {
  has(key: unknown): boolean;
  /** Null if there is no such key. */
  get(key: unknown): unknown;
  set(key: unknown, value: unknown): void;
  delete(key: unknown): void;
  keys(): unknown[];
  entries(): MapEntry[];
  /** A new map of the same kind. */
  copyWith(entries: readonly MapEntry[]): MapLike;
}

/** Java's `Map.Entry`. */
export class MapEntry {
  readonly key: unknown;
  value: unknown;
  readonly #map: MapView;

  constructor(map: MapView, key: unknown) {
    this.#map = map;
    this.key = key;
    this.value = map.get(key);
  }

  getKey(): unknown {
    return this.key;
  }

  getValue(): unknown {
    return this.value;
  }

  setValue(value: unknown): unknown {
    const previous = this.value;
    this.#map.set(this.key, value);
    this.value = value;
    return previous;
  }
}

export function asMap(map: MapLike): MapView {
  return types.isMap(map) ? viewOfMap(map) : viewOfObject(map as Record<string, unknown>);
}

function viewOfMap(map: Map<unknown, unknown>): MapView {
  const view: MapView = {
    has: (key) => map.has(key),
    get: (key) => map.get(key) ?? null,
    set: (key, value) => void map.set(key, value),
    delete: (key) => void map.delete(key),
    keys: () => [...map.keys()],
    entries: () => view.keys().map((key) => new MapEntry(view, key)),
    copyWith: (entries) => new Map(entries.map(({ key, value }) => [key, value])),
  };
  return view;
}

/** Only own keys count, so nothing is read from a prototype or written to one. */
function viewOfObject(object: Record<string, unknown>): MapView {
  const view: MapView = {
    has: (key) => isObjectKey(key) && Object.hasOwn(object, key) && !isOffLimits(object, String(key)),
    get: (key) => (view.has(key) ? (object[String(key)] ?? null) : null),
    set: (key, value) => {
      if (!isObjectKey(key)) throw new Fault(`${describeType(key)} cannot be the key of a plain object`);
      checkName(object, String(key));
      if (!Reflect.set(object, key, value)) throw new Fault('the map cannot be changed');
    },
    delete: (key) => {
      if (view.has(key) && !Reflect.deleteProperty(object, String(key)))
        throw new Fault('the map cannot be changed');
    },
    keys: () => Object.keys(object).filter(view.has),
    entries: () => view.keys().map((key) => new MapEntry(view, key)),
    copyWith: (entries) => Object.fromEntries(entries.map(({ key, value }) => [String(key), value])),
  };
  return view;
}

function isObjectKey(key: unknown): key is string | number {
  return typeof key === 'string' || typeof key === 'number';
}
