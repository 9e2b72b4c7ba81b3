import { readPath } from '../../../conversion/property-access.js';
import {
  PropertyPathError,
  formatPropertyPath,
  parsePropertyPath,
} from '../../../conversion/property-path.js';
import type { Errors, ObjectError } from '../../../conversion/validation.js';
import { type Attributes, BINDING_RESULT } from './model.js';
import { elementsOf, valueText } from './value-text.js';

/** What a form needs to show one field. */
export interface FormField {
  /** The path without the attribute: `address.city` for `owner.address.city`. */
  readonly name: string;
  /** The name as an HTML id: `address-city`. */
  readonly id: string;
  /** What the user typed if it was rejected, or else the field's value. Empty if there is none. */
  readonly value: string;
  /** In the locale of the request. */
  readonly errors: readonly string[];
  readonly invalid: boolean;
  /** Whether the field is or holds this value: for `selected` and `checked`. */
  has(option: unknown): boolean;
}

type Translate = (error: ObjectError) => string;

export function formField(model: Attributes, path: string, translate: Translate): FormField {
  const [attribute, written] = split(path);
  if (written === '')
    throw new Error(`'${path}' is not a field. Put the model's attribute before it, as in 'owner.city'.`);
  const name = formatPropertyPath(parsePropertyPath(written));
  const found = errorsIn(model, attribute)?.getFieldErrors(name) ?? [];
  const value = found.length > 0 ? found[0]!.rejectedValue : valueAt(model[attribute], name);
  const texts = elementsOf(value).flatMap((element) => valueText(element) ?? []);
  return {
    name,
    id: name.replace(/[^\p{L}\p{N}_-]+/gu, '-').replace(/^-|-$/g, ''),
    value: texts.join(','),
    errors: found.map(translate),
    invalid: found.length > 0,
    has: (option) => texts.some((text) => text === valueText(option)),
  };
}

/** For `owner` the errors of the whole, for `owner.city` those of a field, and for `owner.*` all. */
export function formErrors(model: Attributes, path: string, translate: Translate): string[] {
  const [attribute, field] = split(path);
  const errors = errorsIn(model, attribute);
  if (!errors) return [];
  if (field === '') return errors.getGlobalErrors().map(translate);
  return (field === '*' ? errors.getAllErrors() : errors.getFieldErrors(field)).map(translate);
}

function split(path: string): [attribute: string, field: string] {
  const [, attribute = '', field = ''] = /^([^.[]*)\.?(.*)$/s.exec(path)!;
  return [attribute, field];
}

function errorsIn(model: Attributes, attribute: string): Errors | undefined {
  return model[BINDING_RESULT + attribute] as Errors | undefined;
}

/** An empty form has no object, or no address yet for `address.city`. */
function valueAt(target: unknown, field: string): unknown {
  try {
    return readPath(target, parsePropertyPath(field));
  } catch (error) {
    if (error instanceof PropertyPathError) return undefined;
    throw error;
  }
}
