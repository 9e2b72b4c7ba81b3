import { validateHeaderName } from 'node:http';
import { loadPeer } from '../../../resources/peers.js';
import { ResponseStatusError } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';
import { pathTest } from '../http/path-pattern.js';
import type { HttpSession } from '../sessions/session.js';

const SAFE_METHODS: ReadonlySet<string> = new Set(['GET', 'HEAD', 'OPTIONS', 'TRACE']);
/** What a page may send to any site without asking first. Browsers differ over lists of types, so any mention counts. */
const SIMPLE_TYPE = /application\/x-www-form-urlencoded|multipart\/form-data|text\/plain/i;

/** The attributes of `<mvc:csrf>`. */
export interface CsrfSettings {
  readonly exclude?: string[];
  readonly parameter?: string;
  readonly header?: string;
}

export interface CsrfToken {
  readonly parameterName: string;
  readonly headerName: string;
  readonly token: string;
}

/** The part of @fastify/csrf that is used. */
interface Tokens {
  create(secret: string): string;
  verify(secret: string, token: string): boolean;
}

/**
 * A token for a form or script to send back, or undefined without `<mvc:csrf>`. It creates the session.
 *
 * ```ts
 * @GetMapping('/csrf') token(request: WebRequest) {
 *   return csrfTokenOf(request);
 * }
 * ```
 */
export function csrfTokenOf(request: WebRequest): CsrfToken | undefined {
  return request.services.csrf?.tokenFor(request);
}

/** Refuses requests that lack a token of their session, and issues those tokens. */
export class Csrf {
  readonly #parameterName: string;
  readonly #headerName: string;
  readonly #covers: (segments: readonly string[]) => boolean;
  readonly #issued = new WeakMap<WebRequest, { secret: string; token: string }>();
  #tokens!: Tokens;

  constructor({ exclude = [], parameter = '_csrf', header = 'X-CSRF-Token' }: CsrfSettings) {
    if (parameter === '') throw new Error('<mvc:csrf> has an empty parameter. Give a name such as _csrf.');
    try {
      validateHeaderName(header);
    } catch {
      throw new Error(
        `<mvc:csrf> has '${header}', which is no name of a header. Give one such as X-CSRF-Token.`,
      );
    }
    this.#parameterName = parameter;
    this.#headerName = header;
    this.#covers = pathTest([], exclude);
  }

  async open(): Promise<void> {
    const Tokens = await loadPeer<new () => Tokens>('@fastify/csrf', '<mvc:csrf>');
    this.#tokens = new Tokens();
  }

  verify(request: WebRequest, segments: readonly string[]): void {
    if (!couldBeForged(request) || !this.#covers(segments)) return;
    // Never from the query, which ends up in logs and Referer headers.
    const offered = [request.getHeader(this.#headerName), request.form?.get(this.#parameterName)];
    if (!offered.some(Boolean)) {
      throw refusal(
        `The request has no CSRF token. Send one in the form field '${this.#parameterName}' or the header '${this.#headerName}'.`,
      );
    }
    const session = request.getSession(false);
    if (!session) {
      throw refusal(
        'The request has a CSRF token but no session: that has expired, or its cookie was not sent. Load the page again.',
      );
    }
    if (!offered.some((token) => token && this.#tokens.verify(secretOf(session), token)))
      throw refusal('The CSRF token is not valid for this session. Load the page again.');
  }

  /** Each response has its own salt, so that compression gives nothing away. */
  tokenFor(request: WebRequest): CsrfToken {
    const secret = secretOf(request.getSession());
    let issued = this.#issued.get(request);
    if (issued?.secret !== secret)
      this.#issued.set(request, (issued = { secret, token: this.#tokens.create(secret) }));
    return { parameterName: this.#parameterName, headerName: this.#headerName, token: issued.token };
  }
}

function secretOf({ record }: HttpSession): string {
  return record.get('csrf') as string;
}

function refusal(detail: string): ResponseStatusError {
  return new ResponseStatusError(403, detail);
}

/** Whether it may change something, and another site could have sent it without a preflight. */
function couldBeForged(request: WebRequest): boolean {
  const sentAs = request.fastify.method;
  if (SAFE_METHODS.has(sentAs)) return !SAFE_METHODS.has(request.method);
  const type = request.headers['content-type']?.trim();
  return type ? SIMPLE_TYPE.test(type) : sentAs === 'POST';
}
