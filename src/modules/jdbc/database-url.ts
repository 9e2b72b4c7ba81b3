import { resolve } from 'node:path';
import type { Driver } from './drivers/driver.js';
import { mysqlDriver } from './drivers/mysql.js';
import { postgresDriver } from './drivers/postgres.js';
import { TEMPORARY, sqliteDriver } from './drivers/sqlite.js';
import { InvalidDataAccessApiUsageError } from './errors.js';
import type { Dialect } from './sql/tokens.js';
import { SCHEME_REMEDY, dialectOf } from './url-scheme.js';

export interface Credentials {
  /** In the place of the one in the URL. */
  readonly username?: string;
  readonly password?: string;
}

export interface Database {
  readonly dialect: Dialect;
  /** To be masked in whatever a driver says. */
  readonly passwords: readonly string[];
  loadDriver(timeout: number): Promise<Driver>;
}

/** No error from here repeats any of the URL, or has a cause that does. */
export function databaseAt(url: string, { username, password }: Credentials): Database {
  const dialect = dialectOf(url);
  if (!dialect)
    throw new InvalidDataAccessApiUsageError(
      `The URL of a data source names no known database. ${SCHEME_REMEDY}`,
    );
  const rest = url.trim().replace(/^(?:jdbc:)?\w+:/i, '');
  if (dialect === 'sqlite') {
    const path = sqlitePath(rest.replace(/^\/\//, ''));
    return { dialect, passwords: [], loadDriver: (timeout) => sqliteDriver(path, timeout) };
  }

  // With a socket there may be a user and no host, which the standard for URLs does not allow.
  const parsed = URL.parse(
    `${dialect}:${rest.replace(/^(\/\/[^/]*@|\/\/(?=\/.*\bhost=))\//, '$1localhost/')}`,
  );
  const isMisread = !parsed || !rest.startsWith('//') || (parsed.pathname + parsed.hash).includes('@');
  if (isMisread || !isDecodable(parsed.username + parsed.password)) {
    throw new InvalidDataAccessApiUsageError(
      `The URL of a data source is malformed. Write it as ${dialect}://user@host:port/database, and either ` +
        "percent-encode any '/', '?', '#' or '%' in its password, or give that separately.",
    );
  }
  const user = username ?? parsed.searchParams.get('user') ?? decodeURIComponent(parsed.username);
  const secret = password ?? parsed.searchParams.get('password') ?? decodeURIComponent(parsed.password);
  for (const key of ['user', 'password']) parsed.searchParams.delete(key);
  if (user || secret) parsed.hostname ||= 'localhost';
  parsed.username = encodeURIComponent(user);
  parsed.password = encodeURIComponent(secret);
  const driver = dialect === 'postgres' ? postgresDriver : mysqlDriver;
  return {
    dialect,
    passwords: [secret, parsed.password],
    loadDriver: (timeout) => driver(parsed.href, timeout),
  };
}

function sqlitePath(path: string): string {
  if (path === '') throw new InvalidDataAccessApiUsageError('A sqlite: URL needs a path, or :memory:.');
  return path === TEMPORARY ? path : resolve(path);
}

function isDecodable(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}
