import { randomUUID } from 'node:crypto';
import type { WebServices } from '../../modules/web/exchange/services.js';

/** A request with this header is given a token. No real client can know its name. */
export const WANTS_TOKEN = `x-mock-mvc-${randomUUID()}`;

const equipped = new WeakSet<WebServices>();

/** Tokens belong to sessions, so a request gets its own as soon as its session is loaded, before any filter. */
export async function issueTokens(services: WebServices): Promise<void> {
  const { csrfTokenOf } = await import('../../web.js');
  if (equipped.has(services)) return;
  equipped.add(services);
  const { sessions } = services;
  const load = sessions.load.bind(sessions);
  sessions.load = async (request) => {
    await load(request);
    if (!(WANTS_TOKEN in request.headers)) return;
    delete request.headers[WANTS_TOKEN];
    const issued = csrfTokenOf(request);
    if (issued) request.headers[issued.headerName.toLowerCase()] = issued.token;
  };
}
