import { setImmediate } from 'node:timers';
import type {
  Invocation,
  MethodInterceptor,
  MethodInvocation,
  Signature,
} from '../aop/runtime/join-point.js';
import { Background, backgroundOf } from './background.js';
import { isExpected } from './executor.js';
import type { TaskExecutor } from './interfaces.js';

/** Hears the failures of asynchronous methods that nothing awaits, in the place of `onError`. */
export interface AsyncUncaughtExceptionHandler {
  handleUncaughtException(error: unknown, method: Signature, args: unknown[]): unknown;
}

/** What planning has worked out for one method. */
interface AsyncMethod {
  readonly executor: TaskExecutor;
  /** Whether the caller is given nothing to wait for. */
  readonly detached: boolean;
}

/** Hands the calls of `@Async` and `<task:async>` methods to their executors. */
export class AsyncInterceptor implements MethodInterceptor {
  readonly #handler: AsyncUncaughtExceptionHandler | undefined;
  #background = new Background();

  constructor(handler?: AsyncUncaughtExceptionHandler) {
    this.#handler = handler;
  }

  setApplicationContext(context: object): void {
    this.#background = backgroundOf(context);
  }

  invoke(invocation: MethodInvocation): unknown {
    const { executor, detached } = (invocation as Invocation).getAttributes() as AsyncMethod;
    const call = async (): Promise<unknown> => invocation.proceed();
    const report = (error: unknown): Promise<void> => this.#report(error, invocation);
    if (detached) return executor.execute(() => call().catch(report));

    const result = executor.submit(call);
    const watched = new WatchedPromise((resolve, reject) => void result.then(resolve, reject));
    // Node would end the process over a rejection that nobody handles.
    const checked = Promise.prototype.then.call(watched, undefined, async (error: unknown) => {
      await new Promise((resolve) => setImmediate(resolve));
      if (!watched.isWatched) await report(error);
    });
    this.#background.track(checked, executor);
    return watched;
  }

  async #report(error: unknown, invocation: MethodInvocation): Promise<void> {
    if (isExpected(error)) return;
    const method = invocation.getMethod();
    const subject = `the asynchronous method ${method.getDeclaringTypeName()}.${method.getName()}()`;
    if (!this.#handler) return this.#background.report(`${subject} failed`, error);
    try {
      await this.#handler.handleUncaughtException(error, method, invocation.getArgs());
    } catch (failure) {
      this.#background.report(`${subject} failed`, error);
      this.#background.report(`the exception handler of ${subject} failed`, failure);
    }
  }
}

/** Knows whether anybody has asked for its outcome. On a subclass, `await` calls `then` too. */
class WatchedPromise extends Promise<unknown> {
  static override readonly [Symbol.species] = Promise;
  isWatched = false;

  // oxlint-disable-next-line unicorn/no-thenable
  override then<Value = unknown, Recovery = never>(
    onResult?: ((value: unknown) => Value | PromiseLike<Value>) | null,
    onError?: ((error: unknown) => Recovery | PromiseLike<Recovery>) | null,
  ): Promise<Value | Recovery> {
    this.isWatched = true;
    return super.then(onResult, onError);
  }
}
