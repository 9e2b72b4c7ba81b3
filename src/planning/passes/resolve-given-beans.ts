import { beanDefinition } from '../../definitions/bean-definition.js';
import { IN_CODE } from '../../diagnostics/position.js';
import { environmentBeans } from '../../environment/environment-beans.js';
import type { Planning } from '../planning.js';

/** Adds the singletons that exist already: those that a program registered, and the environment. */
export function resolveGivenBeans({ definitions, input }: Planning): void {
  function give(name: string, instance: unknown, autowireCandidate: boolean): void {
    const value = { kind: 'instance', instance, position: IN_CODE } as const;
    definitions.set(name, beanDefinition({ name, value, autowireCandidate, position: IN_CODE }));
  }
  for (const [name, instance] of input.registry.singletons) give(name, instance, true);
  for (const [name, instance] of environmentBeans(input.environment)) {
    if (!definitions.has(name)) give(name, instance, false);
  }
}
