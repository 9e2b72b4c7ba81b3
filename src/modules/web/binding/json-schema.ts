import type { Ajv, ErrorObject, Options, ValidateFunction } from 'ajv';
import { lazyLibrary } from '../../../resources/libraries.js';
import { loadPeer } from '../../../resources/peers.js';
import { type Fault, type Key, MAX_FAULTS, ownValue, valueAt } from './binding.js';
import type { SchemaCheck } from './checks.js';
import { limitOf } from './standard-schema.js';

type Schema = Readonly<Record<string, unknown>>;
type AjvModule = { readonly default: new (options: Options) => Ajv };

const draft07 = lazyLibrary<AjvModule>('ajv');
const draft2020 = lazyLibrary<AjvModule>('ajv/dist/2020.js');
const LIMITS = ['limit', 'multipleOf', 'allowedValues', 'allowedValue', 'pattern', 'format', 'type'];

export async function jsonSchemaCheck(schema: Schema): Promise<SchemaCheck> {
  if (schema.$async) throw new Error("A JSON Schema cannot be '$async'. Remove that, and use a Validator.");
  const addFormats = usesFormats(schema)
    ? await loadPeer<(ajv: Ajv) => void>('ajv-formats', "A JSON Schema with a 'format'")
    : undefined;
  const compile = (coerceTypes: Options['coerceTypes']): ValidateFunction => {
    const { default: Compiler } = isDraft07(schema) ? draft07() : draft2020();
    const ajv = new Compiler({
      allErrors: true,
      useDefaults: true,
      ownProperties: true,
      logger: false,
      coerceTypes,
    });
    addFormats?.(ajv);
    try {
      return ajv.compile(schema);
    } catch (cause) {
      const remedy = "Correct it. It is read as draft 2020-12, unless its '$schema' names draft 07.";
      throw new Error(`The JSON Schema cannot be used: ${(cause as Error).message}. ${remedy}`, { cause });
    }
  };
  const exact = compile(false);
  let coercing: ValidateFunction | undefined;

  return {
    kind: 'schema',
    speaksJson: true,
    run(data, isText) {
      const validate = isText ? (coercing ??= compile('array')) : exact;
      // Coercion replaces a value in what holds it.
      const holder = { data };
      const attempt = (): ErrorObject[] => {
        const context = {
          instancePath: '',
          parentData: holder,
          parentDataProperty: 'data',
          dynamicAnchors: {},
        };
        return validate(holder.data, { ...context, rootData: holder }) ? [] : validate.errors!;
      };
      let errors = attempt();
      if (isText && dropBlanks(errors, holder.data)) errors = attempt();
      if (errors.length === 0) return { value: holder.data };
      return { faults: errors.slice(0, MAX_FAULTS).map((error) => faultOf(error, holder.data)) };
    },
  };
}

function isDraft07({ $schema }: Schema): boolean {
  return typeof $schema === 'string' && $schema.includes('draft-07');
}

function usesFormats(schema: unknown): boolean {
  if (typeof schema !== 'object' || schema === null) return false;
  return typeof ownValue(schema, 'format') === 'string' || Object.values(schema).some(usesFormats);
}

/** An empty input for a number or a date is no value, rather than a wrong one. */
function dropBlanks(errors: readonly ErrorObject[], data: unknown): boolean {
  const blanks = errors
    .filter(({ keyword }) => ['type', 'format', 'enum'].includes(keyword))
    .map(({ instancePath }) => keysOf(instancePath, data))
    .filter((keys) => typeof keys.at(-1) === 'string' && valueAt(data, keys) === '');
  for (const keys of blanks)
    (valueAt(data, keys.slice(0, -1)) as Record<Key, unknown>)[keys.at(-1)!] = undefined;
  return blanks.length > 0;
}

function faultOf(
  { instancePath, keyword, params, message = 'is not valid' }: ErrorObject,
  data: unknown,
): Fault {
  const details = params as Readonly<Record<string, unknown>>;
  const missing = details.missingProperty as string | undefined;
  const named =
    missing ?? ((details.additionalProperty ?? details.unevaluatedProperty) as string | undefined);
  const keys = [...keysOf(instancePath, data), ...(named === undefined ? [] : [named])];
  const limit = LIMITS.map((name) => details[name]).find((each) => each !== undefined);
  const wording = missing === undefined ? 'is not allowed' : 'is required';
  return {
    keys,
    code: missing === undefined ? keyword : 'required',
    variant: keyword === 'format' ? String(limit) : undefined,
    message: named === undefined ? message : wording,
    followsName: true,
    value: valueAt(data, keys),
    limits: limit === undefined ? [] : [limitOf(limit)],
  };
}

/** Only the data tells whether a step of a JSON Pointer is an index. */
function keysOf(pointer: string, data: unknown): Key[] {
  const keys: Key[] = [];
  for (const step of pointer.split('/').slice(1)) {
    const isIndex = Array.isArray(valueAt(data, keys));
    keys.push(isIndex ? Number(step) : step.replaceAll('~1', '/').replaceAll('~0', '~'));
  }
  return keys;
}
