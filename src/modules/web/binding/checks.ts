import { types } from 'node:util';
import type { BindingResult, Validator } from '../../../conversion/validation.js';
import { isObject, isPlainObject } from '../../../conversion/values.js';
import type { Fault } from './binding.js';
import { ArgumentErrors } from './field-errors.js';
import { jsonSchemaCheck } from './json-schema.js';
import { type StandardSchema, standardSchemaCheck } from './standard-schema.js';

export interface Bound {
  readonly value: unknown;
  readonly errors: BindingResult<unknown>;
}

export type Check = SchemaCheck | { readonly kind: 'validator'; readonly validator: Validator<unknown> };

/** Looks at data before it is bound. */
export interface SchemaCheck {
  readonly kind: 'schema';
  /** Whether it knows only the types of JSON, and so wants a date as text. */
  readonly speaksJson: boolean;
  run(data: unknown, isText: boolean): Verdict | Promise<Verdict>;
}

interface Verdict {
  readonly value?: unknown;
  readonly faults?: readonly Fault[];
}

const JSON_SCHEMA_KEYWORDS =
  /^(?:\$schema|\$ref|type|properties|required|items|enum|const|(?:all|any|one)Of|not|if|pattern|format|m(?:in|ax)(?:imum|Length|Items))$/;

/** Prepares a Standard Schema, a JSON Schema or a Validator. */
export async function checkOf(source: unknown): Promise<Check> {
  if (isObject(source) && '~standard' in source) return standardSchemaCheck(source as StandardSchema);
  if (isObject(source) && typeof (source as Partial<Validator>).validate === 'function')
    return { kind: 'validator', validator: source as Validator<unknown> };
  if (isPlainObject(source) && Object.keys(source).some((key) => JSON_SCHEMA_KEYWORDS.test(key)))
    return jsonSchemaCheck(source);
  throw new TypeError(
    "What an argument is to be validated with is no Standard Schema, no JSON Schema and no Validator. Give a schema of zod or valibot, an object with a 'type', or a bean with a method validate(target, errors).",
  );
}

/** Checks an argument that is one value. What is wrong with it is a global error. */
export async function checkValue(value: unknown, name: string, checks: readonly Check[]): Promise<Bound> {
  const verdict = await runSchemas(value, checks, true);
  const errors = new ArgumentErrors(verdict.value, name);
  for (const fault of verdict.faults ?? []) errors.addFault(fault, [{ kind: 'any' }]);
  await runValidators(validatorsIn(checks), errors);
  return { value: verdict.value, errors };
}

/** Each schema gets the output of the one before. After a failure, the value is the last that was good. */
export async function runSchemas(data: unknown, checks: readonly Check[], isText: boolean): Promise<Verdict> {
  let value = data;
  for (const check of checks) {
    if (check.kind !== 'schema') continue;
    const verdict = await runSchema(check, value, isText);
    if (verdict.faults) return { value, faults: verdict.faults };
    value = verdict.value;
  }
  return { value };
}

async function runSchema(check: SchemaCheck, value: unknown, isText: boolean): Promise<Verdict> {
  try {
    return await check.run(value, isText);
  } catch (error) {
    // zod spreads its issues into a call, which some hundred thousand of them do not survive.
    if (!types.isNativeError(error) || !error.message.includes('call stack size')) throw error;
    const message = 'is too large to check';
    return { faults: [{ keys: [], code: 'invalidPath', message, followsName: true, value: undefined }] };
  }
}

export function validatorsIn(checks: readonly Check[]): Validator<unknown>[] {
  return checks.flatMap((check) => (check.kind === 'validator' ? [check.validator] : []));
}

export async function runValidators(
  validators: readonly Validator<unknown>[],
  errors: BindingResult<unknown>,
): Promise<void> {
  const target = errors.getTarget();
  if (target === undefined || target === null) return;
  const isIncomplete = errors.hasErrors();
  for (const validator of validators) {
    try {
      if (validator.supports?.(target) !== false) await validator.validate(target, errors);
    } catch (error) {
      // It trusts the declared type, and has tripped over a field that is known to be wrong.
      if (!(isIncomplete && types.isNativeError(error) && error.name === 'TypeError')) throw error;
    }
  }
}
