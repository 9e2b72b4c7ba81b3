import { looksSecret } from '../../../diagnostics/secrets.js';
import type { HeaderValues } from '../../web/errors.js';
import type { RequestOptions } from './options.js';

/** Any other header may be a credential, whatever it is called. */
const HARMLESS = /^(?:accept(?:-language|-encoding)?|content-(?:type|language|encoding)|range|user-agent)$/;

export function isCredential(name: string): boolean {
  return looksSecret(name) || /^cookie$|\b(?:auth|key)\b/i.test(name);
}

/** The headers that may go to any origin. */
export function harmlessOf(headers: Headers): Headers {
  return new Headers([...headers].filter(([name]) => HARMLESS.test(name)));
}

/** Undefined or null removes a header. */
export function setHeaders(headers: Headers, given: RequestOptions['headers'] = {}): Headers {
  for (const [name, value] of given instanceof Headers ? given : Object.entries(given)) {
    try {
      if (value === undefined || value === null) headers.delete(name);
      else headers.set(name, value);
    } catch {
      // The error of `Headers` would repeat the value, and a name that is not valid may have one in it.
      const shown = /^[\w-]*/.exec(name)![0];
      throw new TypeError(
        `The header '${shown}' has a character that cannot be sent. Leave out line breaks, and encode what is not Latin-1.`,
      );
    }
  }
  return headers;
}

/** Credentials need an origin to belong to. */
export function defaultHeaders(given: Readonly<Record<string, string>>, hasBase: boolean): Headers {
  const headers = setHeaders(new Headers(), given);
  const credential = hasBase ? undefined : Object.keys(given).find(isCredential);
  if (credential === undefined) return headers;
  throw new TypeError(
    `The default header '${credential}' would go to any server. Give the client a base-url, or set the header on each request.`,
  );
}

export function headerValuesOf({ headers }: Response): HeaderValues {
  const cookies = headers.getSetCookie();
  return { ...Object.fromEntries(headers), ...(cookies.length > 0 && { 'set-cookie': cookies }) };
}
