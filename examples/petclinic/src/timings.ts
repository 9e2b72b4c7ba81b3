import type { ProceedingJoinPoint } from 'beanwire/aop';

interface Timing {
  calls: number;
  failures: number;
  slowestMs: number;
}

/** A plain class, of which beans.xml makes both an aspect and the handler of a route. */
export class Timings {
  readonly #byMethod: Record<string, Timing> = {};

  async measure(call: ProceedingJoinPoint): Promise<unknown> {
    const method = call.getSignature().toShortString();
    const timing = (this.#byMethod[method] ??= { calls: 0, failures: 0, slowestMs: 0 });
    const start = performance.now();
    try {
      return await call.proceed();
    } catch (error) {
      timing.failures++;
      throw error;
    } finally {
      timing.calls++;
      timing.slowestMs = Math.max(timing.slowestMs, Math.ceil(performance.now() - start));
    }
  }

  report(): Record<string, Timing> {
    return this.#byMethod;
  }
}
