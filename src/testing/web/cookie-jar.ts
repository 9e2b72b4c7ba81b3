import { parseSetCookie } from 'cookie';

interface Cookie {
  readonly name: string;
  /** Still encoded. */
  readonly value: string;
  readonly path: string;
  readonly expiry: number;
}

/** Keeps cookies as a browser does that visits one site. */
export class CookieJar {
  #cookies: Cookie[] = [];

  store(setCookies: readonly string[], url: URL): void {
    const folder = url.pathname.replace(/\/[^/]*$/, '') || '/';
    for (const text of setCookies) {
      const { name, value = '', path = folder, maxAge, expires } = parseSetCookie(text, { decode: String });
      const expiry = maxAge === undefined ? (expires?.getTime() ?? Infinity) : Date.now() + maxAge * 1000;
      const others = this.#cookies.filter((cookie) => cookie.name !== name || cookie.path !== path);
      this.#cookies = [...others, { name, value, path, expiry }];
    }
  }

  /** Each as `name=value`, the longest path first. */
  pairsFor({ pathname }: URL): string[] {
    return this.#cookies
      .filter(({ path }) => pathname === path || pathname.startsWith(path.replace(/\/?$/, '/')))
      .filter(({ expiry }) => expiry > Date.now())
      .sort((a, b) => b.path.length - a.path.length)
      .map(({ name, value }) => `${name}=${value}`);
  }
}
