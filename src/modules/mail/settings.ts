import type { Duration } from '../../conversion/quantities.js';
import type { Resource } from '../../resources/resource.js';
import { ADDRESS_REMEDY, parseMailbox } from './addresses.js';

export interface MailSettings {
  /** `smtp://user:password@host:587`, `smtps://host`, or `memory:` for the outbox. */
  readonly url?: string;
  /** This and the next three take the place of what the URL has. */
  readonly host?: string;
  readonly port?: number;
  readonly username?: string;
  readonly password?: string;
  /** By default `implicit` for `smtps:` and port 465, else `required` with a user name, else `optional`. */
  readonly tls?: 'implicit' | 'required' | 'optional' | 'none';
  /** The certificates to trust in the place of Node's, as PEM. */
  readonly ca?: Resource;
  /** True by default. */
  readonly verifyCertificate?: boolean;
  /** The most connections at once. Without it, each message has a connection of its own. */
  readonly poolSize?: number;
  /** How long a pool stays connected with nothing to send; 1s by default. */
  readonly idleTimeout?: Duration;
  /** How long to wait for a connection, and then for the greeting; 30s by default. */
  readonly connectionTimeout?: Duration;
  /** How long the server may then be silent; 2m by default. */
  readonly timeout?: Duration;
  /** For messages that have none. */
  readonly from?: string;
  /** The folder of the templates. */
  readonly templates?: string;
  /** Whether a template is read only once; true by default. */
  readonly cacheTemplates?: boolean;
}

/** @internal */
export interface Mistake {
  readonly setting: keyof MailSettings;
  /** It follows the name of the sender, and never quotes the URL. */
  readonly message: string;
  readonly remedy: string;
}

/** @internal */
export interface Server {
  readonly host: string;
  readonly port: number;
  readonly tls: NonNullable<MailSettings['tls']>;
  readonly username: string;
  readonly password: string;
}

const OUTBOX_URL = 'memory:';
const HOST = /^(?:[\p{L}\p{N}_.-]+|[\da-f]*:[\da-f]*:[\da-f:.]*)$/iu;
const MAX_TIMER = 2 ** 31 - 1;

const isWhole = (value: number, most: number): boolean =>
  Number.isInteger(value) && value >= 1 && value <= most;

/** @internal What is wrong with each setting on its own. */
export function mistakesIn(settings: MailSettings): Mistake[] {
  const { url, host, port, poolSize, from } = settings;
  const mistakes: Mistake[] = [];
  const add = (setting: keyof MailSettings, message: string, remedy: string): number =>
    mistakes.push({ setting, message, remedy });

  if (url && url !== OUTBOX_URL && !parseUrl(url))
    add(
      'url',
      'has a URL that is not that of a mail server',
      'Write smtp://user:password@host:587, smtps://host or memory:, with no path or query. Percent-encode the password.',
    );
  if (host && !HOST.test(host))
    add(
      'host',
      'has a host that is no name or IP address',
      "Write it without a scheme or port, or use 'url'.",
    );
  if (port !== undefined && !isWhole(port, 65_535))
    add('port', `has the port ${port}`, 'Give a whole number from 1 to 65535, such as 587.');
  if (poolSize !== undefined && !isWhole(poolSize, Infinity))
    add('poolSize', `has a pool of ${poolSize} connections`, 'Give a whole number from 1, or leave it out.');
  if (from && !parseMailbox(from)) add('from', "has a 'from' that is not one mail address", ADDRESS_REMEDY);
  for (const setting of ['idleTimeout', 'connectionTimeout', 'timeout'] as const) {
    const millis = settings[setting] ?? 1;
    if (millis < 1 || millis > MAX_TIMER)
      add(setting, `has a time-out of ${millis}ms`, 'Give one from 1ms to 24d.');
  }
  return mistakes;
}

/** @internal Undefined for the outbox. An empty setting, as `${mail.user:}` gives, counts as left out. */
export function serverOf(settings: MailSettings): Server | undefined {
  const [mistake] = mistakesIn(settings);
  if (mistake) throw new Error(`The mail sender ${mistake.message}. ${mistake.remedy}`);
  if (settings.url === OUTBOX_URL) return undefined;

  const url = parseUrl(settings.url ?? '');
  const host = settings.host || url?.host;
  const username = settings.username || url?.username || '';
  const password = settings.password || url?.password || '';
  if (!host) throw new Error("The mail sender has no server. Give it a 'url' or a 'host'.");
  if (!username !== !password)
    throw new Error('The mail sender has only one of a user name and a password. Give it both, or neither.');

  const port = settings.port ?? url?.port;
  const usual = username ? 'required' : 'optional';
  const tls = settings.tls ?? (url?.isSecure || port === 465 ? 'implicit' : usual);
  return { host, port: port ?? usualPort(tls, username), tls, username, password };
}

function usualPort(tls: Server['tls'], username: string): number {
  if (tls === 'implicit') return 465;
  return username ? 587 : 25;
}

function parseUrl(text: string): (Partial<Server> & { isSecure: boolean }) | undefined {
  try {
    const { protocol, hostname, port, username, password, pathname, search, hash } = new URL(text);
    const hasMore = pathname.length > 1 || search !== '' || hash !== '';
    if (!/^smtps?:$/.test(protocol) || !hostname || port === '0' || hasMore) return undefined;
    return {
      host: decodeURIComponent(hostname).replace(/^\[(.*)]$/, '$1'),
      port: port ? Number(port) : undefined,
      username: decodeURIComponent(username),
      password: decodeURIComponent(password),
      isSecure: protocol === 'smtps:',
    };
  } catch {
    // Node's error holds the URL, and so the password.
    return undefined;
  }
}
