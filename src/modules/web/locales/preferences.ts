import { stringifySetCookie } from 'cookie';
import type { WebRequest } from '../exchange/request.js';
import type { CookieOptions, WebResponse } from '../exchange/response.js';

/** Keeps what a user has chosen in a cookie. The properties have the names that Spring gives them. */
export abstract class CookiePreference {
  cookieName: string;
  /** In seconds. Without it, or if it is negative, the cookie lasts until the browser closes. */
  cookieMaxAge: number | undefined = undefined;
  cookiePath: string = '/';
  cookieDomain: string | undefined = undefined;
  /** By default, whether the request came over HTTPS. */
  cookieSecure: boolean | undefined = undefined;
  cookieHttpOnly: boolean = true;
  /** `Lax`, `Strict` or `None`. */
  cookieSameSite: string = 'Lax';

  constructor(cookieName: string) {
    this.cookieName = cookieName;
  }

  afterPropertiesSet(): void {
    try {
      stringifySetCookie(this.cookieName, '', this.#options());
    } catch (cause) {
      const fault = (cause as Error).message;
      throw new Error(`The cookie cannot be set: ${fault}. Correct that property.`, { cause });
    }
  }

  protected read(request: WebRequest): string | undefined {
    request.response.vary('Cookie');
    const { attributes } = request;
    // What this request has chosen is not in its cookies yet.
    return attributes.has(this)
      ? (attributes.get(this) as string | undefined)
      : request.cookies[this.cookieName];
  }

  protected write(request: WebRequest, response: WebResponse, value: string | undefined): void {
    request.attributes.set(this, value);
    const options = this.#options();
    response.setCookie(
      this.cookieName,
      value ?? '',
      value === undefined ? { ...options, maxAge: 0 } : options,
    );
  }

  #options(): CookieOptions {
    const maxAge = this.cookieMaxAge ?? -1;
    return {
      path: this.cookiePath,
      domain: this.cookieDomain,
      maxAge: maxAge < 0 ? undefined : maxAge,
      secure: this.cookieSecure ?? undefined,
      httpOnly: this.cookieHttpOnly,
      sameSite: this.cookieSameSite.toLowerCase() as CookieOptions['sameSite'],
    };
  }
}

/** Only a choice creates a session; looking for one does not. */
export function readFromSession(request: WebRequest, attribute: string): unknown {
  request.response.vary('Cookie');
  return request.getSession(false)?.getAttribute(attribute);
}

export function writeToSession(request: WebRequest, attribute: string, value: string | undefined): void {
  if (value === undefined) request.getSession(false)?.removeAttribute(attribute);
  else request.getSession().setAttribute(attribute, value);
}
