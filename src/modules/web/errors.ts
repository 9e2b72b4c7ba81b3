import { STATUS_CODES } from 'node:http';
import type { BindingResult } from '../../conversion/validation.js';

const MAX_CAUSES = 10;

export type HeaderValues = Readonly<Record<string, string | number | readonly string[] | undefined>>;

export interface ResponseStatusOptions {
  readonly cause?: unknown;
  readonly headers?: HeaderValues;
  /** Further members of the problem details, which may also replace `type` and `title`. */
  readonly properties?: Readonly<Record<string, unknown>>;
}

/**
 * Answers a request with a status and problem details. The client sees `detail`, and never the cause.
 *
 * ```ts
 * throw new ResponseStatusError(404, `There is no pet ${id}.`);
 * ```
 */
export class ResponseStatusError extends Error {
  override name = 'ResponseStatusError';
  readonly status: number;
  readonly detail: string | undefined;
  readonly headers: HeaderValues;
  readonly properties: Readonly<Record<string, unknown>>;

  constructor(status: number, detail?: string, options: ResponseStatusOptions = {}) {
    super(detail ?? STATUS_CODES[status], 'cause' in options ? { cause: options.cause } : undefined);
    if (!Number.isInteger(status) || status < 300 || status > 599)
      throw new RangeError(`An error cannot have the status ${status}. Give one from 300 to 599.`);
    this.status = status;
    this.detail = detail;
    this.headers = options.headers ?? {};
    this.properties = options.properties ?? {};
  }
}

/** An argument did not bind or is not valid, and its handler takes no `BindingResult` to deal with that. */
export class BindError extends ResponseStatusError {
  override name = 'BindError';
  readonly bindingResult: BindingResult<unknown>;

  constructor(bindingResult: BindingResult<unknown>) {
    super(400, 'The request has invalid values.');
    this.bindingResult = bindingResult;
  }
}

/** @internal What was thrown, then its cause, and so on. */
export function causesOf(thrown: unknown): unknown[] {
  const chain = [thrown];
  while (chain.length < MAX_CAUSES) {
    const cause = (chain.at(-1) as Error | undefined)?.cause;
    if (cause === undefined) break;
    chain.push(cause);
  }
  return chain;
}
