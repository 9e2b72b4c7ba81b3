import { unescape } from 'node:querystring';
import type { WebRequest } from '../exchange/request.js';
import { randomId } from './session-cookie.js';
import type { SessionRecord } from './session-record.js';

const FLASH = 'flash:';
const LIFETIME = 180_000;
/** A client that never follows its redirects must not fill its session. */
const MOST_WAITING = 20;

interface Flash {
  readonly path: string;
  readonly query: string;
  readonly expires: number;
  readonly attributes: Record<string, unknown>;
}

/** So that a request which asks twice does not also use up those of the next. */
const taken = new WeakMap<WebRequest, Flash['attributes']>();

/** Keeps attributes for the request that a redirect to `targetUrl` leads to. */
export function saveFlash(
  request: WebRequest,
  attributes: ReadonlyMap<string, unknown>,
  targetUrl: string,
): void {
  if (attributes.size === 0) return;
  // Only the path and query count: behind a proxy there is no telling which hosts are ours.
  const base = `http://localhost/${request.path.slice(1)}?${request.queryString}`;
  if (!URL.canParse(targetUrl, base)) return;
  const { pathname, search } = new URL(targetUrl, base);
  const flash: Flash = {
    path: comparable(pathname),
    query: search.slice(1),
    expires: Date.now() + LIFETIME,
    attributes: Object.fromEntries(attributes),
  };
  const { record } = request.getSession();
  for (const [field] of waitingIn(record).slice(0, 1 - MOST_WAITING)) record.remove(field);
  record.set(FLASH + randomId(), flash, 'the flash attributes');
}

/** Takes those that were meant for this request: of several, the one that names most parameters, and then the oldest. */
export function takeFlash(request: WebRequest): Record<string, unknown> | undefined {
  const record = request.getSession(false)?.record;
  if (!record) return undefined;
  if (taken.has(request)) return taken.get(request);
  const [match] = waitingIn(record)
    .filter(([, flash]) => isMeantFor(request, flash))
    .sort(([, a], [, b]) => new URLSearchParams(b.query).size - new URLSearchParams(a.query).size);
  if (!match) return undefined;
  const [field, { attributes }] = match;
  record.remove(field);
  taken.set(request, attributes);
  return attributes;
}

/** The oldest first. Those that have expired are removed on the way. */
function waitingIn(record: SessionRecord): [field: string, flash: Flash][] {
  const waiting: [string, Flash][] = [];
  for (const name of record.namesAfter(FLASH)) {
    const flash = record.get(FLASH + name) as Flash;
    if (flash.expires > Date.now()) waiting.push([FLASH + name, flash]);
    else record.remove(FLASH + name);
  }
  return waiting.sort(([, a], [, b]) => a.expires - b.expires);
}

function isMeantFor(request: WebRequest, { path, query }: Flash): boolean {
  return (
    comparable(request.path) === path &&
    [...new URLSearchParams(query)].every(([name, value]) => request.query.getAll(name).includes(value))
  );
}

function comparable(path: string): string {
  return unescape(path).replace(/(?<=.)\/$/, '');
}
