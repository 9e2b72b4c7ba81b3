import { types } from 'node:util';
import type { Constructor } from '../../definitions/bean-definition.js';
import { differenceOf, shown } from './differences.js';
import type { MockResult } from './mock-result.js';

type Scalar = string | number | boolean | bigint;
type Several<Item> = Item | readonly Item[] | undefined;

/** @internal A request as a test has put it together. */
export interface Draft {
  readonly method: string;
  readonly url: URL;
  readonly headers: Record<string, string>;
  readonly cookies: string[];
  body?: string | Uint8Array | FormData;
  hasCsrfToken?: boolean;
  followsRedirects?: boolean;
  eventCount?: number;
}

interface Expectation {
  /** Gives what is wrong, if anything is. */
  readonly check: (result: MockResult) => string | undefined | Promise<undefined>;
  /** Its stack leads to the line of the test. */
  readonly site: Error;
}

/** A request and what is expected of it. Awaiting it sends it, once, and gives the result. */
export class MockRequest implements PromiseLike<MockResult> {
  readonly #draft: Draft;
  readonly #send: (draft: Draft) => Promise<MockResult>;
  readonly #expectations: Expectation[] = [];
  #result: Promise<MockResult> | undefined;

  /** @internal */
  constructor(draft: Draft, send: (draft: Draft) => Promise<MockResult>) {
    this.#draft = draft;
    this.#send = send;
  }

  /** Adds to the query. */
  param(name: string, ...values: Scalar[]): this {
    return this.#change(({ url }) => {
      const added = String(new URLSearchParams(pairsOf({ [name]: values })));
      url.search = [url.search.slice(1), added].filter(Boolean).join('&');
    });
  }

  header(name: string, value: Scalar): this {
    return this.#change(({ headers }) => (headers[name.toLowerCase()] = String(value)));
  }

  accept(...mediaTypes: string[]): this {
    return this.header('accept', mediaTypes.join(', '));
  }

  /** For this request only, ahead of those in the jar. */
  cookie(name: string, value: string): this {
    return this.#change(({ cookies }) => cookies.push(`${name}=${encodeURIComponent(value)}`));
  }

  body(content: string | Uint8Array, contentType: string): this {
    return this.header('content-type', contentType).#change((draft) => (draft.body = content));
  }

  json(value: unknown): this {
    return this.body(JSON.stringify(value), 'application/json');
  }

  /** An array repeats its field. */
  form(fields: Readonly<Record<string, Several<Scalar>>>): this {
    return this.body(String(new URLSearchParams(pairsOf(fields))), 'application/x-www-form-urlencoded');
  }

  /** A form with files: `multipart({ name: 'Leo', photo: new File([bytes], 'leo.png', { type: 'image/png' }) })`. */
  multipart(fields: Readonly<Record<string, Several<Scalar | Blob>>>): this {
    const form = new FormData();
    for (const [name, values] of Object.entries(fields))
      for (const value of [values ?? []].flat()) form.append(name, value);
    return this.#change((draft) => (draft.body = form));
  }

  /** Adds a valid CSRF token, and the cookie that goes with it. */
  csrf(): this {
    return this.#change((draft) => (draft.hasCsrfToken = true));
  }

  /** Follows redirects within the application as a browser would. The result is that of the last request. */
  followRedirects(): this {
    return this.#change((draft) => (draft.followsRedirects = true));
  }

  /** Hangs up after so many server-sent events, for a stream that would not end by itself. */
  takeEvents(count: number): this {
    return this.#change((draft) => (draft.eventCount = count));
  }

  expectStatus(status: number): this {
    return this.#expect((result) => differenceOf(result.status, status, 'the status'));
  }

  /** Undefined expects no such header. */
  expectHeader(name: string, value: string | RegExp | undefined): this {
    return this.#expect(({ headers }) => {
      const values = [headers[name.toLowerCase()]].flat();
      const differences = values.map((each) => differenceOf(each, value, `the header ${name}`));
      return differences.includes(undefined) ? undefined : differences[0];
    });
  }

  /** Expects the body to contain or match this. */
  expectText(part: string | RegExp): this {
    return this.#expect(({ text }) => {
      if (types.isRegExp(part)) return differenceOf(text, part, 'the body');
      return text.includes(part) ? undefined : `Expected the body to contain ${shown(part)}.`;
    });
  }

  /** Objects may have more properties than these. */
  expectJson(expected: unknown): this {
    return this.#expect(({ json }) => differenceOf(json, expected, 'json'));
  }

  expectRedirect(url: string | RegExp): this {
    return this.#expect(({ redirectedUrl }) => differenceOf(redirectedUrl, url, 'the redirected URL'));
  }

  expectView(name: string | RegExp): this {
    return this.#expect(({ viewName }) => differenceOf(viewName, name, 'the view'));
  }

  /** The model and its objects may have more properties than these. */
  expectModel(attributes: Readonly<Record<string, unknown>>): this {
    return this.#expect(({ model }) => differenceOf(model, attributes, 'model'));
  }

  /** As `bean.method`. */
  expectHandler(name: string): this {
    return this.#expect(({ handler }) => differenceOf(handler, name, 'the handler'));
  }

  /** Expects that an error of this class was thrown, or one whose message matches. */
  expectError(kind: Constructor | RegExp): this {
    return this.#expect(({ error }) => {
      if (types.isRegExp(kind))
        return differenceOf((error as Error | undefined)?.message, kind, "the error's message");
      return error instanceof kind ? undefined : `Expected an error of the class ${kind.name}.`;
    });
  }

  /** For assertions of your own, which throw. */
  expect(assertion: (result: MockResult) => unknown): this {
    return this.#expect(async (result) => void (await assertion(result)));
  }

  // oxlint-disable-next-line unicorn/no-thenable
  then<Value = MockResult, Other = never>(
    onResult?: ((result: MockResult) => Value | PromiseLike<Value>) | null,
    onFailure?: ((error: unknown) => Other | PromiseLike<Other>) | null,
  ): Promise<Value | Other> {
    return this.#perform().then(onResult, onFailure);
  }

  async #perform(): Promise<MockResult> {
    const result = await (this.#result ??= this.#send(this.#draft));
    for (const { check, site } of this.#expectations) {
      const fault = await check(result);
      if (fault === undefined) continue;
      const failure = new Error(
        `${fault}\n\n${result}\n`,
        result.error === undefined ? {} : { cause: result.error },
      );
      throw Object.assign(failure, { stack: site.stack?.replace(/^.*/, () => String(failure)) });
    }
    return result;
  }

  #change(change: (draft: Draft) => unknown): this {
    if (this.#result) throw new Error('This request has been sent. Make a new one with the MockMvc.');
    change(this.#draft);
    return this;
  }

  #expect(check: Expectation['check']): this {
    this.#expectations.push({ check, site: new Error() });
    return this;
  }
}

function pairsOf(fields: Readonly<Record<string, Several<Scalar>>>): [string, string][] {
  return Object.entries(fields).flatMap(([name, values]) =>
    [values ?? []].flat().map((value): [string, string] => [name, String(value)]),
  );
}
