import { isMap, isSet } from '../../../conversion/values.js';
import type { MultipartFile } from '../multipart/multipart-file.js';
import {
  type Bind,
  Binding,
  FAILED,
  type Fault,
  MAX_DEPTH,
  MAX_FAULTS,
  placeOf,
  valueAt,
} from './binding.js';
import { type Bound, type Check, runSchemas, runValidators, validatorsIn } from './checks.js';
import { dataBinder } from './data.js';
import { ArgumentErrors } from './field-errors.js';
import { FormReader, MAX_FIELDS } from './form-reader.js';
import { Converted, FormNode, type FormValue, isBlank, keysIn } from './form-tree.js';
import { instanceOpener } from './instances.js';
import { revive } from './revive.js';
import type { Shape } from './shape.js';
import { WebDataBinder } from './web-data-binder.js';

export type { Bound };

export interface BindOptions {
  readonly name: string;
  readonly checks: readonly Check[];
  /** The object to bind onto. */
  readonly target?: object | undefined;
  /** Calls the `@InitBinder` methods. */
  readonly customise?: ((binder: WebDataBinder) => unknown) | undefined;
}

/** In all the names of a form together. Each step of a name may become an object. */
const MAX_STEPS = 50_000;

type FormFields = Iterable<readonly [string, string | MultipartFile]>;

/** One argument of one request, on its way. */
interface Job {
  readonly options: BindOptions;
  readonly settings: WebDataBinder;
  readonly target: unknown;
  /** Has the faults that are found before any schema runs. */
  readonly reading: Binding;
}

export function createBinder(shape: Shape, classes: readonly unknown[]): Binder {
  return new Binder(shape, classes);
}

/** Binds requests to one declared type. Bad input is recorded, never thrown. */
export class Binder {
  readonly #shape: Shape;
  readonly #classes: readonly unknown[];
  readonly #bind: Bind;
  readonly #open: (data: unknown) => unknown;

  constructor(shape: Shape, classes: readonly unknown[]) {
    this.#shape = shape;
    this.#classes = classes;
    this.#bind = dataBinder(shape, classes);
    this.#open = instanceOpener(shape, classes);
  }

  bindData(body: unknown, options: BindOptions): Bound | Promise<Bound> {
    const data = this.#open(body);
    const { name, checks, target, customise } = options;
    if (checks.length > 0 || target || customise) return this.#bindCheckedData(data, options);
    const binding = new Binding(false);
    const value = this.#bind(data, binding);
    if (binding.pending.length === 0) return this.#bound(value, name, binding.faults);
    return Promise.all(binding.pending).then(() => this.#bound(value, name, binding.faults));
  }

  async bindForm(fields: FormFields, options: BindOptions): Promise<Bound> {
    const job = await this.#begin(options);
    const form = await formOf(fields, job);
    const firstSchema = options.checks.find((check) => check.kind === 'schema');
    const reader = new FormReader(this.#shape, job.reading, firstSchema?.speaksJson ?? false);
    return this.#finish(reader.read(form, job.target), job, reader.texts);
  }

  async #bindCheckedData(data: unknown, options: BindOptions): Promise<Bound> {
    const job = await this.#begin(options);
    // Schemas recurse as deep as the data goes.
    if (!isDeeperThan(data, MAX_DEPTH)) return this.#finish(job.settings.pruned(data), job);
    job.reading.tooDeep();
    return this.#finish(FAILED, job);
  }

  async #begin(options: BindOptions): Promise<Job> {
    const settings = new WebDataBinder(options.name);
    const target = options.target && revive(options.target, this.#shape, this.#classes);
    const reading = new Binding(target !== undefined);
    if (options.customise) {
      await options.customise(settings);
      reading.isBarred = (keys) => settings.bars(keys);
    }
    return { options, settings, target, reading };
  }

  /** `texts` is what was typed, if the data is a form's. */
  async #finish(data: unknown, job: Job, texts?: ReadonlyMap<string, unknown>): Promise<Bound> {
    const { options, settings, target, reading } = job;
    if (data === FAILED) return this.#bound(target, options.name, reading.faults);
    const lacking = lackingFields(data, job);
    const verdict = await runSchemas(data, options.checks, texts !== undefined);

    const binding = new Binding(reading.updates);
    binding.implied = reading.implied;
    binding.isBarred = reading.isBarred;
    const value = this.#bind(verdict.value, binding, target);
    if (binding.pending.length > 0) await Promise.all(binding.pending);

    // Data that a schema has refused lacks its defaults and transforms, so its faults in binding mean nothing.
    const faults = eachPlaceOnce([reading.faults, lacking, verdict.faults ?? binding.faults]).map((fault) =>
      texts?.has(placeOf(fault.keys)) ? { ...fault, value: texts.get(placeOf(fault.keys)) } : fault,
    );
    const bound = this.#bound(value === FAILED ? target : value, options.name, faults);
    const validators = [...validatorsIn(options.checks), ...settings.validators];
    if (validators.length > 0) await runValidators(validators, bound.errors);
    return bound;
  }

  #bound(outcome: unknown, name: string, faults: readonly Fault[]): Bound {
    const value = outcome === FAILED ? undefined : outcome;
    const errors = new ArgumentErrors(value, name);
    for (const fault of faults) errors.addFault(fault, this.#shape);
    return { value, errors };
  }
}

async function formOf(fields: FormFields, { options, settings, reading }: Job): Promise<FormNode> {
  const form = new FormNode();
  let count = 0;
  let steps = 0;
  for (const [name, value] of fields) {
    const keys = keysIn(name);
    steps += keys.length;
    if (++count > MAX_FIELDS || steps > MAX_STEPS) {
      reading.fail('invalidPath', 'has too many fields', undefined);
      return new FormNode();
    }
    const marked = name.startsWith('_') ? keysIn(name.slice(1)) : [];
    if (marked.length > 0 && settings.permits(marked)) form.mark(marked);
    if (keys.length === 0 || (options.customise && !settings.permits(keys))) continue;
    const convert = options.customise && settings.converterFor(keys);
    form.add(keys, convert ? await converted(value, convert) : value, name.endsWith('[]'));
  }
  return form;
}

async function converted(value: FormValue, convert: (text: string) => unknown): Promise<FormValue> {
  if (typeof value !== 'string' || isBlank(value)) return value;
  try {
    return new Converted(value, (await convert(value)) ?? FAILED);
  } catch {
    return new Converted(value, FAILED);
  }
}

function lackingFields(data: unknown, { settings, reading }: Job): Fault[] {
  return settings.required.flatMap((field): Fault[] => {
    const keys = keysIn(field).map((key) => (/^\d+$/.test(key) ? Number(key) : key));
    const value = reading.implied?.has(placeOf(keys)) ? undefined : valueAt(data, keys);
    const isEmpty = typeof value === 'string' ? isBlank(value) : Array.isArray(value) && value.length === 0;
    if (value !== undefined && value !== null && !isEmpty) return [];
    return [{ keys, code: 'required', message: 'is required', followsName: true, value }];
  });
}

/** A place that one stage has blamed is left alone by the later ones, with all that lies under it. */
function eachPlaceOnce(stages: readonly (readonly Fault[])[]): Fault[] {
  const faults: Fault[] = [];
  for (const stage of stages) {
    const blamed = faults.map(({ keys }) => placeOf(keys));
    faults.push(...stage.filter(({ keys }) => !blamed.some((place) => placeOf(keys).startsWith(place))));
  }
  return faults.slice(0, MAX_FAULTS);
}

function isDeeperThan(data: unknown, depth: number): boolean {
  if (typeof data !== 'object' || data === null) return false;
  const items = isMap(data) || isSet(data) ? [...data.values()] : Object.values(data);
  return items.some((item) => depth === 0 || isDeeperThan(item, depth - 1));
}
