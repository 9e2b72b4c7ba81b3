import type { Duration } from '../../../conversion/quantities.js';
import { isPlainObject } from '../../../conversion/values.js';
import { markAsProxy } from '../../../factory/methods.js';
import { toJson } from '../../web/converters/json.js';
import { HttpStatusError } from '../client/errors.js';
import { HttpClient } from '../client/http-client.js';
import { Codec, MisfitError } from './codec.js';
import { DECLARED_ERROR, type RemoteMethod } from './contract.js';
import { checkedToken } from './token.js';

export interface ProxySettings {
  readonly url: string;
  readonly token?: string;
  readonly timeout?: Duration;
  readonly client?: HttpClient;
}

/** What `<http:proxy>` stands for. Compiled modules use it, and applications need not. */
export class RemoteCaller {
  readonly #client: HttpClient;
  readonly #template: string;
  readonly #headers: Readonly<Record<string, string>>;
  readonly #timeout: Duration | undefined;
  readonly #codec: Codec;

  /** An object with the methods of the interface, and no others. */
  static createProxy(settings: ProxySettings, contract: string, classes: readonly unknown[]): unknown {
    const caller = new RemoteCaller(settings, contract, classes);
    const proxy = Object.fromEntries(
      caller.#codec.contract.methods.map((method) => [
        method.name,
        (...args: unknown[]) => caller.#call(method, args),
      ]),
    );
    markAsProxy(proxy);
    return proxy;
  }

  private constructor(settings: ProxySettings, contract: string, classes: readonly unknown[]) {
    const { url, token, timeout, client } = settings;
    this.#client = client ?? new HttpClient({ baseUrl: url, maxRedirects: 0 });
    this.#template = (client ? url : '').replace(/\/?(?=\?|$)/, '/{method}');
    this.#headers = {
      accept: 'application/json, application/problem+json',
      'content-type': 'application/json',
      ...(token !== undefined && { authorization: `Bearer ${checkedToken(token)}` }),
    };
    this.#timeout = timeout;
    this.#codec = new Codec(contract, classes);
  }

  async #call(method: RemoteMethod, args: readonly unknown[]): Promise<unknown> {
    const answer = await this.#client
      .post(this.#template, toJson(this.#codec.writeArguments(method, args)), {
        variables: { method: method.name },
        headers: this.#headers,
        timeout: this.#timeout,
        as: 'json',
      })
      .catch((error: unknown) => this.#rethrow(error));
    // A filter may have answered in the exporter's place, and that must not pass for a void method's success.
    if (isPlainObject(answer) && answer.returned === true)
      return this.#codec.readResult(method, answer.result);
    throw new MisfitError(
      `The answer to ${this.#codec.contract.name}.${method.name}() is not an exporter's. Check the url.`,
    );
  }

  async #rethrow(error: unknown): Promise<never> {
    const problem = error instanceof HttpStatusError && error.status === DECLARED_ERROR && error.problem;
    throw (problem && (await this.#codec.readError(problem))) || error;
  }
}
