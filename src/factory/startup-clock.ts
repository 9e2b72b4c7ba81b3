import type { Blueprint } from '../planning/plan.js';
import type { Frame } from './frame.js';

/** The bean that shows the timings. Without it, no bean is timed. */
export const MANAGEMENT_SERVER = 'managementServer';

export interface BeanTiming {
  /** Without the other singletons that were built for it. */
  own: number;
  total: number;
  /** What the `start()` of a life cycle took. */
  start?: number;
}

/** How long the parts of a start-up took, in milliseconds. */
export class StartupClock {
  readonly phases = new Map<string, number>();
  readonly beans = new Map<string, BeanTiming>();
  /** The age of the process when the start-up was complete. */
  stoppedAt: number | undefined;
  #phaseBegan = now();
  #timesBeans = false;
  /** For each singleton under way, the time that went into other singletons. */
  readonly #lent = new WeakMap<Frame, number>();

  adopt({ plans }: Blueprint): void {
    this.#timesBeans = this.stoppedAt === undefined && plans.has(MANAGEMENT_SERVER);
  }

  endPhase(name: string): void {
    const began = this.#phaseBegan;
    this.#phaseBegan = now();
    this.phases.set(name, this.#phaseBegan - began);
  }

  stop(): void {
    this.stoppedAt = now();
    this.#timesBeans = false;
  }

  /** Gives the function to call once the singleton is built. */
  timeBuild(frame: Frame): (() => void) | undefined {
    return this.#timesBeans && frame.slot.plan.creation.kind !== 'given'
      ? this.#beginBuild(frame)
      : undefined;
  }

  timeStart(name: string): (() => void) | undefined {
    if (!this.#timesBeans) return undefined;
    const began = now();
    return () => (this.#timingOf(name).start = now() - began);
  }

  #beginBuild(frame: Frame): () => void {
    const began = now();
    this.#lent.set(frame, 0);
    return () => {
      const total = now() - began;
      const timing = this.#timingOf(frame.slot.plan.name);
      timing.total += total;
      // Beans that it asked for all at once may add up to more than it took.
      timing.own += Math.max(0, total - this.#lent.get(frame)!);
      let asker = frame.parent;
      while (asker && !this.#lent.has(asker)) asker = asker.parent;
      if (asker) this.#lent.set(asker, this.#lent.get(asker)! + total);
    };
  }

  #timingOf(name: string): BeanTiming {
    if (!this.beans.has(name)) this.beans.set(name, { own: 0, total: 0 });
    return this.beans.get(name)!;
  }
}

/** The first use of `performance` would load a module. */
function now(): number {
  return process.uptime() * 1000;
}
