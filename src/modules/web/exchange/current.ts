import { AsyncLocalStorage } from 'node:async_hooks';
import type { WebRequest } from './request.js';

/**
 * The request that the running code serves. Following requests slows every promise of a process on Node 20,
 * so a dispatcher enters this only if a bean of its context needs it.
 */
export const currentRequest = new AsyncLocalStorage<WebRequest>();
