import { types } from 'node:util';
import { Fault } from '../fault.js';
import { checkElementCount, joinWithinLimit } from '../limits.js';
import {
  spread,
  toBoolean,
  toElements,
  toIndex,
  toInteger,
  toMap,
  toNumber,
  toText,
} from '../values/coerce.js';
import { areEqual, compare } from '../values/compare.js';
import { isCollection, isMapLike, isSet } from '../values/kinds.js';
import { asMap } from '../values/maps.js';
import { isNumeric } from '../values/numbers.js';
import { stringOf } from '../values/text.js';
import { addNew } from './collection-methods.js';
import { format } from './format.js';
import { JavaType, type TypeDescription } from './java-type.js';
import { mathType } from './math-type.js';
import { floatingType, integerType } from './number-types.js';
import { isWhitespace } from './string-methods.js';

/** Each type is described on first use, which keeps start-up short. */
const DESCRIPTIONS: Readonly<Record<string, () => TypeDescription>> = {
  'java.lang.Math': mathType,
  'java.lang.Byte': () => integerType(8, 'parseByte'),
  'java.lang.Short': () => integerType(16, 'parseShort'),
  'java.lang.Integer': () => integerType(32, 'parseInt'),
  'java.lang.Long': () => integerType(64, 'parseLong'),
  'java.lang.Float': () => floatingType('parseFloat', 1.4e-45, 3.4028235e38),
  'java.lang.Double': () => floatingType('parseDouble', Number.MIN_VALUE, Number.MAX_VALUE),
  'java.lang.Number': () => ({ isInstance: isNumeric }),
  'java.lang.Boolean': booleanType,
  'java.lang.Character': characterType,
  'java.lang.String': stringType,
  'java.lang.CharSequence': () => ({ isInstance: (value) => typeof value === 'string' }),
  'java.lang.Object': () => ({ isInstance: (value) => value !== null }),
  'java.lang.System': () => ({
    statics: { 'currentTimeMillis()': () => Date.now(), 'lineSeparator()': () => '\n' },
  }),
  'java.util.Collection': () => ({ isInstance: isCollection }),
  'java.util.List': listType,
  'java.util.ArrayList': listType,
  'java.util.LinkedList': listType,
  'java.util.Set': setType,
  'java.util.HashSet': setType,
  'java.util.LinkedHashSet': setType,
  'java.util.Map': mapType,
  'java.util.HashMap': mapType,
  'java.util.LinkedHashMap': mapType,
  'java.util.Collections': collectionsType,
  'java.util.Arrays': () => ({
    statics: {
      'asList(...items)': (...items) => spread(items),
      'toString(array)': (array) => stringOf(array),
    },
  }),
  'java.util.Objects': objectsType,
  'java.util.Date': () => ({
    statics: { 'new()': () => new Date(), 'new(millis)': (millis) => new Date(toNumber(millis)) },
    isInstance: types.isDate,
  }),
  'java.util.UUID': () => ({ statics: { 'randomUUID()': () => crypto.randomUUID() } }),
  byte: () => primitive('Byte', 0),
  short: () => primitive('Short', 0),
  int: () => primitive('Integer', 0),
  long: () => primitive('Long', 0),
  float: () => primitive('Float', 0),
  double: () => primitive('Double', 0),
  boolean: () => primitive('Boolean', false),
  char: () => primitive('Character', '\0'),
};

const described = new Map<string, JavaType>();

/** The type behind a name in `T()` or `new`. As in Java, only `java.lang.` may be left off. */
export function builtInType(reference: string): JavaType | undefined {
  const name = [reference, `java.lang.${reference}`].find((candidate) =>
    Object.hasOwn(DESCRIPTIONS, candidate),
  );
  if (name === undefined) return undefined;
  if (!described.has(name)) described.set(name, new JavaType(name, DESCRIPTIONS[name]!()));
  return described.get(name);
}

function primitive(wrapper: string, initialValue: unknown): TypeDescription {
  return { initialValue, convert: DESCRIPTIONS[`java.lang.${wrapper}`]!().convert! };
}

function booleanType(): TypeDescription {
  const parse = (value: unknown): boolean => stringOf(value).toLowerCase() === 'true';
  return {
    constants: { TRUE: true, FALSE: false },
    statics: {
      'new(value)': parse,
      'valueOf(value)': parse,
      'parseBoolean(text)': parse,
      'toString(value)': (value) => String(toBoolean(value)),
      'compare(a, b)': (a, b) => compare(toBoolean(a), toBoolean(b)),
      'logicalAnd(a, b)': (a, b) => toBoolean(a) && toBoolean(b),
      'logicalOr(a, b)': (a, b) => toBoolean(a) || toBoolean(b),
      'logicalXor(a, b)': (a, b) => toBoolean(a) !== toBoolean(b),
    },
    isInstance: (value) => typeof value === 'boolean',
    convert: toBoolean,
  };
}

function characterType(): TypeDescription {
  const isInstance = (value: unknown): value is string => typeof value === 'string' && value.length === 1;
  const convert = (value: unknown): string => {
    if (isInstance(value)) return value;
    if (typeof value === 'number') return String.fromCharCode(toIndex(value, 0x10000));
    throw new Fault('a character must be a string of length 1');
  };
  return {
    statics: {
      'isDigit(character)': (character) => /\p{Nd}/u.test(convert(character)),
      'isLetter(character)': (character) => /\p{L}/u.test(convert(character)),
      'isLetterOrDigit(character)': (character) => /[\p{L}\p{Nd}]/u.test(convert(character)),
      'isUpperCase(character)': (character) => /\p{Uppercase}/u.test(convert(character)),
      'isLowerCase(character)': (character) => /\p{Lowercase}/u.test(convert(character)),
      'isWhitespace(character)': (character) => isWhitespace(convert(character)),
      'toUpperCase(character)': (character) => convert(character).toUpperCase(),
      'toLowerCase(character)': (character) => convert(character).toLowerCase(),
      'toString(character)': convert,
      'valueOf(character)': convert,
    },
    isInstance,
    convert,
  };
}

function stringType(): TypeDescription {
  return {
    statics: {
      'new()': () => '',
      'new(text)': (text) => toText(text),
      'valueOf(value)': (value) => stringOf(value),
      'format(pattern, ...args)': (pattern, ...args) => format(toText(pattern), spread(args)),
      'join(separator, ...items)': (separator, ...items) =>
        joinWithinLimit(spread(items), toText(separator), stringOf),
    },
    isInstance: (value) => typeof value === 'string',
    convert: toText,
  };
}

function listType(): TypeDescription {
  return {
    statics: {
      'new()': () => [],
      'new(itemsOrCapacity)': (source) => (isNumeric(source) ? [] : toElements(source)),
      'of(...items)': (...items) => items,
      'copyOf(items)': toElements,
    },
    isInstance: Array.isArray,
  };
}

function setType(): TypeDescription {
  return {
    statics: {
      'new()': () => new Set(),
      'new(itemsOrCapacity)': (source) => setOf(isNumeric(source) ? [] : toElements(source)),
      'of(...items)': (...items) => setOf(items),
      'copyOf(items)': (items) => setOf(toElements(items)),
    },
    isInstance: isSet,
  };
}

function mapType(): TypeDescription {
  const copyOf = (source: unknown): unknown => asMap(new Map()).copyWith(asMap(toMap(source)).entries());
  return {
    statics: {
      'new()': () => new Map(),
      'new(mapOrCapacity)': (source) => (isNumeric(source) ? new Map() : copyOf(source)),
      'of(...keysAndValues)': (...items) => {
        if (items.length % 2 !== 0) throw new Fault('a key has no value');
        return new Map(
          Array.from({ length: items.length / 2 }, (_, at) => [items[2 * at], items[2 * at + 1]]),
        );
      },
      'copyOf(map)': copyOf,
    },
    isInstance: isMapLike,
  };
}

function collectionsType(): TypeDescription {
  const extreme = (items: unknown, sign: number): unknown => {
    const elements = toElements(items);
    if (elements.length === 0) throw new Fault('the collection is empty');
    return elements.reduce((best, item) => (compare(item, best) * sign > 0 ? item : best));
  };
  const list = (items: unknown): unknown[] => {
    if (Array.isArray(items)) return items;
    throw new Fault('only a list can be put in order');
  };
  return {
    statics: {
      'emptyList()': () => [],
      'emptySet()': () => new Set(),
      'emptyMap()': () => new Map(),
      'singletonList(item)': (item) => [item],
      'singleton(item)': (item) => new Set([item]),
      'singletonMap(key, value)': (key, value) => new Map([[key, value]]),
      'nCopies(count, item)': (count, item) => {
        checkElementCount(toInteger(count));
        return Array.from({ length: toIndex(count, Infinity) }, () => item);
      },
      'min(items)': (items) => extreme(items, -1),
      'max(items)': (items) => extreme(items, 1),
      'frequency(items, item)': (items, wanted) =>
        toElements(items).filter((item) => areEqual(item, wanted)).length,
      'sort(list)': (items) => void list(items).sort(compare),
      'reverse(list)': (items) => void list(items).reverse(),
    },
  };
}

function objectsType(): TypeDescription {
  return {
    statics: {
      'equals(a, b)': (a, b) => areEqual(a, b),
      'isNull(value)': (value) => value === null,
      'nonNull(value)': (value) => value !== null,
      'toString(value)': (value) => stringOf(value),
      'toString(value, fallback)': (value, fallback) => (value === null ? fallback : stringOf(value)),
      'requireNonNullElse(value, fallback)': (value, fallback) => value ?? fallback,
    },
  };
}

function setOf(items: readonly unknown[]): Set<unknown> {
  const set = new Set();
  addNew(set, items);
  return set;
}
