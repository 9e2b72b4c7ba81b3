import { ApplicationContext } from '../context/application-context.js';
import type { Constructor } from '../definitions/bean-definition.js';
import { errorOf } from '../diagnostics/errors.js';
import type { BeanName, BeanOf } from '../factory/bean-factory.js';
import { findByClass } from '../factory/introspection.js';
import type { Cast } from './cast.js';
import type { BeanKey, TestOptions } from './options.js';
import type { Reading } from './reading.js';
import type { Call, Spy } from './spies.js';

/** A context with doubles and spies in it, which records its events. `testContext` gives one. */
export class TestContext extends ApplicationContext {
  /** @internal */
  override readonly isForTest: boolean = true;
  readonly #cast: Cast;
  #events: unknown[] = [];
  #atStartUp = { events: [] as unknown[], calls: new Map<Spy, readonly Call[]>() };
  #isDirty = false;

  /** @internal */
  constructor(options: TestOptions, reading: Reading, cast: Cast) {
    super({
      ...options,
      read: reading.workspace,
      settle: (planning, errors) => cast.settle(planning, errors, this.getBeanFactory().stage === 'final'),
    });
    this.#cast = cast;
    // First of all, since a listener that throws ends the round.
    const recorder = {
      getOrder: () => -Infinity,
      onApplicationEvent: (event: unknown) => void this.#events.push(event),
    };
    this.addApplicationListener(recorder);
    if (options.spy) {
      this.getBeanFactory().addBeanPostProcessor({
        postProcessAfterInitialization: (bean, name) => cast.notice(bean, name),
      });
    }
  }

  /**
   * The events that have been published, oldest first: all of them, or those of a class.
   *
   * ```ts
   * expect(context.events(OrderPlaced)).toHaveLength(1);
   * ```
   */
  events(): unknown[];
  events<Event>(type: Constructor<Event>): Event[];
  events(type?: Constructor): unknown[] {
    return this.#events.filter((event) => !type || event instanceof type);
  }

  /**
   * The calls to a bean that is listed in `spy`, oldest first: all of them, or those of one method.
   *
   * ```ts
   * expect(context.callsTo('ledger', 'add')).toMatchObject([{ args: ['tea', 2] }]);
   * ```
   */
  callsTo(bean: BeanKey, method?: string): Call[] {
    const name = this.#cast.nameOf(bean, 'to give the calls of') ?? this.#localName(bean);
    const spy = name === undefined ? undefined : this.#cast.spies.get(name);
    if (spy) return spy.callsTo(method);
    const written = typeof bean === 'string' ? `'${bean}'` : bean.name;
    const remedy = `Add spy: [${written}] to the options.`;
    throw errorOf({ code: 'unknown-bean', message: `${written} is not spied on`, remedy, bean: name });
  }

  /** Forgets the events and calls so far. */
  clearRecords(): void {
    this.#events = [];
    for (const spy of this.#cast.spies.values()) spy.calls = [];
  }

  /** Says that no later test may use this context. It works until the next `testContext` closes it. */
  markDirty(): void {
    this.#isDirty = true;
  }

  /** Also imports and builds a bean that was left out of the test. */
  override getBeanAsync<Name extends BeanName>(name: Name, args?: readonly unknown[]): Promise<BeanOf<Name>>;
  override getBeanAsync<Bean>(name: BeanName, args?: readonly unknown[]): Promise<Bean>;
  override getBeanAsync<Bean>(name: string, requiredClass: Constructor<Bean>): Promise<Bean>;
  override getBeanAsync<Bean>(type: Constructor<Bean>, args?: readonly unknown[]): Promise<Bean>;
  override async getBeanAsync(key: BeanKey, extra?: Constructor | readonly unknown[]): Promise<unknown> {
    this.container.requireUsable?.();
    const name = this.#localName(key);
    const blueprint = name === undefined ? undefined : this.#cast.callIn(name);
    if (blueprint) this.container.adopt(blueprint);
    return super.getBeanAsync(key as string, extra as Constructor);
  }

  override async refresh(): Promise<void> {
    await super.refresh();
    const calls = Array.from(this.#cast.spies.values(), (spy) => [spy, [...spy.calls]] as const);
    this.#atStartUp = { events: [...this.#events], calls: new Map(calls) };
  }

  override async close(): Promise<void> {
    this.#isDirty = true;
    await super.close();
    for (const spy of this.#cast.spies.values()) spy.restore();
  }

  /** @internal */
  get isDirty(): boolean {
    return this.#isDirty;
  }

  /** @internal Leaves the records as they were after start-up, so that no test can tell whether it came first. */
  rewindRecords(): void {
    this.#events = [...this.#atStartUp.events];
    for (const [spy, calls] of this.#atStartUp.calls) spy.calls = [...calls];
  }

  #localName(key: BeanKey): string | undefined {
    const { container } = this;
    const found = typeof key === 'function' ? findByClass(key, container) : container.require(key);
    return found.container === container ? found.slot.plan.name : undefined;
  }
}
