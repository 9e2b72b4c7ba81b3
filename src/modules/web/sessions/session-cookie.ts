import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { stringifySetCookie } from 'cookie';
import type { WebRequest } from '../exchange/request.js';
import type { CookieOptions } from '../exchange/response.js';
import { type SessionSettings, settingsError } from './settings.js';

const SHORTEST_SHARED_SECRET = 32;
const SIGNED_ID = /^([\w-]{32})\.([\w-]{43})$/;

export interface SignedId {
  readonly id: string;
  /** Whether a secret other than the first signed it. */
  readonly isOutdated: boolean;
}

/** 192 random bits in 32 characters. */
export function randomId(): string {
  return randomBytes(24).toString('base64url');
}

/** Its value is the session's id, a dot, and the HMAC-SHA256 of the id. */
export class SessionCookie {
  readonly #name: string;
  readonly #options: CookieOptions;
  readonly #secrets: readonly string[];

  constructor(settings: SessionSettings) {
    this.#name = settings.cookieName ?? 'SESSION';
    this.#options = optionsOf(this.#name, settings);
    this.#secrets = secretsOf(settings);
  }

  /** Undefined unless the request has the cookie, and one of our secrets signed it. */
  read(request: WebRequest): SignedId | undefined {
    if (!request.headers.cookie?.includes(this.#name)) return undefined;
    const [, id, signature] = SIGNED_ID.exec(request.cookies[this.#name] ?? '') ?? [];
    if (!id || !signature) return undefined;
    const index = this.#secrets.findIndex((secret) =>
      timingSafeEqual(Buffer.from(sign(id, secret)), Buffer.from(signature)),
    );
    return index < 0 ? undefined : { id, isOutdated: index > 0 };
  }

  write({ response }: WebRequest, id: string): void {
    response.setCookie(this.#name, `${id}.${sign(id, this.#secrets[0]!)}`, this.#options);
  }

  clear({ response }: WebRequest): void {
    response.setCookie(this.#name, '', { ...this.#options, maxAge: 0 });
  }
}

function sign(id: string, secret: string): string {
  return createHmac('sha256', secret).update(id).digest('base64url');
}

function secretsOf({ secret = [], redis }: SessionSettings): string[] {
  const secrets = secret.filter((each) => each !== '');
  if (!redis) return secrets.length > 0 ? secrets : [randomId()];
  if (secrets.length > 0 && secrets.every(({ length }) => length >= SHORTEST_SHARED_SECRET)) return secrets;
  throw settingsError(
    `needs a secret of at least ${SHORTEST_SHARED_SECRET} characters to keep sessions in Redis`,
    `Give every process the same one, without commas, through a placeholder. This makes one: node -p "crypto.randomBytes(32).toString('hex')"`,
  );
}

/** Browsers silently drop a cookie that breaks these rules, and every request would get a new session. */
function optionsOf(name: string, { cookieDomain, sameSite, secure }: SessionSettings): CookieOptions {
  const domain = cookieDomain || undefined;
  try {
    stringifySetCookie(name, '', { domain });
  } catch {
    throw settingsError(
      'has a cookie-name or cookie-domain that cannot stand in a cookie',
      'Give a name such as SESSION, and a domain such as example.com, without a scheme or port.',
    );
  }
  if (domain && /^__Host-/i.test(name))
    throw settingsError('has a cookie-domain for a __Host- cookie', 'Leave out the domain, or the prefix.');
  const mustBeSecure = sameSite === 'none' || /^__(?:Host|Secure)-/i.test(name);
  if (mustBeSecure && secure === false) {
    throw settingsError(
      'has secure="false", which browsers refuse with same-site="none" and with a __Host- or __Secure- name',
      'Leave out secure.',
    );
  }
  return { domain, sameSite, secure: mustBeSecure || secure };
}
