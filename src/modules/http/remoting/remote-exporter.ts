import { STATUS_CODES } from 'node:http';
import { type Method, markAsProxy } from '../../../factory/methods.js';
import { fromJson, toJson } from '../../web/converters/json.js';
import { statusErrorOf } from '../../web/dispatch/problems.js';
import { ResponseStatusError } from '../../web/errors.js';
import type { WebRequest } from '../../web/exchange/request.js';
import { decodeText, parseMediaType } from '../../web/http/media-type.js';
import { Codec, MisfitError } from './codec.js';
import { DECLARED_ERROR, type RemoteMethod } from './contract.js';
import { bearerTest } from './token.js';

export interface ExporterSettings {
  readonly token?: string;
}

/** What `<http:exporter>` stands for. Compiled modules use it, and applications need not. */
export class RemoteExporter {
  readonly #service: Record<string, Method>;
  readonly #codec: Codec;
  readonly #admits: (authorization: string | undefined) => boolean;

  /** A handler for each method of the interface. Declared as a record, it is left alone by pointcuts. */
  static createHandlers(
    service: unknown,
    settings: ExporterSettings,
    contract: string,
    classes: readonly unknown[],
  ): Record<string, unknown> {
    const exporter = new RemoteExporter(service, settings, contract, classes);
    const handlers = Object.fromEntries(
      exporter.#codec.contract.methods.map((method) => [
        method.name,
        (request: WebRequest) => exporter.#handle(method, request),
      ]),
    );
    markAsProxy(handlers);
    return handlers;
  }

  private constructor(
    service: unknown,
    settings: ExporterSettings,
    contract: string,
    classes: readonly unknown[],
  ) {
    this.#service = Object(service) as Record<string, Method>;
    this.#codec = new Codec(contract, classes);
    this.#admits = settings.token === undefined ? () => true : bearerTest(settings.token);
    const { name, methods } = this.#codec.contract;
    const lacking = methods.find((method) => typeof this.#service[method.name] !== 'function');
    if (lacking)
      throw new TypeError(`The bean that is exported as ${name} lacks ${lacking.name}(). Add that.`);
  }

  /** It throws nothing, since an exception handler of the application might tell the caller too much. */
  async #handle(method: RemoteMethod, request: WebRequest): Promise<void> {
    try {
      this.#guard(request);
      const result = await this.#invoke(method, await this.#argumentsOf(method, request));
      request.response.send(200, toJson({ returned: true, result }), 'application/json; charset=utf-8');
    } catch (error) {
      const known = statusErrorOf(error);
      const { status, detail, properties, headers, cause } = known ?? new ResponseStatusError(500);
      if (!known || (status >= 500 && cause !== undefined)) request.services.report(cause ?? error, request);
      const problem = { type: 'about:blank', title: STATUS_CODES[status], detail, ...properties, status };
      request.response.setHeaders(headers);
      request.response.send(status, toJson(problem), 'application/problem+json; charset=utf-8');
    }
  }

  #guard({ headers }: WebRequest): void {
    // Browsers send this with every POST, so it holds whatever CORS allows and whatever a name resolves to.
    if (headers.origin !== undefined) throw new ResponseStatusError(403, 'A web page cannot make this call.');
    if (!this.#admits(headers.authorization)) {
      const challenge = { 'www-authenticate': 'Bearer' };
      throw new ResponseStatusError(401, 'The token is missing or wrong.', { headers: challenge });
    }
    if (parseMediaType(headers['content-type'] ?? '')?.essence !== 'application/json')
      throw new ResponseStatusError(415, 'The body must be application/json.');
  }

  async #argumentsOf(method: RemoteMethod, request: WebRequest): Promise<unknown[]> {
    const text = decodeText(await request.readBody(), request.headers['content-type']);
    try {
      return await this.#codec.readArguments(method, fromJson(text));
    } catch (error) {
      if (error instanceof MisfitError) throw new ResponseStatusError(400, `${error.message}.`);
      if ((error as Error).name === 'SyntaxError')
        throw new ResponseStatusError(400, 'The body is not JSON.');
      throw error;
    }
  }

  async #invoke(method: RemoteMethod, args: readonly unknown[]): Promise<unknown> {
    try {
      return this.#codec.writeResult(method, await this.#service[method.name]!(...args));
    } catch (error) {
      const properties = this.#codec.writeError(error);
      throw properties ? new ResponseStatusError(DECLARED_ERROR, undefined, { properties }) : error;
    }
  }
}
