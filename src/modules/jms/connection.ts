import { reportIncident } from '../../context/incidents.js';
import type { RunningContext } from '../../context/running-context.js';
import type { Duration } from '../../conversion/quantities.js';
import { maskSecrets } from '../../diagnostics/secrets.js';
import { describeThrown, isError } from '../../factory/failures.js';
import { MissingPeerError } from '../../resources/peers.js';
import { AmqpLink } from './brokers/amqp-link.js';
import type { Address, Envelope, Link, Queue } from './brokers/link.js';
import { MemoryLink } from './brokers/memory-link.js';
import { addressOf } from './brokers/url.js';
import { JmsError, JmsTimeoutError, UnroutableMessageError } from './errors.js';
import { Replies } from './replies.js';
import { checked } from './settings.js';
import { UnderWay, backOff, within } from './waiting.js';

export interface JmsConnectionOptions {
  /** `amqp://user:password@host:5672/vhost`, `amqps://…`, or `memory:` for the in-process broker. */
  readonly url: string;
  /** How long a message may take to be confirmed, the wait for a lost connection included; 10s by default. */
  readonly sendTimeout?: Duration;
  /** Queues to create where they are missing. */
  readonly queues?: readonly { readonly name: string; readonly maxPriority?: number }[];
}

/** The connection to a broker that templates and listeners share. It comes back by itself after an outage. */
export class JmsConnection {
  /** @internal */
  readonly replies: Replies = new Replies(this);
  readonly #url: URL;
  readonly #sendTimeout: number;
  readonly #queues: Set<Queue>;
  readonly #closing = new AbortController();
  readonly #underWay = new UnderWay();
  /** Those who wait for a link. */
  readonly #waiters = new Set<() => void>();
  #context: RunningContext | undefined;
  #opening: Promise<void> | undefined;
  #socket: AbortController | undefined;
  #link: Link | undefined;
  #trouble = 'it is not open';

  constructor(options: JmsConnectionOptions) {
    const { url, sendTimeout = 10_000, queues = [] } = checked({ ...options, url: options.url ?? '' });
    this.#url = new URL(url);
    this.#sendTimeout = sendTimeout;
    this.#queues = new Set(queues.map(checked));
  }

  setApplicationContext(context: unknown): void {
    this.#context = context as RunningContext;
  }

  /** Connects. A broker that cannot be reached fails the start. */
  afterPropertiesSet(): Promise<void> {
    return (this.#opening ??= this.#connect().catch((error: unknown) => {
      this.#opening = undefined;
      if (error instanceof MissingPeerError) throw error;
      const reason = this.describe(error);
      throw new JmsError(`Cannot connect to ${this.#broker}: ${reason}. ${remedyFor(reason)}`);
    }));
  }

  health(): { status: 'UP' | 'DOWN'; details: { broker: string; error?: string } } {
    const error = this.#link?.isOpen ? this.#link.blockage : this.#trouble;
    const broker = addressOf(this.#url);
    return error ? { status: 'DOWN', details: { broker, error } } : { status: 'UP', details: { broker } };
  }

  /** Messages that are being sent get their confirms first. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.#underWay.ended();
    await this.replies.close();
    this.#closing.abort();
    this.#trouble = 'it is closed';
    this.#wake();
    await this.#link?.close();
    this.#socket?.abort();
  }

  /** @internal Undefined during an outage. */
  get link(): Link | undefined {
    return this.#link?.isOpen ? this.#link : undefined;
  }

  /** @internal Declares a queue now, and again on each new link, in case the broker has lost it. */
  async keep(queue: Queue): Promise<void> {
    this.#queues.add(queue);
    await this.run(`Declaring the queue '${queue.name}'`, (link) => link.declare(queue));
  }

  /** @internal */
  async publish(address: Address, envelope: Envelope, mandatory: boolean = true): Promise<void> {
    const { kind, name } = address;
    const isRouted = await this.run(`Sending to the ${kind} '${name}'`, (link) =>
      link.publish(address, envelope),
    );
    if (isRouted || !mandatory) return;
    throw new UnroutableMessageError(
      kind === 'queue'
        ? `There is no queue '${name}'. Check the name, or declare it with <jms:queue> in the connection.`
        : `Nobody subscribes to the topic '${name}'. Check the name, or send with mandatory: false.`,
    );
  }

  /** @internal Does some work, and again on the next link if this one is lost, until the time for sending is up. */
  run<Result>(what: string, work: (link: Link) => Promise<Result>): Promise<Result> {
    let isLate = false;
    let wake: () => void;
    const attempts = async (): Promise<Result> => {
      if (!this.#link) await this.afterPropertiesSet();
      for (;;) {
        if (isLate || this.#closing.signal.aborted)
          throw new JmsError(`${what} failed: the connection is closed.`);
        const { link } = this;
        try {
          if (link) return await work(link);
          await new Promise<void>((resolve) => this.#waiters.add((wake = resolve)));
        } catch (error) {
          // No cause: what amqplib throws may quote what it was given.
          if (link?.isOpen) throw new JmsError(`${what} failed: ${this.describe(error)}.`);
        }
      }
    };
    return this.inTime(what, attempts()).finally(() => {
      isLate = true;
      this.#waiters.delete(wake);
    });
  }

  /** @internal */
  inTime<Result>(what: string, work: Promise<Result>): Promise<Result> {
    const giveUp = (): never => {
      const { error = 'it is silent' } = this.health().details;
      throw new JmsTimeoutError(
        `${what} got no answer from ${this.#broker} in ${this.#sendTimeout} ms: ${error}.`,
      );
    };
    return this.#underWay.add(within(this.#sendTimeout, work, giveUp));
  }

  /** @internal One line, without secrets. */
  describe(error: unknown): string {
    // A host with several addresses fails with an AggregateError, which has only a code.
    const told =
      isError(error) && error.message === '' ? ((error as NodeJS.ErrnoException).code ?? error) : error;
    const { password } = this.#url;
    const text = describeThrown(told, this.#context?.container.secrets ?? []);
    return maskSecrets(text, [password, decodeURIComponent(password)]).replace(/\.$/, '');
  }

  /** @internal */
  report(message: string, remedy: string, error: unknown): void {
    if (this.#context) reportIncident(this.#context, { code: 'message-failed', message, remedy }, error);
    else console.error(`beanwire: ${message}: ${this.describe(error)}`);
  }

  get #broker(): string {
    return `the broker at ${addressOf(this.#url)}`;
  }

  async #connect(): Promise<void> {
    this.#closing.signal.throwIfAborted();
    const { protocol, pathname } = this.#url;
    this.#socket = new AbortController();
    const link =
      protocol === 'memory:' ? new MemoryLink(pathname) : await AmqpLink.open(this.#url, this.#socket);
    try {
      for (const queue of this.#queues)
        await this.inTime(`Declaring the queue '${queue.name}'`, link.declare(queue));
    } catch (error) {
      await link.close();
      throw error;
    }
    this.#link = link;
    this.#trouble = 'the connection was lost';
    this.#wake();
    void link.closed.then((reason) => this.#reconnect(reason));
  }

  async #reconnect(reason: unknown): Promise<void> {
    const { signal } = this.#closing;
    if (signal.aborted) return;
    const remedy = 'It is opened again as soon as the broker answers.';
    this.report(`the connection to ${this.#broker} was lost`, remedy, this.describe(reason));
    for (let failures = 0; !signal.aborted; failures++) {
      await backOff(failures, signal);
      try {
        return await this.#connect();
      } catch (error) {
        if (!signal.aborted) this.#trouble = this.describe(error);
      }
    }
  }

  #wake(): void {
    for (const wake of this.#waiters) wake();
    this.#waiters.clear();
  }
}

function remedyFor(reason: string): string {
  if (/ACCESS.REFUSED/.test(reason))
    return 'Check the user and password in its URL, and what the user may do.';
  if (/ConnectionOpenOk|NOT.ALLOWED/.test(reason)) return 'Check the virtual host at the end of its URL.';
  if (/certificate/i.test(reason))
    return "Check the host's name, and give a private authority in NODE_EXTRA_CA_CERTS.";
  if (/x-max-priority/.test(reason)) return 'A queue keeps its first max-priority: give that, or a new name.';
  return 'Check that it runs, and that its URL has the right host and port, and amqps: if it needs TLS.';
}
