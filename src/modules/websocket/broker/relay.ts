import { AsyncLocalStorage } from 'node:async_hooks';
import { unescape } from 'node:querystring';
import { reportIncident } from '../../../context/incidents.js';
import type { RunningContext } from '../../../context/running-context.js';
import { BrokerAvailabilityEvent, announce } from '../events.js';
import { StompError } from '../failures.js';
import type { RelaySettings } from '../settings.js';
import type { Frame } from '../stomp/frames.js';
import { type Broker, type Link, type Message, contentHeaders } from './broker.js';
import { RelayLink, UNAVAILABLE, USER_CHANNELS } from './relay-link.js';
import { type Account, RefusalError, Upstream } from './upstream.js';
import type { Users } from './users.js';

const [FIRST_DELAY, LONGEST_DELAY] = [100, 5000];
const MAX_NAME_BYTES = 255;
const [USER, DESTINATION] = ['beanwire-user', 'beanwire-destination'];

/** Passes frames on to RabbitMQ. Every process hears all messages for users, and gives them to the sessions that it has. */
export class Relay implements Broker {
  readonly #context: RunningContext;
  readonly #users: Users;
  readonly #system: Account;
  readonly #client: Account;
  readonly #userChannel: string;
  readonly #links = new Map<Link, (reason: string) => void>();
  /** Hears the messages for users. While it is down, clients would miss theirs, so none is served. */
  #listener: Upstream | undefined;
  /** The application's messages have a connection apart, since the broker closes it on any bad destination. */
  #sender: Upstream | undefined;
  #retry: NodeJS.Timeout | undefined;
  #isAvailable: boolean | undefined;
  readonly #detached = AsyncLocalStorage.snapshot();

  constructor(settings: RelaySettings, users: Users, context: RunningContext) {
    const { relayHost, relayPort: port = 61_613, virtualHost = '/', userChannel = 'default' } = settings;
    const { heartbeatSendInterval = 10_000, heartbeatReceiveInterval = 10_000 } = settings;
    const pace = [heartbeatSendInterval, heartbeatReceiveInterval] as const;
    if (!Number.isInteger(port) || port < 1 || port > 65_535)
      throw new RangeError(`There is no port ${port}. Give relay-port a whole number from 1 to 65535.`);
    const account = (login: string = 'guest', passcode: string = 'guest'): Account => ({
      host: relayHost || '127.0.0.1',
      port,
      virtualHost,
      login,
      passcode,
      pace,
    });
    this.#system = account(settings.systemLogin, settings.systemPasscode);
    this.#client = account(settings.clientLogin, settings.clientPasscode);
    this.#userChannel = `/exchange/amq.direct/${USER_CHANNELS}.${encodeURIComponent(userChannel)}`;
    this.#users = users;
    this.#context = context;
  }

  /** A broker that is down does not keep the application from starting. */
  start(): Promise<void> {
    return this.#listen(FIRST_DELAY);
  }

  async stop(): Promise<void> {
    const open = [this.#listener, this.#sender, ...this.#links.keys()];
    clearTimeout(this.#retry);
    this.#listener = this.#sender = this.#isAvailable = undefined;
    await Promise.all(open.map((each) => each?.close()));
  }

  async connect(onLoss: (reason: string) => void): Promise<Link> {
    if (!this.#isAvailable) throw new StompError(UNAVAILABLE);
    const link = new RelayLink(this.#client, onLoss, () => this.#links.delete(link));
    this.#links.set(link, onLoss);
    try {
      await link.opened;
      return link;
    } catch (error) {
      await link.close();
      if (error instanceof RefusalError)
        this.#report('refused a client', 'Check client-login and client-passcode.', error);
      throw new StompError(UNAVAILABLE);
    }
  }

  async publish({ destination, headers, body }: Message): Promise<void> {
    if (!this.#isAvailable) throw new Error(`Cannot send to ${destination}: ${this.#name} is not available.`);
    checkName(destination);
    if (!this.#sender || this.#sender.hasFailed)
      this.#sender = this.#detached(() => new Upstream(this.#system, { onLoss() {} }));
    const sender = this.#sender;
    try {
      await sender.opened;
      await sender.request('SEND', { ...headers, destination }, body);
    } catch (cause) {
      throw new Error(`Cannot send to ${destination}: ${(cause as Error).message}`, { cause });
    }
  }

  publishToUser(user: string, { destination, headers, body }: Message): Promise<void> {
    const addressed = { ...headers, [USER]: encodeURIComponent(user), [DESTINATION]: destination };
    return this.publish({ destination: this.#userChannel, headers: addressed, body });
  }

  get #name(): string {
    return `the STOMP broker at ${this.#system.host}:${this.#system.port}`;
  }

  async #listen(delay: number): Promise<void> {
    const listener: Upstream = new Upstream(this.#system, {
      onMessage: (frame) => this.#deliver(frame),
      onLoss: (error) => this.#lose(listener, error, this.#isAvailable ? FIRST_DELAY : delay),
    });
    this.#listener = listener;
    try {
      await listener.opened;
      await listener.request('SUBSCRIBE', { id: 'users', destination: this.#userChannel });
    } catch (error) {
      return this.#lose(listener, error, delay);
    }
    if (listener !== this.#listener) return;
    this.#isAvailable = true;
    await announce(this.#context, new BrokerAvailabilityEvent(this.#context, true));
  }

  #lose(listener: Upstream, error: unknown, delay: number): void {
    if (listener !== this.#listener) return;
    const wasAvailable = this.#isAvailable;
    void this.#sender?.close();
    this.#listener = this.#sender = undefined;
    this.#isAvailable = false;
    this.#retry = setTimeout(() => void this.#listen(Math.min(delay * 2, LONGEST_DELAY)), delay);
    for (const onLoss of this.#links.values()) onLoss(UNAVAILABLE);
    if (wasAvailable === false) return;
    const remedy = 'Check the broker, its STOMP plug-in and the system-login. The relay keeps trying.';
    this.#report(wasAvailable ? 'was lost' : 'cannot be used', remedy, error);
    void announce(this.#context, new BrokerAvailabilityEvent(this.#context, false));
  }

  #deliver({ headers: { [USER]: user, [DESTINATION]: destination, ...headers }, body }: Frame): void {
    if (user && destination)
      this.#users.deliver(unescape(user), { destination, headers: contentHeaders(headers), body });
  }

  #report(what: string, remedy: string, cause: unknown): void {
    reportIncident(
      this.#context,
      { code: 'message-failed', message: `${this.#name} ${what}`, remedy },
      cause,
    );
  }
}

/** A client may have chosen a part of it, and the broker's refusal would fail all messages that are under way. */
function checkName(destination: string): void {
  const [, name] = /^\/(?:topic|queue)\/(.*)$/s.exec(destination) ?? [];
  if (name === undefined || (/^[^/]+$/.test(name) && Buffer.byteLength(name) <= MAX_NAME_BYTES)) return;
  throw new RangeError(
    `Cannot send to ${JSON.stringify(destination)}. Give a topic or a queue a name of 1 to ${MAX_NAME_BYTES} bytes, with dots for slashes.`,
  );
}
