import { checkElementCount } from '../limits.js';
import { toElements, toIndex, toMap, toRange } from '../values/coerce.js';
import { areEqual, contains } from '../values/compare.js';
import { isSet, sizeOf, type Collection } from '../values/kinds.js';
import { asMap, type MapView } from '../values/maps.js';
import type { Methods } from './method-table.js';

export const COLLECTION_METHODS: Methods<Collection> = {
  'size()': sizeOf,
  'isEmpty()': (items) => sizeOf(items) === 0,
  'contains(item)': (items, item) => contains(items, item),
  'containsAll(items)': (items, others) => toElements(others).every((other) => contains(items, other)),
  'toArray()': (items) => [...items],
  'removeAll(items)': (items, others) => {
    const unwanted = toElements(others);
    return retain(items, (item) => !contains(unwanted, item));
  },
  'retainAll(items)': (items, others) => {
    const wanted = toElements(others);
    return retain(items, (item) => contains(wanted, item));
  },
  'clear()': (items) => void retain(items, () => false),
};

export const LIST_METHODS: Methods<unknown[]> = {
  'get(index)': (list, index) => list[toIndex(index, list.length)],
  'getFirst()': (list) => list[toIndex(0, list.length)],
  'getLast()': (list) => list[toIndex(list.length - 1, list.length)],
  'indexOf(item)': (list, wanted) => list.findIndex((item) => areEqual(item, wanted)),
  'lastIndexOf(item)': (list, wanted) => list.findLastIndex((item) => areEqual(item, wanted)),
  'subList(from, to)': (list, from, to) => list.slice(...toRange(from, to, list.length)),
  'reversed()': (list) => list.toReversed(),
  'set(index, item)': (list, index, item) => list.splice(toIndex(index, list.length), 1, item)[0],
  'add(item)': (list, item) => insert(list, list.length, [item]),
  'add(index, item)': (list, index, item) => void insert(list, index, [item]),
  'addAll(items)': (list, items) => insert(list, list.length, toElements(items)),
  'addAll(index, items)': (list, index, items) => insert(list, index, toElements(items)),
  'remove(indexOrItem)': (list, wanted) => {
    if (Number.isInteger(wanted)) return list.splice(toIndex(wanted, list.length), 1)[0];
    const index = list.findIndex((item) => areEqual(item, wanted));
    if (index >= 0) list.splice(index, 1);
    return index >= 0;
  },
};

export const SET_METHODS: Methods<Set<unknown>> = {
  'add(item)': (set, item) => addNew(set, [item]),
  'addAll(items)': (set, items) => addNew(set, toElements(items)),
  'remove(item)': (set, wanted) => set.delete(wanted) || retain(set, (item) => !areEqual(item, wanted)),
};

export const MAP_METHODS: Methods<MapView> = {
  'size()': (map) => map.keys().length,
  'isEmpty()': (map) => map.keys().length === 0,
  'get(key)': (map, key) => map.get(key),
  'getOrDefault(key, fallback)': (map, key, fallback) => (map.has(key) ? map.get(key) : fallback),
  'containsKey(key)': (map, key) => map.has(key),
  'containsValue(value)': (map, value) => contains(map.keys().map(map.get), value),
  'keySet()': (map) => new Set(map.keys()),
  'values()': (map) => map.keys().map(map.get),
  'entrySet()': (map) => new Set(map.entries()),
  'put(key, value)': put,
  'putIfAbsent(key, value)': (map, key, value) => map.get(key) ?? put(map, key, value),
  'putAll(map)': (map, other) => {
    for (const { key, value } of asMap(toMap(other)).entries()) map.set(key, value);
  },
  'replace(key, value)': (map, key, value) => (map.has(key) ? put(map, key, value) : null),
  'remove(key)': (map, key) => {
    const previous = map.get(key);
    map.delete(key);
    return previous;
  },
  'remove(key, value)': (map, key, value) => {
    const found = map.has(key) && areEqual(map.get(key), value);
    if (found) map.delete(key);
    return found;
  },
  'clear()': (map) => map.keys().forEach(map.delete),
};

/** Adds what the set does not hold an equal of yet, and says whether there was any. */
export function addNew(set: Set<unknown>, items: readonly unknown[]): boolean {
  const before = set.size;
  for (const item of items) if (typeof item !== 'object' || !contains(set, item)) set.add(item);
  return set.size > before;
}

function insert(list: unknown[], index: unknown, items: readonly unknown[]): boolean {
  checkElementCount(list.length + items.length);
  const tail = list.splice(toIndex(index, list.length + 1));
  for (const item of [...items, ...tail]) list.push(item);
  return items.length > 0;
}

/** Says whether anything was removed. */
function retain(collection: Collection, isWanted: (item: unknown) => boolean): boolean {
  const before = sizeOf(collection);
  const kept = [...collection].filter(isWanted);
  if (isSet(collection)) {
    collection.clear();
    for (const item of kept) collection.add(item);
  } else {
    collection.length = 0;
    for (const item of kept) collection.push(item);
  }
  return kept.length < before;
}

function put(map: MapView, key: unknown, value: unknown): unknown {
  const previous = map.get(key);
  map.set(key, value);
  return previous;
}
