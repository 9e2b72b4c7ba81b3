import { type BeansError, errorOf } from '../diagnostics/errors.js';
import type { Container } from './container.js';
import { Frame } from './frame.js';
import type { Slot } from './slot.js';
import { type Task, isPromise, promiseOf, settle } from './task.js';
import type { Settled } from './task.js';

type Request = (requester: Frame | undefined) => Task;

/** Serves a caller that cannot wait. A creation that needs awaiting goes on, so that it runs only once. */
export function requestNow(container: Container, slot: Slot, request: Request): unknown {
  const requester = Frame.current();
  const outcome = container.start(request(requester));
  if (isPromise(outcome)) throw asyncBeanError(slot, requester);
  return outcome.value;
}

export function asyncBeanError(slot: Slot, requester: Frame | undefined): BeansError {
  return errorOf({
    code: 'async-bean',
    message: `${slot.label} needs awaiting: it, or a bean that it needs, is built asynchronously`,
    remedy: `Use await getBeanAsync('${slot.outermost.plan.name}'), or make it a singleton that is built earlier.`,
    position: slot.plan.position,
    bean: slot.outermost.plan.name,
    path: requester && [...requester.path(), slot.plan.name],
  });
}

export function requestAsync(container: Container, request: Request): Promise<unknown> {
  return promiseOf(tracked(container, request));
}

function* tracked(container: Container, request: Request): Task {
  const outcome = container.start(request(Frame.current()));
  return ((yield* settle(outcome)) as Settled<unknown>).value;
}
