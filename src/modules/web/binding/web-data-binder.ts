import { dottedPath, FieldFilter } from '../../../conversion/field-filter.js';
import type { Validator } from '../../../conversion/validation.js';
import { hasTag, isCollection, isMap } from '../../../conversion/values.js';
import { FAILED, type Key } from './binding.js';

type Converter = (text: string) => unknown;

/**
 * Says how one argument of one request is bound. An `@InitBinder` method gets it beforehand.
 *
 * ```ts
 * @InitBinder('owner')
 * restrict(binder: WebDataBinder) {
 *   binder.setDisallowedFields('id', '*.id');
 * }
 * ```
 */
export class WebDataBinder {
  /** @internal */
  readonly validators: Validator<unknown>[] = [];
  /** @internal */
  required: readonly string[] = [];
  readonly #objectName: string;
  readonly #filter = new FieldFilter();
  readonly #converters: [FieldFilter, Converter][] = [];
  #allowed: readonly string[] = [];
  #disallowed: readonly string[] = [];

  constructor(objectName: string) {
    this.#objectName = objectName;
  }

  /** The name of the argument, which is also in the codes of its errors. */
  getObjectName(): string {
    return this.#objectName;
  }

  /** Binds only these fields and what lies under them. `*` stands for any text. */
  setAllowedFields(...patterns: string[]): void {
    this.#filter.allow((this.#allowed = patterns));
  }

  /** Never binds these fields or what lies under them, in any letter case. `*` stands for any text. */
  setDisallowedFields(...patterns: string[]): void {
    this.#filter.disallow((this.#disallowed = patterns));
  }

  /** Makes it an error, with the code `required`, if the request has no value or a blank one for these. */
  setRequiredFields(...fields: string[]): void {
    this.required = fields;
  }

  /** They run after those that the argument has of its own. */
  addValidators(...validators: Validator<never>[]): void {
    this.validators.push(...(validators as Validator<unknown>[]));
  }

  /**
   * Converts the text of a form's field, or of each item of a list, unless it is blank. It may be async. To
   * throw or to give nothing is a `typeMismatch`.
   *
   * ```ts
   * binder.registerConverter('type', (name) => petTypes.findByName(name));
   * ```
   */
  registerConverter(field: string, convert: (text: string) => unknown): void {
    const filter = new FieldFilter();
    filter.allow([field]);
    this.#converters.unshift([filter, convert]);
  }

  /** @internal */
  converterFor(keys: readonly Key[]): Converter | undefined {
    return this.#converters.find(([filter]) => filter.permits(keys.join('.')))?.[1];
  }

  /** @internal */
  permits(keys: readonly Key[]): boolean {
    return this.#filter.permits(keys.join('.'));
  }

  /** @internal Whether neither a place nor anything under it may be bound. */
  bars(keys: readonly Key[]): boolean {
    if (keys.length === 0 || this.permits(keys)) return false;
    const start = `${keys.join('.')}.`;
    return ![...this.#allowed, ...this.#disallowed].some((pattern) => dottedPath(pattern).startsWith(start));
  }

  /** @internal Data without what may not be bound. Its depth has been checked. */
  pruned(data: unknown, keys: readonly Key[] = []): unknown {
    if (this.#allowed.length + this.#disallowed.length === 0) return data;
    const isPermitted = keys.length === 0 || this.permits(keys);
    const entries = entriesOf(data);
    if (!entries) return isPermitted ? data : FAILED;

    const left = entries
      .map(([key, item]) => [key, this.pruned(item, [...keys, String(key)])] as const)
      .filter(([, item]) => item !== FAILED);
    if (left.length === 0 && !isPermitted) return FAILED;
    if (isCollection(data)) return left.map(([, item]) => item);
    return isMap(data) ? new Map(left) : Object.fromEntries(left);
  }
}

/** Undefined for a single value. A message converter may give more than JSON holds, and none of it may slip by. */
function entriesOf(data: unknown): [unknown, unknown][] | undefined {
  if (isCollection(data)) return [...data].map((item, index) => [index, item]);
  if (isMap(data)) return [...data];
  return hasTag(data, 'Object') ? Object.entries(data as object) : undefined;
}
