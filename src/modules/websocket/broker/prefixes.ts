import type { BrokerSettings } from '../settings.js';

/** Tells whose a destination is: a user's, the application's or the broker's. A prefix is whole segments. */
export class Prefixes {
  readonly user: string;
  readonly #application: readonly string[];
  readonly #broker: readonly string[];

  constructor({ userDestinationPrefix, applicationDestinationPrefix = [], prefix = [] }: BrokerSettings) {
    this.user = trimmed(userDestinationPrefix ?? '') || '/user';
    this.#application = applicationDestinationPrefix.filter(Boolean).map(trimmed);
    this.#broker = prefix.filter(Boolean).map(trimmed);
  }

  isUsers(destination: string): boolean {
    return isUnder(this.user, destination);
  }

  /** What mappings are matched with. Undefined if it is not for the application. */
  withinApplication(destination: string): string | undefined {
    if (this.#application.length === 0) return destination.startsWith('/') ? destination : undefined;
    const prefix = this.#application.find((each) => isUnder(each, destination));
    return prefix === undefined ? undefined : destination.slice(prefix.length);
  }

  isBrokers(destination: string): boolean {
    const hasIt = (prefix: string): boolean => isUnder(prefix, destination);
    return this.#broker.length > 0 ? this.#broker.some(hasIt) : !this.#application.some(hasIt);
  }
}

function trimmed(prefix: string): string {
  return prefix.replace(/\/$/, '');
}

function isUnder(prefix: string, destination: string): boolean {
  return destination === prefix || destination.startsWith(`${prefix}/`);
}
