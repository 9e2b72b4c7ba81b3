import { PathPattern, PatternError } from '../../web/http/path-pattern.js';
import { StompError } from '../failures.js';
import type { Message, Subscription } from './broker.js';

export function segmentsIn(destination: string): string[] {
  return destination.replace(/^\//, '').split('/');
}

/** Finds the subscribers of a destination. One with `*` subscribes to a pattern. */
export class Subscriptions {
  readonly #exact = new Map<string, Set<Subscription>>();
  readonly #patterns = new Map<Subscription, PathPattern>();

  add(subscription: Subscription): void {
    const { destination } = subscription;
    if (destination.includes('*')) this.#patterns.set(subscription, patternOf(destination));
    else this.#exact.set(destination, (this.#exact.get(destination) ?? new Set()).add(subscription));
  }

  remove(subscription: Subscription): void {
    const peers = this.#exact.get(subscription.destination);
    peers?.delete(subscription);
    if (peers?.size === 0) this.#exact.delete(subscription.destination);
    this.#patterns.delete(subscription);
  }

  deliver(message: Message): void {
    for (const subscription of this.#exact.get(message.destination) ?? []) subscription.deliver(message);
    const segments = segmentsIn(message.destination);
    for (const [subscription, pattern] of this.#patterns)
      if (pattern.match(segments)) subscription.deliver(message);
  }
}

function patternOf(destination: string): PathPattern {
  try {
    // Braces would let a client run regular expressions of its own.
    if (!/[{}]/.test(destination)) return new PathPattern(destination, { midWildcards: true });
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
  }
  throw new StompError('The destination is no valid pattern.');
}
