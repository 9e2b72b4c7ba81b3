import type { HeaderValues } from '../errors.js';
import { encodeLocation, percentEncoded } from '../exchange/response.js';
import type { CacheControl } from '../http/cache-control.js';
import { quotedTag } from '../http/conditional.js';

/**
 * A status, headers and a body. It is immutable: each method gives a changed copy.
 *
 * ```ts
 * return ResponseEntity.created(`/pets/${pet.id}`).body(pet);
 * return ResponseEntity.ok(pet).eTag(String(pet.version));
 * ```
 */
export class ResponseEntity<Body = undefined> {
  readonly #body: Body | undefined;
  readonly #headers: HeaderValues;
  readonly #status: number;

  constructor(body?: Body, headers: HeaderValues = {}, status: number = 200) {
    if (!Number.isInteger(status) || status < 200 || status > 599)
      throw new RangeError(`A response cannot have the status ${status}. Give one from 200 to 599.`);
    this.#body = body;
    this.#headers = Object.fromEntries(
      Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
    );
    this.#status = status;
  }

  static status(status: number): ResponseEntity<never> {
    return new ResponseEntity<never>(undefined, {}, status);
  }

  static ok<Body = never>(body?: Body): ResponseEntity<Body> {
    return new ResponseEntity(body);
  }

  /** A 404 for null or undefined. */
  static of<Body>(body: Body | null | undefined): ResponseEntity<Body> {
    return body === null || body === undefined ? ResponseEntity.notFound() : ResponseEntity.ok(body);
  }

  static created(location: string | URL): ResponseEntity<never> {
    return ResponseEntity.status(201).location(location);
  }

  static accepted(): ResponseEntity<never> {
    return ResponseEntity.status(202);
  }

  static noContent(): ResponseEntity<never> {
    return ResponseEntity.status(204);
  }

  static badRequest(): ResponseEntity<never> {
    return ResponseEntity.status(400);
  }

  static notFound(): ResponseEntity<never> {
    return ResponseEntity.status(404);
  }

  body<Other>(body: Other): ResponseEntity<Other> {
    return new ResponseEntity(body, this.#headers, this.#status);
  }

  /** Adds to the values that the header has. */
  header(name: string, ...values: string[]): ResponseEntity<Body> {
    const all = [...[this.#headers[name.toLowerCase()] ?? []].flat().map(String), ...values];
    return this.#with(name, all.length === 1 ? all[0]! : all);
  }

  contentType(mediaType: string): ResponseEntity<Body> {
    return this.#with('content-type', mediaType);
  }

  location(location: string | URL): ResponseEntity<Body> {
    return this.#with('location', encodeLocation(String(location)));
  }

  /** A GET that has this tag already is answered with a 304. */
  eTag(tag: string): ResponseEntity<Body> {
    return this.#with('etag', quotedTag(tag));
  }

  lastModified(date: Date): ResponseEntity<Body> {
    return this.#with('last-modified', date.toUTCString());
  }

  cacheControl(cacheControl: CacheControl | string): ResponseEntity<Body> {
    return this.#with('cache-control', String(cacheControl));
  }

  /** Makes browsers save the body under a name, which may hold any character. */
  attachment(filename: string): ResponseEntity<Body> {
    const plain = filename.replace(/[^\x20-\x7e]|["\\%]/gu, '_');
    const exact = plain === filename ? '' : `; filename*=UTF-8''${percentEncoded(filename)}`;
    return this.#with('content-disposition', `attachment; filename="${plain}"${exact}`);
  }

  getStatusCode(): number {
    return this.#status;
  }

  /** Their names are in lower case. */
  getHeaders(): HeaderValues {
    return this.#headers;
  }

  getBody(): Body | undefined {
    return this.#body;
  }

  #with(name: string, value: string | string[]): ResponseEntity<Body> {
    return new ResponseEntity(this.#body, { ...this.#headers, [name.toLowerCase()]: value }, this.#status);
  }
}
