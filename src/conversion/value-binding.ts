import { types } from 'node:util';
import type { BoundField } from './bound-field.js';
import { ConversionError, convert } from './convert.js';
import { mismatch } from './describe-target.js';
import type { ErrorCollector } from './error-collector.js';
import { dottedPath, type FieldFilter } from './field-filter.js';
import { parsePropertyPath, PropertyPathError } from './property-path.js';
import { isMap, isObject, isPlainObject } from './values.js';

const MAX_DEPTH = 32;
const NEVER_NULL: readonly unknown[] = ['number', 'integer', 'bigint', 'boolean', 'duration', 'data-size'];

/** One call of `DataBinder.bind`. The values come from outside, so a bad one is recorded, never thrown. */
export class ValueBinding {
  /** What async setters returned. None of these rejects. */
  readonly pending: Promise<unknown>[] = [];
  readonly #errors: ErrorCollector<unknown>;
  readonly #filter: FieldFilter;
  /** The required fields as they were named, by dotted path. */
  readonly #required: ReadonlyMap<string, string>;
  readonly #supplied = new Set<string>();

  constructor(errors: ErrorCollector<unknown>, filter: FieldFilter, required: readonly string[]) {
    this.#errors = errors;
    this.#filter = filter;
    this.#required = new Map(required.map((field) => [dottedPath(field), field]));
  }

  run(root: BoundField, values: Iterable<readonly [string, unknown]>): void {
    for (const [path, value] of values) this.#bindBelow(root, namesIn(path), value);
    for (const [dotted, field] of this.#required) {
      if (!this.#supplied.has(dotted))
        this.#errors.failBinding(field, 'required', `${field} is required`, '');
    }
  }

  #bindBelow(owner: BoundField, [name, ...rest]: readonly string[], value: unknown): void {
    if (name === undefined || value === undefined) return;
    let field: BoundField | undefined;
    try {
      field = owner.child(name);
      if (!field) return;
      if (field.steps.length > MAX_DEPTH)
        throw new PropertyPathError(
          `values are nested more than ${MAX_DEPTH} deep`,
          'Nest them less deeply.',
        );
      if (rest.length > 0) this.#bindBelow(field, rest, value);
      else this.#bind(field, value);
    } catch (error) {
      this.#fail((field ?? owner).path || name, error, value);
    }
  }

  /** Nested values are bound one by one, so that the filter sees each and each can fail alone. */
  #bind(field: BoundField, value: unknown): void {
    if (hasEntries(value) && field.keyedTarget) {
      const entries = isMap(value) ? [...value] : Object.entries(value);
      for (const [name, part] of entries) this.#bindBelow(field, [String(name)], part);
    } else if (Array.isArray(value) && value.some(isNested) && field.listTarget) {
      this.#bindItems(field, value);
    } else {
      this.#assign(field, value);
    }
  }

  #bindItems(field: BoundField, items: readonly unknown[]): void {
    const present = field.read();
    if (Array.isArray(present) && present.length > items.length && this.#filter.permits(field.dottedPath))
      field.write(present.slice(0, items.length));
    items.forEach((item, index) => this.#bindBelow(field, [String(index)], item));
  }

  #assign(field: BoundField, value: unknown): void {
    const dotted = field.dottedPath;
    if (!this.#filter.permits(dotted)) return;
    if (!isBlank(value)) this.#markSupplied(dotted);
    else if (this.#required.has(dotted)) return;

    const outcome = field.write(convertInput(value, field));
    if (types.isPromise(outcome))
      this.pending.push(outcome.catch((error) => this.#fail(field.path, error, value)));
  }

  #markSupplied(dotted: string): void {
    for (const required of this.#required.keys()) {
      if (dotted === required || dotted.startsWith(`${required}.`)) this.#supplied.add(required);
    }
  }

  #fail(path: string, error: unknown, value: unknown): void {
    if (error instanceof ConversionError)
      this.#errors.failBinding(path, 'typeMismatch', `${path}${error.at} must be ${error.expected}`, value);
    else if (error instanceof PropertyPathError)
      this.#errors.failBinding(path, 'invalidPath', error.reason, value);
    else
      this.#errors.failBinding(
        path,
        'methodInvocation',
        types.isNativeError(error) ? error.message : String(error),
        value,
      );
  }
}

function convertInput(value: unknown, field: BoundField): unknown {
  const { target, listTarget } = field;
  const input = Array.isArray(value) && value.length === 1 && !listTarget ? (value[0] as unknown) : value;
  // What is still nested here has no fields or elements to go to.
  if ([input].flat().some(isNested) || (Array.isArray(input) && target && !listTarget))
    throw mismatch(target ?? 'string');
  if (!target) return input;
  if (input === null && !target.nullable && NEVER_NULL.includes(target.kind)) throw mismatch(target);

  const converted = convert(input, target);
  // Lines of key=value would set keys behind the filter's back.
  if (hasEntries(converted)) throw mismatch(target);
  return converted;
}

/** A malformed path names no field, and is passed over like any other unknown name. */
function namesIn(path: string): string[] {
  try {
    const steps = parsePropertyPath(path.replace(/\[\]$/, ''));
    return steps.map((step) => (step.kind === 'property' ? step.name : step.key));
  } catch {
    return [];
  }
}

function hasEntries(value: unknown): value is Record<string, unknown> | Map<unknown, unknown> {
  return isPlainObject(value) || isMap(value);
}

function isNested(value: unknown): boolean {
  return hasEntries(value) || Array.isArray(value);
}

function isBlank(value: unknown): boolean {
  if (Array.isArray(value)) return value.every((item) => !isObject(item) && isBlank(item));
  return value === null || value === undefined || (typeof value === 'string' && value.trim() === '');
}
