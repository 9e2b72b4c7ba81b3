import type { Fault, Key } from './binding.js';
import { MAX_FAULTS, valueAt } from './binding.js';
import type { SchemaCheck } from './checks.js';

/** See https://standardschema.dev. */
export interface StandardSchema {
  readonly '~standard': { validate(value: unknown): Result | Promise<Result> };
}

interface Result {
  readonly value?: unknown;
  readonly issues?: readonly Issue[];
}

/** The standard has only the message and the path. The rest is zod's and valibot's. */
interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: unknown })[];
  readonly [detail: string]: unknown;
}

const LIMITS = ['minimum', 'maximum', 'divisor', 'values', 'requirement', 'prefix', 'suffix', 'includes'];
const WRONG_TYPE: readonly unknown[] = ['invalid_type', 'invalid_value', 'invalid_union'];

export function standardSchemaCheck(schema: StandardSchema): SchemaCheck {
  return {
    kind: 'schema',
    speaksJson: false,
    async run(data) {
      const { value, issues } = await schema['~standard'].validate(data);
      return issues
        ? { faults: issues.slice(0, MAX_FAULTS).map((issue) => faultOf(issue, data)) }
        : { value };
    },
  };
}

function faultOf(issue: Issue, data: unknown): Fault {
  const keys = Array.from(issue.path ?? [], (step) => keyOf(typeof step === 'object' ? step.key : step));
  const value = valueAt(data, keys);
  const isMissing = value === undefined && (WRONG_TYPE.includes(issue.code) || issue.kind === 'schema');
  const limit = LIMITS.map((name) => issue[name]).find((each) => each !== undefined) ?? issue.expected;
  return {
    keys,
    code: isMissing ? 'required' : (textOf(issue.code) ?? textOf(issue.type) ?? 'invalid'),
    variant: isMissing ? undefined : (textOf(issue.format) ?? textOf(issue.origin)),
    message: issue.message,
    value,
    limits: limit === undefined || limit === null || typeof limit === 'function' ? [] : [limitOf(limit)],
  };
}

export function limitOf(limit: unknown): unknown {
  return Array.isArray(limit) ? limit.map(String).join(', ') : limit;
}

function keyOf(key: unknown): Key {
  return typeof key === 'number' ? key : String(key);
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}
