// The rules for settings, which `check` applies to documents and the classes apply to what they are given.
import { isBrokerUrl } from './brokers/url.js';
import { JmsError } from './errors.js';

interface Rule {
  readonly kind: 'string' | 'number' | 'duration';
  /** Follows "Give ". */
  readonly wanted: string;
  holds(value: unknown): boolean;
}

/** AMQP allows 255, and the queues for retries and dead letters add to a name. */
const MAX_NAME_BYTES = 200;
/** A timer takes little more. */
const MAX_DURATION = 24 * 24 * 3_600_000;
const MAX_PREFETCH = 65_535;

function whole(least: number, most: number): Rule {
  return {
    kind: 'number',
    wanted: `a whole number from ${least} to ${most}`,
    holds: (value) => Number.isInteger(value) && isBetween(value, least, most),
  };
}

function duration(least: number): Rule {
  const wanted = `a time from ${least}ms to 24d`;
  return { kind: 'duration', wanted, holds: (value) => isBetween(value, least, MAX_DURATION) };
}

function text(wanted: string, holds: (value: string) => boolean): Rule {
  return { kind: 'string', wanted, holds: (value) => typeof value === 'string' && holds(value) };
}

function isBetween(value: unknown, least: number, most: number): boolean {
  return typeof value === 'number' && value >= least && value <= most;
}

const SHORT_TEXT = text('a text of at most 255 bytes', (value) => Buffer.byteLength(value) <= 255);
const NAME = text(
  `a name of 1 to ${MAX_NAME_BYTES} bytes that has no control character and does not start with 'amq.'`,
  (value) =>
    value.trim() !== '' && !/^amq\.|\p{Cc}/u.test(value) && Buffer.byteLength(value) <= MAX_NAME_BYTES,
);

export const RULES: Readonly<Record<string, Rule | undefined>> = {
  url: text(
    'amqp://user:password@host:5672/vhost, amqps: for TLS, or memory: for the in-process broker, and percent-encode any of / ? # % in the password',
    isBrokerUrl,
  ),
  name: NAME,
  destination: NAME,
  defaultDestination: NAME,
  responseDestination: NAME,
  deadLetterQueue: NAME,
  subscription: NAME,
  clientId: NAME,
  id: SHORT_TEXT,
  correlationId: SHORT_TEXT,
  contentType: SHORT_TEXT,
  replyTo: SHORT_TEXT,
  concurrency: text(`a whole number from 1 to ${MAX_PREFETCH}, or a range such as 3-10`, (value) =>
    isBetween(concurrencyOf(value), 1, MAX_PREFETCH),
  ),
  prefetch: whole(1, MAX_PREFETCH),
  priority: whole(0, 255),
  maxPriority: whole(1, 255),
  maxAttempts: whole(1, 1_000_000),
  maxRedeliveries: whole(1, 1_000_000),
  retryMultiplier: {
    kind: 'number',
    wanted: 'a number from 1 to 100',
    holds: (value) => isBetween(value, 1, 100),
  },
  retryDelay: duration(0),
  maxRetryDelay: duration(0),
  timeToLive: duration(0),
  receiveTimeout: duration(0),
  sendTimeout: duration(1),
  replyTimeout: duration(1),
};

/** The upper end of a range: a handler that waits costs nothing, so there is no pool to grow and shrink. */
export function concurrencyOf(range: string): number {
  const [, least = 0, most] = /^\s*(?:(\d+)\s*-\s*)?(\d+)\s*$/.exec(range) ?? [];
  return Number(least) <= Number(most) ? Number(most) : Number.NaN;
}

/** Gives the settings that have a value. A wrong one is never quoted, since it may be a URL with a password. */
export function checked<Settings extends object>(settings: Settings): Settings {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined && value !== null);
  for (const [name, value] of given) {
    const rule = RULES[name];
    if (rule && !rule.holds(value)) throw new JmsError(`The ${name} is not valid. Give ${rule.wanted}.`);
  }
  return Object.fromEntries(given) as Settings;
}
