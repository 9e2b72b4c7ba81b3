import { types } from 'node:util';
import type { Row } from './drivers/driver.js';
import { InvalidDataAccessApiUsageError } from './errors.js';
import { usage } from './sql/parse-statement.js';

export type RowMapper<Value> = (row: Row, index: number) => Value;

/** A function, or as in Spring an object with `mapRow`. */
export type RowMapping<Value> = RowMapper<Value> | { mapRow: RowMapper<Value> };

/** What the only column is wanted as, where Spring takes `Integer.class` or `String.class`. */
export type ColumnType =
  NumberConstructor | BigIntConstructor | StringConstructor | BooleanConstructor | DateConstructor;

export type ValueOf<Type extends ColumnType> = Type extends DateConstructor ? Date : ReturnType<Type>;

/** Each gives undefined for a value that it cannot convert whole. */
const CONVERSIONS = new Map<unknown, (value: unknown) => unknown>([
  [Number, (value) => (isNumeric(value) && !isBeyondNumbers(value) ? Number(value) : undefined)],
  [BigInt, (value) => (/^-?\d+$/.test(textOf(value)) ? BigInt(textOf(value)) : undefined)],
  [String, textOf],
  [
    Boolean,
    (value) => (typeof value === 'boolean' ? value : isNumeric(value) ? Number(value) !== 0 : undefined),
  ],
  [Date, (value) => (types.isDate(value) ? value : dateIn(textOf(value)))],
]);

/** Spring takes the mapper and the parameters in either order. */
export function sorted(
  [first, second, ...surplus]: readonly unknown[],
  sql: string,
): {
  parameters?: object;
  mapper?: RowMapper<unknown>;
} {
  const [parameters, mapping] = isMapping(first) ? [second, first] : [first, second];
  if (surplus.length > 0 || (mapping !== undefined && !isMapping(mapping)))
    throw new InvalidDataAccessApiUsageError(
      'A row mapper must be a function. Give all parameters in one array or object.',
    );
  return { parameters: parameters as object | undefined, mapper: mapping && mapperOf(mapping, sql) };
}

function isMapping(value: unknown): value is RowMapping<unknown> {
  return typeof value === 'function' || typeof (value as { mapRow?: unknown } | null)?.mapRow === 'function';
}

function mapperOf(mapping: RowMapping<unknown>, sql: string): RowMapper<unknown> {
  if (typeof mapping !== 'function') return (row, index) => mapping.mapRow(row, index);
  const convert = CONVERSIONS.get(mapping);
  if (!convert) return mapping;
  return (row) => {
    const values = Object.values(row);
    if (values.length !== 1) throw usage(`One column was expected, but there are ${values.length}.`, sql);
    const value = values[0] === null ? null : convert(values[0]);
    if (value === undefined) throw usage(`The value of the column does not fit in a ${mapping.name}.`, sql);
    return value;
  };
}

function textOf(value: unknown): string {
  if (types.isDate(value)) return value.toISOString();
  return typeof value === 'object' && !Buffer.isBuffer(value) ? JSON.stringify(value) : String(value);
}

function isNumeric(value: unknown): boolean {
  return typeof value === 'number' || /^-?\d+(?:\.\d+)?$/.test(textOf(value));
}

function isBeyondNumbers(value: unknown): boolean {
  return typeof value !== 'number' && Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER;
}

/** SQLite's own timestamps are in UTC, and do not say so. */
function dateIn(text: string): Date | undefined {
  const date = new Date(text.replace(/^(\S+) ([\d:.]+)$/, '$1T$2Z'));
  return /^\d{4}-/.test(text) && !Number.isNaN(date.getTime()) ? date : undefined;
}
