import { BeansError, errorOf } from '../diagnostics/errors.js';
import { IN_CODE } from '../diagnostics/position.js';
import type { Environment } from '../environment/environment.js';
import { BeanLookup } from '../factory/bean-lookup.js';
import type { Container } from '../factory/container.js';
import { attempt, destroyAll } from '../factory/destroy.js';
import { describeThrown } from '../factory/failures.js';
import { Frame } from '../factory/frame.js';
import { hasAnyMethod, methodOf } from '../factory/methods.js';
import { obtain } from '../factory/obtain.js';
import { preInstantiate } from '../factory/pre-instantiate.js';
import type { Slot } from '../factory/slot.js';
import { type Task, drive, promiseOf } from '../factory/task.js';
import { BEAN_POST_PROCESSING } from '../planning/role-methods.js';
import { type Resource, type ResourceLoader, resourceLoader } from '../resources/resource.js';
import { DIRECTLY, type Delivery, EventBus } from './event-bus.js';
import {
  ContextClosedEvent,
  ContextRefreshedEvent,
  ContextStartedEvent,
  ContextStoppedEvent,
} from './events.js';
import { keepTicksFast } from './keep-ticks-fast.js';
import { startLifecycles, stopLifecycles } from './lifecycles.js';
import type { MessageRequest, MessageSource, MessageSourceResolvable } from './messages/message-source.js';
import { StaticMessageSource } from './messages/static-message-source.js';
import { registerBeanPostProcessors } from './post-processors.js';
import type { ApplicationEventPublisher, ApplicationListener } from './roles.js';

type State = 'new' | 'refreshing' | 'active' | 'closing' | 'closed';

const AS_CALLBACK: Delivery = (slot, container, action, method) =>
  Frame.callOn(slot, container, `in ${method}()`, slot.plan.position, action);
const CONTAINED: Delivery = (slot, container, action, method) =>
  attempt(slot, container, `in ${method}()`, action);

/** The life of a context, whether its plans come from documents or from a compiled module. */
export class RunningContext
  extends BeanLookup
  implements ApplicationEventPublisher, MessageSource, ResourceLoader
{
  /** @internal How long `close` waits for beans that are being built, in milliseconds. */
  patience = 10_000;
  /** @internal Whether `testContext` made it. Asking for that class would load planning into every application. */
  readonly isForTest: boolean = false;
  readonly #parent: RunningContext | undefined;
  readonly #events: EventBus;
  readonly #prepare: () => Task<void>;
  #messages: MessageSource | undefined;
  #state: State = 'new';
  #running = false;
  #refreshing: Promise<void> | undefined;
  /** The end of the last `start` or `stop` that is under way or waiting for its turn. */
  #switching: Promise<unknown> | undefined;
  #closing: Promise<void> | undefined;
  #tearingDown: Promise<void> | undefined;

  /** @internal `prepare` settles the plans, and runs the factory post-processors. */
  constructor(container: Container, prepare: () => Task<void>) {
    super(container);
    keepTicksFast();
    this.#parent = container.surroundings.parent?.faces.context as RunningContext | undefined;
    this.#events = new EventBus(container, this.#parent && this.#parent.#events);
    this.#prepare = prepare;
    container.faces.context = this;
    container.requireUsable = () => this.#require(['refreshing', 'active', 'closing']);
    container.onSingleton = (slot, bean) => this.#events.notice(slot, bean);
  }

  /** Builds the singletons and starts the life cycles. If that fails, what was built is destroyed. */
  async refresh(): Promise<void> {
    const refreshing = this.buildAndStart();
    try {
      await refreshing;
    } catch (error) {
      await this.#tearDown();
      throw error;
    }
  }

  /** @internal The refresh alone, for a caller that reports a failure before it closes the context. */
  buildAndStart(): Promise<void> {
    this.#require(['new']);
    this.#state = 'refreshing';
    return (this.#refreshing = promiseOf(this.#refresh()));
  }

  /** Starts every Lifecycle bean that is not running, automatic or not. */
  async start(): Promise<void> {
    await this.#switchTo(true);
    await drive(this.#events.publish(new ContextStartedEvent(this), AS_CALLBACK));
  }

  async stop(): Promise<void> {
    await this.#switchTo(false);
    await drive(this.#events.publish(new ContextStoppedEvent(this), AS_CALLBACK));
  }

  /** Stops and destroys the beans. A callback that fails is reported to `onError`, and the rest still run. */
  close(): Promise<void> {
    const earlier = this.#switchToAwait();
    // A moment later, so that a listener that closes again finds this promise.
    return (this.#closing ??= Promise.resolve().then(() => this.#close(earlier)));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** From the start of the refresh to the end of the close. */
  isActive(): boolean {
    return this.#state !== 'new' && this.#state !== 'closed';
  }

  isRunning(): boolean {
    return this.#running;
  }

  /** @internal From the very end of the refresh to the first moment of a stop or a close. */
  get isReady(): boolean {
    return (
      this.container.clock.stoppedAt !== undefined && this.#running && !this.#switching && !this.#closing
    );
  }

  getParent(): RunningContext | undefined {
    return this.#parent;
  }

  getEnvironment(): Environment {
    return this.container.surroundings.environment;
  }

  publishEvent(event: unknown): Promise<void> {
    this.#require(['new', 'refreshing', 'active', 'closing']);
    return Promise.resolve(drive(this.#events.publish(event, DIRECTLY))).then(() => {});
  }

  /** Adds a listener that is no bean. It hears every event. */
  addApplicationListener(listener: ApplicationListener | ((event: unknown) => unknown)): void {
    this.#events.add(listener);
  }

  removeApplicationListener(listener: ApplicationListener | ((event: unknown) => unknown)): void {
    this.#events.remove(listener);
  }

  /** Asks the bean named `messageSource`, or else the parent context. */
  getMessage(code: string, args?: readonly unknown[], locale?: string | Intl.Locale): string;
  getMessage(
    code: string,
    args: readonly unknown[] | undefined,
    defaultMessage: string,
    locale: string | Intl.Locale | undefined,
  ): string;
  getMessage(resolvable: MessageSourceResolvable, locale?: string | Intl.Locale): string;
  getMessage(...request: MessageRequest): string {
    const source = this.#messages ?? this.#parent ?? new StaticMessageSource();
    // In the form that it came in, which may be the only one that a user's own source implements.
    return Reflect.apply(source.getMessage, source, request) as string;
  }

  /** A path without a prefix is relative to the first classpath root. */
  getResource(location: string): Resource {
    return this.#resources().getResource(location);
  }

  getResources(pattern: string): Resource[] {
    return this.#resources().getResources(pattern);
  }

  *#refresh(): Task<void> {
    const { container } = this;
    const { clock } = container;
    clock.endPhase('reading');
    yield* this.#prepare();
    clock.endPhase('planning');
    yield* registerBeanPostProcessors(container);
    container.onSingleton = (slot, bean) => this.#notice(slot, bean);
    yield* this.#findMessageSource();
    yield* this.#events.open();
    clock.endPhase('post-processors');
    yield* preInstantiate(container);
    clock.endPhase('singletons');
    yield* startLifecycles(container, 'automatic');
    clock.endPhase('lifecycles');
    if (container.closed) this.#require([]);
    this.#running = true;
    this.#state = 'active';
    yield* this.#events.publish(new ContextRefreshedEvent(this), AS_CALLBACK);
    clock.endPhase('listeners');
    clock.stop();
  }

  /** Starts or stops the life cycles, once earlier calls have finished doing so. */
  #switchTo(running: boolean): Promise<void> {
    const { container } = this;
    const change = async (): Promise<void> => {
      this.#require(['active']);
      await drive(running ? startLifecycles(container, 'all') : stopLifecycles(container));
      this.#running = running && !container.closed;
    };
    const earlier = this.#switchToAwait();
    const changing = earlier ? earlier.then(change) : change();
    const ended = Promise.allSettled([this.#switching, changing]).then(() => {
      if (this.#switching === ended) this.#switching = undefined;
    });
    this.#switching = ended;
    return changing;
  }

  /** A bean that calls from its own `start()` would wait for itself. */
  #switchToAwait(): Promise<unknown> | undefined {
    return Frame.current()?.container === this.container ? undefined : this.#switching;
  }

  /** What an untyped factory makes shows its roles only once it is built. */
  #notice(slot: Slot, bean: unknown): void {
    this.#events.notice(slot, bean);
    if (!slot.owner && hasAnyMethod(bean, BEAN_POST_PROCESSING)) this.container.addPostProcessor(bean);
  }

  *#findMessageSource(): Task<void> {
    const found = this.container.find('messageSource');
    if (found?.container !== this.container) return;
    const source = (yield obtain(found, undefined)) as MessageSource & {
      parentMessageSource?: MessageSource;
    };
    if (!methodOf(source, 'getMessage')) return;
    if (this.#parent && 'parentMessageSource' in source) source.parentMessageSource ??= this.#parent;
    this.#messages = source;
  }

  async #close(switching: Promise<unknown> | undefined): Promise<void> {
    if (this.#state === 'active') {
      this.#state = 'closing';
      if (switching) await this.#outwait([switching]);
      try {
        await drive(this.#events.publish(new ContextClosedEvent(this), CONTAINED));
      } catch (cause) {
        const message = `a listener failed as the context closed: ${describeThrown(cause, this.container.secrets)}`;
        const remedy = 'The shutdown went on without it. Mend the cause of that error.';
        this.container.surroundings.onError(
          new BeansError({ code: 'destroy-failed', message, remedy }, { cause }),
        );
      }
    }
    await this.#tearDown();
  }

  #tearDown(): Promise<void> {
    return (this.#tearingDown ??= this.#stopAndDestroy());
  }

  async #stopAndDestroy(): Promise<void> {
    const { container } = this;
    const wasRefreshing = this.#state === 'refreshing';
    this.#state = 'closing';
    if (wasRefreshing) {
      container.closed = true;
      await this.#outwait([this.#refreshing]);
    }
    await drive(stopLifecycles(container));
    this.#running = false;
    container.closed = true;
    await this.#outwait([...container.pending]);
    await drive(destroyAll(container));
    this.#state = 'closed';
    container.dropShortcuts();
  }

  /** A bean that is being built still uses its dependencies. One that takes too long is destroyed when it is done. */
  async #outwait(work: readonly unknown[]): Promise<void> {
    if (work.length === 0) return;
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([
      Promise.allSettled(work),
      new Promise((resolve) => (timer = setTimeout(resolve, this.patience))),
    ]);
    clearTimeout(timer);
  }

  #resources(): ResourceLoader {
    const { locator } = this.container.surroundings;
    const [root] = locator.classpath;
    return resourceLoader(locator, root === undefined ? IN_CODE : { ...IN_CODE, file: `${root}/beans` });
  }

  #require(states: readonly State[]): void {
    if (states.includes(this.#state)) return;
    const [message, remedy] =
      this.#state === 'new'
        ? ['the context has not been refreshed yet', 'Call await context.refresh() first.']
        : this.#state === 'refreshing' || this.#state === 'active'
          ? [
              `the context is ${this.#state === 'active' ? 'refreshed already' : 'still starting'}`,
              'Refresh a context once, and await that.',
            ]
          : ['the context is closed', 'Use its beans before close(), or load a new context.'];
    throw errorOf({ code: 'inactive-context', message, remedy });
  }
}
