import type { WebRequest } from '../exchange/request.js';
import { Keeper } from './keeper.js';
import type { HttpSession } from './session.js';
import type { SessionBeans } from './session-beans.js';
import { SessionCookie, type SignedId } from './session-cookie.js';
import type { SessionSettings } from './settings.js';
import { Visit } from './visit.js';

export type { SessionSettings };

/** The sessions of one dispatcher. A request that has no cookie and asks for no session costs nothing. */
export class Sessions {
  readonly #cookie: SessionCookie;
  readonly #keeper: Keeper;
  readonly #visits = new WeakMap<WebRequest, Visit>();

  constructor(settings: SessionSettings, report: (error: unknown) => void) {
    this.#cookie = new SessionCookie(settings);
    this.#keeper = new Keeper(settings, report);
  }

  open(): Promise<void> {
    return this.#keeper.open();
  }

  /** Destroys the beans of every session. What is in Redis stays. */
  close(): Promise<void> {
    return this.#keeper.close();
  }

  /** Fetches the session that the cookie names, so that all later use of it is synchronous. */
  load(request: WebRequest): Promise<void> | undefined {
    const signed = this.#cookie.read(request);
    return signed && this.#resume(this.#visitOf(request), signed);
  }

  sessionOf(request: WebRequest, create: boolean): HttpSession | undefined {
    return this.#visits.get(request)?.session ?? (create ? this.#visitOf(request).create() : undefined);
  }

  beansOf(session: HttpSession): SessionBeans {
    return this.#keeper.beansOf(session.record);
  }

  async #resume(visit: Visit, { id, isOutdated }: SignedId): Promise<void> {
    try {
      const record = await this.#keeper.load(id);
      if (record) visit.resume(record, isOutdated);
    } catch (error) {
      visit.hasFailed = true;
      throw error;
    }
  }

  #visitOf(request: WebRequest): Visit {
    let visit = this.#visits.get(request);
    if (!visit) this.#visits.set(request, (visit = new Visit(request, this.#keeper, this.#cookie)));
    return visit;
  }
}
