import { AsyncLocalStorage } from 'node:async_hooks';
import type { RunningContext } from '../../../context/running-context.js';
import type { ObjectFactory, Scope } from '../../../factory/roles.js';

/** The beans of one session. */
export class ScopedBeans {
  readonly instances = new Map<string, unknown>();
  readonly destructions = new Map<string, () => unknown>();
  hasEnded = false;

  /** The newest goes first, and may still use the others. */
  async destroy(report: (error: unknown) => void): Promise<void> {
    while (this.destructions.size > 0) {
      const [name, destroy] = [...this.destructions].at(-1)!;
      this.destructions.delete(name);
      await Promise.resolve().then(destroy).catch(report);
    }
    this.hasEnded = true;
    this.instances.clear();
  }
}

/** Entering it slows every promise of a process on Node 20, so that is done only if a bean has the scope. */
export const currentBeans = new AsyncLocalStorage<ScopedBeans>();

export function usesScope(context: RunningContext | undefined): boolean {
  if (!context) return false;
  const plans = [...context.container.blueprint.plans.values()];
  return plans.some(({ scope }) => scope === 'websocket') || usesScope(context.getParent());
}

/** One instance of a bean for each session, destroyed when that has closed. */
export class WebSocketScope implements Scope {
  isActive(): boolean {
    return currentBeans.getStore()?.hasEnded === false;
  }

  get(name: string, objectFactory: ObjectFactory<unknown>): unknown {
    const beans = currentBeans.getStore();
    if (!beans) throw new Error('this code runs outside any WebSocket session');
    if (beans.hasEnded) throw new Error('the WebSocket session that this code started in has closed');
    if (!beans.instances.has(name)) beans.instances.set(name, objectFactory.getObject());
    return beans.instances.get(name);
  }

  remove(name: string): unknown {
    const beans = currentBeans.getStore();
    const bean = beans?.instances.get(name);
    beans?.instances.delete(name);
    beans?.destructions.delete(name);
    return bean;
  }

  registerDestructionCallback(name: string, callback: () => void | Promise<void>): void {
    currentBeans.getStore()!.destructions.set(name, callback);
  }
}
