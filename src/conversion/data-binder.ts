import { BoundField } from './bound-field.js';
import { ErrorCollector } from './error-collector.js';
import { FieldFilter } from './field-filter.js';
import { declaredTarget } from './field-types.js';
import type { ObjectTarget } from './target.js';
import type { BindingResult, Validator } from './validation.js';
import { ValueBinding } from './value-binding.js';

export interface DataBinderOptions {
  /**
   * The types of fields, by path: `{ age: 'integer', 'items[*].price': 'number' }`. Any other field takes the
   * type of the value that it has.
   */
  readonly types?: Readonly<Record<string, string>>;
  /** @internal The type of the object as its source declares it. Only the fields in it are bound. */
  readonly declaredType?: ObjectTarget;
}

type Values = Readonly<Record<string, unknown>> | Iterable<readonly [string, unknown]>;

/**
 * Sets the fields of an object from values such as request parameters, and collects what went wrong.
 *
 * ```ts
 * const binder = new DataBinder(new User(), 'user', { types: { age: 'integer' } });
 * binder.setAllowedFields('name', 'age', 'address.*');
 * binder.bind(new URLSearchParams('name=Ada&age=old'));
 * const result = await binder.validate();
 * result.getFieldError('age')?.code; // 'typeMismatch'
 * ```
 */
export class DataBinder<Bound extends object = object> {
  readonly #root: BoundField;
  readonly #errors: ErrorCollector<Bound>;
  readonly #filter = new FieldFilter();
  readonly #validators: Validator<Bound>[] = [];
  readonly #pendingWrites: Promise<unknown>[] = [];
  #required: readonly string[] = [];

  constructor(target: Bound, objectName: string = 'target', options: DataBinderOptions = {}) {
    const { types = {}, declaredType } = options;
    const root = { object: target, isFullyDeclared: declaredType !== undefined };
    this.#root = new BoundField(root, declaredType ?? declaredTarget(types));
    this.#errors = new ErrorCollector(target, objectName);
  }

  /** Binds only these fields and what lies under them. `*` stands for any text. */
  setAllowedFields(...patterns: string[]): void {
    this.#filter.allow(patterns);
  }

  /** Never binds these fields or what lies under them, in any letter case. `*` stands for any text. */
  setDisallowedFields(...patterns: string[]): void {
    this.#filter.disallow(patterns);
  }

  /** Makes it an error, with the code `required`, if `bind` gets no value or a blank one for these fields. */
  setRequiredFields(...fields: string[]): void {
    this.#required = fields;
  }

  addValidators(...validators: Validator<Bound>[]): void {
    this.#validators.push(...validators);
  }

  /** Takes paths such as `address.city` and `tags[0]`, nested objects, a Map, URLSearchParams or FormData. */
  bind(values: Values): void {
    const binding = new ValueBinding(this.#errors, this.#filter, this.#required);
    binding.run(this.#root, entriesOf(values));
    this.#pendingWrites.push(...binding.pending);
  }

  /** Waits for async setters, then runs the validators one after the other. */
  async validate(): Promise<BindingResult<Bound>> {
    await Promise.all(this.#pendingWrites.splice(0));
    const target = this.#errors.getTarget();
    for (const validator of this.#validators) {
      if (validator.supports?.(target) !== false) await validator.validate(target, this.#errors);
    }
    return this.#errors;
  }

  getBindingResult(): BindingResult<Bound> {
    return this.#errors;
  }
}

function entriesOf(values: Values): [string, unknown][] {
  // A request body may be any JSON, whatever its type says. One that is no object names no field.
  if (typeof values !== 'object' || values === null) return [];
  if (!(Symbol.iterator in values)) return Object.entries(values);
  return joinRepeated([...values].filter((pair) => Array.isArray(pair) && typeof pair[0] === 'string'));
}

/** A name that comes more than once, as in `tag=a&tag=b`, stands for a list. */
function joinRepeated(pairs: Iterable<readonly [string, unknown]>): [string, unknown][] {
  const lists = new Map<string, unknown[]>();
  for (const [name, value] of pairs) {
    if (!lists.has(name)) lists.set(name, []);
    lists.get(name)!.push(value);
  }
  return Array.from(lists, ([name, list]) => [name, list.length === 1 ? list[0] : list]);
}
