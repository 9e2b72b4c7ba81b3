import { executionAsyncResource } from 'node:async_hooks';

const kept: object[] = [];

/**
 * If a full garbage collection finds none of the objects that `process.nextTick` makes, V8 forgets their shape,
 * and after a few times gives up on it for good. Our start-up brings that about, and a busy HTTP server is then
 * a fifth slower. Keeping one of them prevents it.
 */
export function keepTicksFast(): void {
  if (kept.length === 0) process.nextTick(() => void (kept[0] = executionAsyncResource()));
}
