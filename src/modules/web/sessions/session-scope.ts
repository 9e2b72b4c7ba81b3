import type { RunningContext } from '../../../context/running-context.js';
import type { ObjectFactory, Scope } from '../../../factory/roles.js';
import { dependenciesOf } from '../../../planning/dependencies.js';
import { currentRequest } from '../exchange/current.js';
import type { WebRequest } from '../exchange/request.js';
import { type SessionBeans, beansBeingDestroyed } from './session-beans.js';

/** `scope="session"`. Asking for one of its beans creates the session. */
export class SessionScope implements Scope {
  #context: RunningContext | undefined;

  setApplicationContext(context: unknown): void {
    this.#context = context as RunningContext;
  }

  isActive(): boolean {
    return endingBeans() !== undefined || activeRequest() !== undefined;
  }

  get(name: string, objectFactory: ObjectFactory<unknown>): unknown {
    const ending = endingBeans();
    if (ending) return ending.get(name, objectFactory);
    const request = activeRequest();
    if (!request) throw new Error('this code runs outside a request, or after its end');
    const session = request.getSession();
    const origin = { record: session.record, singletons: () => this.#singletonsOf(name) };
    return request.services.sessions.beansOf(session).get(name, objectFactory, origin);
  }

  remove(name: string): unknown {
    return beansInUse()?.remove(name);
  }

  registerDestructionCallback(name: string, callback: () => void | Promise<void>): void {
    const beans = beansInUse();
    if (beans) beans.onDestruction(name, callback);
    else void callback();
  }

  #singletonsOf(name: string): unknown[] {
    const container = this.#context?.container;
    if (!container) return [];
    return dependenciesOf(container.require(name).slot.plan).flatMap(({ name: needed }) => {
      const slot = container.find(needed)?.slot;
      return [slot?.instance, slot?.product?.instance];
    });
  }
}

function activeRequest(): WebRequest | undefined {
  const request = currentRequest.getStore();
  return request?.hasEnded ? undefined : request;
}

function endingBeans(): SessionBeans | undefined {
  const beans = beansBeingDestroyed.getStore();
  return beans?.isDestroyed ? undefined : beans;
}

/** A bean that is awaited may be finished after the request that asked for it has ended, and still belongs to its session. */
function beansInUse(): SessionBeans | undefined {
  return endingBeans() ?? currentRequest.getStore()?.getSession(false)?.record.beans;
}
