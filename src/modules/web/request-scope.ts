import type { ObjectFactory, Scope } from '../../factory/roles.js';
import { currentRequest } from './exchange/current.js';
import type { WebRequest } from './exchange/request.js';

/** The request that the running code serves. Throws what the `inactive-scope` problem then quotes. */
export function requireRequest(): WebRequest {
  const request = currentRequest.getStore();
  if (!request) throw new Error('this code runs outside any request');
  if (request.hasEnded) throw new Error('the request that this code started in has ended');
  return request;
}

/** One instance of a bean for each request, destroyed when that ends. */
export class RequestScope implements Scope {
  isActive(): boolean {
    return currentRequest.getStore()?.hasEnded === false;
  }

  get(name: string, objectFactory: ObjectFactory<unknown>): unknown {
    const beans = (requireRequest().beans ??= new Map());
    if (!beans.has(name)) beans.set(name, objectFactory.getObject());
    return beans.get(name);
  }

  remove(name: string): unknown {
    const beans = currentRequest.getStore()?.beans;
    const bean = beans?.get(name);
    beans?.delete(name);
    return bean;
  }

  registerDestructionCallback(_name: string, callback: () => void | Promise<void>): void {
    currentRequest.getStore()!.onEnd(callback);
  }
}
