import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { DefinitionRegistry } from '../../../planning/definition-registry.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import type { Extension } from '../../../planning/extension.js';
import type { Planning } from '../../../planning/planning.js';
import { aspectsOf } from '../../aop/aspects.js';
import { addAsyncAdvice } from './async-methods.js';
import { checkBeans, definitionOf } from './beans.js';
import { checkDecorators } from './placement.js';
import { addSchedules } from './schedules.js';
import { Wiring } from './wiring.js';

export function tasksOf(registry: DefinitionRegistry): Tasks {
  aspectsOf(registry);
  if (!registry.extensions.has('task')) registry.extensions.set('task', new Tasks());
  return registry.extensions.get('task') as Tasks;
}

/** Turns the `task` elements and decorators into beans and advice. */
class Tasks implements Extension {
  readonly #elements: NamespaceElement[] = [];

  addElement(element: NamespaceElement, site: ModuleSite): void {
    this.#elements.push(element);
    const definition = definitionOf(element);
    if (definition) site.register(definition);
  }

  merged(planning: Planning): void {
    const wiring = new Wiring(planning, this.#elements);
    checkBeans(wiring);
    if (wiring.annotationDriven) {
      planning.switchedOn.add('task');
      checkDecorators(wiring);
    }
    addAsyncAdvice(wiring, addSchedules(wiring));
  }
}
