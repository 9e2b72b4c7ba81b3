import { CONTEXT_AWARE } from '../planning/role-methods.js';
import { resourceLoader } from '../resources/resource.js';
import type { Frame } from './frame.js';
import { methodOf } from './methods.js';
import type { Task } from './task.js';

const IN_ORDER = ['setBeanName', 'setBeanFactory', ...CONTEXT_AWARE, 'setApplicationContext'] as const;

/** Tells a bean about its surroundings, as far as it has the methods for that. */
export function* callAwareMethods(bean: unknown, frame: Frame): Task<void> {
  const { plan } = frame.slot;
  for (const name of IN_ORDER) {
    const method = methodOf(bean, name);
    const argument = method && argumentFor(name, frame);
    if (argument !== undefined)
      yield* frame.call(`in ${name}()`, plan.position, () => method!.call(bean, argument));
  }
}

function argumentFor(name: (typeof IN_ORDER)[number], { container, slot: { plan } }: Frame): unknown {
  if (name === 'setBeanName') return plan.beanName ?? plan.name;
  if (name === 'setBeanFactory') return container.handOut('factory');
  if (name === 'setApplicationContext') return container.handOut('context');
  // The other names also suit plain properties, so planning decides whether they are callbacks.
  if (!plan.roles?.includes(name)) return undefined;
  if (name === 'setEnvironment') return container.surroundings.environment;
  if (name === 'setResourceLoader') return resourceLoader(container.surroundings.locator, plan.position);
  return container.handOut('context');
}
