import { didYouMean, listOf } from '../../../diagnostics/suggest.js';

const LIMITS = ['timeout', 'idleTimeout', 'maxResponseSize'];
const OF_ANY_CALL = ['variables', 'query', 'headers', 'signal', ...LIMITS];
const READINGS: readonly unknown[] = ['json', 'text', 'bytes', undefined];

export const OPTIONS = {
  client: ['baseUrl', 'headers', 'maxRedirects', 'converters', 'interceptors', ...LIMITS],
  request: [...OF_ANY_CALL, 'as'],
  exchange: [...OF_ANY_CALL, 'as', 'body', 'tolerate'],
  stream: [...OF_ANY_CALL, 'method', 'body'],
} as const;

/** JavaScript has no compiler to find the option of another library, such as `params`, which would do nothing. */
export function checkOptions(subject: string, given: object, known: readonly string[]): void {
  for (const [name, value] of Object.entries(given)) {
    if (value !== undefined && !known.includes(name))
      throw new TypeError(
        `${subject} has no option '${name}'. ${didYouMean(name, known, `It has ${listOf(known)}.`)}`,
      );
    if (name === 'as' && !READINGS.includes(value))
      throw new TypeError(
        `${subject} cannot read a body as '${String(value)}'. Use 'json', 'text' or 'bytes'.`,
      );
  }
}
