import { AsyncLocalStorage } from 'node:async_hooks';
import { BeanCreationError, type BeansError, errorOf } from '../diagnostics/errors.js';
import type { Position } from '../diagnostics/position.js';
import type { Finding } from '../diagnostics/problem.js';
import type { Container } from './container.js';
import { describeThrown } from './failures.js';
import type { Slot } from './slot.js';
import { type Settled, type Task, isPromise } from './task.js';

/** The frame whose user code is running. It tells a bean that asks for another from a new request. */
let running: Frame | undefined;
/** The same across `await`. It slows every promise in the process, so it is on only while needed. */
const runningAsync = new AsyncLocalStorage<Frame>();
let awaitedCalls = 0;

/** The creation of one instance. Frames link to the one that asked for them, which gives the path. */
export class Frame {
  readonly container: Container;
  readonly slot: Slot;
  readonly parent: Frame | undefined;
  /** The instance before its properties are set, for the other beans of a setter cycle. */
  early: Settled<unknown> | undefined;
  earlyWasUsed = false;
  /** Whether it is still at its `depends-on` beans. As in Spring, one of those may have the bean built sooner. */
  mayBeOvertaken = false;
  isOvertaking = false;
  #open = true;
  #waitsFor: Frame | undefined;
  #waiters: { resolve(): void; reject(error: unknown): void }[] | undefined;

  constructor(container: Container, slot: Slot, parent: Frame | undefined) {
    this.container = container;
    this.slot = slot;
    this.parent = parent;
  }

  static current(): Frame | undefined {
    const frame = running ?? runningAsync.getStore();
    return frame && frame.#open ? frame : undefined;
  }

  /** Runs a callback of a bean that is built already, with the error reporting of its creation. */
  static *callOn(
    slot: Slot,
    container: Container,
    activity: string,
    position: Position,
    action: () => unknown,
  ): Task {
    const frame = new Frame(container, slot, undefined);
    try {
      return yield* frame.call(activity, position, action);
    } finally {
      frame.close();
    }
  }

  /** This frame and those that cannot finish before it, innermost first. */
  chain(): Frame[] {
    const frames: Frame[] = [this];
    for (let frame = this.parent; frame && frame.#open; frame = frame.parent) frames.push(frame);
    return frames;
  }

  path(): string[] {
    const named = this.chain().filter(({ slot }) => !slot.owner);
    return named.map(({ slot }) => slot.plan.name).reverse();
  }

  /** Whether waiting for another frame would never end, because that one is waiting for this. */
  holdsUp(other: Frame): boolean {
    const chain = this.chain();
    for (let frame: Frame | undefined = other; frame; frame = frame.#waitsFor) {
      if (chain.includes(frame)) return true;
    }
    return false;
  }

  /** Waits until this frame has closed, on behalf of another request's frame. */
  *awaitedBy(requester: Frame | undefined): Task<void> {
    const chain = requester?.chain() ?? [];
    for (const frame of chain) frame.#waitsFor = this;
    try {
      yield new Promise<void>((resolve, reject) => (this.#waiters ??= []).push({ resolve, reject }));
    } finally {
      for (const frame of chain) frame.#waitsFor = undefined;
    }
  }

  close(failure?: Settled<unknown>): void {
    this.#open = false;
    for (const waiter of this.#waiters ?? []) {
      if (failure) waiter.reject(failure.value);
      else waiter.resolve();
    }
    if (!this.parent && awaitedCalls === 0) runningAsync.disable();
  }

  /** Runs user code and awaits its promise. `activity` completes the sentence "bean 'x' failed …". */
  *call(activity: string, position: Position, action: () => unknown): Task {
    let result: unknown;
    try {
      result = this.enter(action);
    } catch (error) {
      throw this.failure(error, activity, position);
    }
    if (!isPromise(result)) return result;

    const wait = { frame: this, activity, position, promise: new WeakRef(result) };
    // Only a promise that follows it is kept, so that one which nobody can settle may be collected.
    result = result.then((value) => value);
    this.container.waits.add(wait);
    awaitedCalls++;
    try {
      return yield result as Promise<unknown>;
    } catch (error) {
      throw this.failure(error, activity, position);
    } finally {
      awaitedCalls--;
      this.container.waits.delete(wait);
    }
  }

  enter<Result>(action: () => Result): Result {
    const outer = running;
    // oxlint-disable-next-line typescript/no-this-alias
    running = this;
    try {
      const follow = this.container.handedOut && this.slot.plan.scope === 'singleton';
      return follow ? runningAsync.run(this, action) : action();
    } finally {
      running = outer;
    }
  }

  /** An error about this bean, whose name starts the message. */
  error(finding: Finding, options?: ErrorOptions): BeansError {
    const { label, outermost, plan } = this.slot;
    const message = `${label} ${finding.message}`;
    const place = { position: finding.position ?? plan.position, bean: outermost.plan.name };
    return errorOf({ path: this.path(), ...finding, ...place, message }, options);
  }

  failure(error: unknown, activity: string, position: Position): BeansError {
    // The bean asked for another, which failed: that error has the whole path already.
    if (error instanceof BeanCreationError) return error;
    const message = `failed ${activity}: ${describeThrown(error, this.container.secrets)}`;
    const remedy = 'Mend the cause of that error, or what the document gives this bean.';
    return this.error({ code: 'creation-failed', message, remedy, position }, { cause: error });
  }
}

/** A promise of user code that a creation is waiting for. */
export interface Wait {
  readonly frame: Frame;
  readonly activity: string;
  readonly position: Position;
  /** Empty once it is garbage, which proves that it will never settle. */
  readonly promise?: WeakRef<Promise<unknown>>;
}
