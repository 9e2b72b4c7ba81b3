import type { WebRequest } from '../exchange/request.js';
import type { Keeper } from './keeper.js';
import { HttpSession } from './session.js';
import type { SessionCookie } from './session-cookie.js';
import { SessionRecord } from './session-record.js';

/** One request's dealings with sessions: which it has, when that is saved, and what the client is told. */
export class Visit {
  session: HttpSession | undefined;
  isOver: boolean;
  /** After a failure the request goes on to its error page, and nothing that it does to a session is kept. */
  hasFailed = false;
  readonly #request: WebRequest;
  readonly #keeper: Keeper;
  readonly #cookie: SessionCookie;
  readonly #invalidated: SessionRecord[] = [];
  /** The id for which the client has a cookie that needs no renewing. */
  #knownId: string | undefined;

  constructor(request: WebRequest, keeper: Keeper, cookie: SessionCookie) {
    this.#request = request;
    this.#keeper = keeper;
    this.#cookie = cookie;
    this.isOver = request.hasEnded;
    request.response.beforeSend(() => this.#saveAndTell());
    request.onEnd(() => this.#end());
  }

  resume(record: SessionRecord, isCookieOutdated: boolean): void {
    this.session = new HttpSession(record, this);
    this.#knownId = isCookieOutdated ? undefined : record.id;
  }

  create(): HttpSession {
    this.requireUnsent('create a session');
    return (this.session = new HttpSession(new SessionRecord(), this));
  }

  invalidate(record: SessionRecord): void {
    record.isInvalidated = true;
    this.#invalidated.push(record);
    this.session = undefined;
  }

  requireUnsent(action: string): void {
    if (this.isOver || this.#request.response.fastify.raw.headersSent)
      throw new Error(`Cannot ${action} once the response has begun, as that takes a cookie. Do it earlier.`);
  }

  async #saveAndTell(): Promise<void> {
    if (this.hasFailed) return;
    const record = this.session?.record;
    const hasInvalidated = this.#invalidated.length > 0;
    const needsCookie = record !== undefined && record.id !== this.#knownId;
    const isAlive = await this.#save(record, needsCookie);
    if (isAlive && needsCookie) this.#cookie.write(this.#request, record.id);
    else if (hasInvalidated) this.#cookie.clear(this.#request);
  }

  /** Saves what was changed while the body was streamed, or for a client that hung up. */
  async #end(): Promise<void> {
    this.isOver = true;
    const record = this.session?.record;
    // A session whose cookie was never sent is of no use to anyone.
    if (record && record.storedId === undefined) this.invalidate(record);
    if (!this.hasFailed) return void (await this.#save(this.session?.record, false));
    for (const each of this.#invalidated) if (each.storedId === undefined) await each.beans?.destroy();
  }

  async #save(record: SessionRecord | undefined, evenIfUnchanged: boolean): Promise<boolean> {
    try {
      for (const ended of this.#invalidated.splice(0)) await this.#keeper.remove(ended);
      return record !== undefined && (await this.#keeper.save(record, evenIfUnchanged));
    } catch (error) {
      this.hasFailed = true;
      throw error;
    }
  }
}
