import { inspect, types } from 'node:util';
import type { ConversionError } from '../conversion/conversion-error.js';
import type { Finding } from '../diagnostics/problem.js';
import type { Site } from '../planning/plan.js';
import { BeansError } from '../diagnostics/errors.js';
import { maskSecrets } from '../diagnostics/secrets.js';

/** What user code threw, in one line and with secrets masked. The whole error stays in `cause`. */
export function describeThrown(thrown: unknown, secrets: Iterable<string>): string {
  return maskSecrets(textOf(thrown), secrets).split('\n', 1)[0]!;
}

/** The value is never quoted: at run time there is no telling whether it is a secret. */
export function conversionFailure(error: ConversionError, value: unknown, { what, position }: Site): Finding {
  return {
    code: typeof value === 'object' && error.at === '' ? 'type-mismatch' : 'invalid-value',
    message: `is given a value for ${what}${error.at && ` at ${error.at}`} that is not ${error.expected}`,
    remedy: error.remedy,
    position,
  };
}

/** One from another realm is no `instanceof Error`, and one from the module loader's thread is not native. */
export function isError(thrown: unknown): thrown is Error {
  return types.isNativeError(thrown) || thrown instanceof Error;
}

function textOf(thrown: unknown): string {
  if (thrown instanceof BeansError) return thrown.problems[0]!.message;
  if (typeof thrown === 'string') return thrown;
  if (!isError(thrown)) return inspect(thrown, { depth: 1, breakLength: Infinity });
  // A refused connection is an AggregateError with no message of its own.
  const [first] = (thrown as { errors?: unknown[] }).errors ?? [];
  return thrown.message || (first === undefined ? thrown.name : textOf(first));
}
