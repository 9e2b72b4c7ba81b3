import type { NamespaceElement } from '../../definitions/namespace-element.js';
import type { DefinitionRegistry } from '../../planning/definition-registry.js';
import type { Extension } from '../../planning/extension.js';
import type { Planning } from '../../planning/planning.js';
import type { MethodSelector, ModuleAdvisor } from './advisors/advisor.js';
import { Declarations } from './advisors/declarations.js';
import { matchBeans } from './advisors/match-beans.js';
import { planWeavers } from './advisors/plan-weavers.js';
import { readAspectBeans } from './advisors/read-aspect-beans.js';
import { readConfigs } from './advisors/read-configs.js';

export type { ModuleAdvisor, MethodSelector };

interface Additions {
  readonly advisors: ModuleAdvisor[];
  readonly selectors: Map<string, MethodSelector>;
}

/**
 * The passes of this module. Our other modules call `aspectsOf` as they install an element, and add their
 * advice in their `written` or `merged` pass.
 */
export function aspectsOf({ extensions }: DefinitionRegistry): Aspects {
  if (!extensions.has('aop')) extensions.set('aop', new Aspects());
  return extensions.get('aop') as Aspects;
}

export class Aspects implements Extension {
  readonly #elements: NamespaceElement[] = [];
  /** The same documents may be planned many times. */
  readonly #additions = new WeakMap<Planning, Additions>();

  addElement(element: NamespaceElement): void {
    this.#elements.push(element);
  }

  /** For advice that picks its own methods, as that behind `@Transactional` does. */
  addAdvisor(planning: Planning, advisor: ModuleAdvisor): void {
    this.#additionsTo(planning).advisors.push(advisor);
  }

  /** For an advice bean that an `<aop:advisor>` may name, as that of `<tx:advice>`: a say on each method matched. */
  narrowAdvice(planning: Planning, bean: string, select: MethodSelector): void {
    this.#additionsTo(planning).selectors.set(bean, select);
  }

  final(planning: Planning): void {
    const { advisors, selectors } = this.#additionsTo(planning);
    const declarations = new Declarations(planning);
    const named = (name: string): NamespaceElement[] => this.#elements.filter((each) => each.name === name);
    const pointcuts = readConfigs(named('config'), selectors, declarations);
    readAspectBeans(named('aspectj-autoproxy'), pointcuts, declarations);
    for (const advisor of advisors) declarations.addModuleAdvisor(advisor);
    matchBeans(declarations);
  }

  planned(planning: Planning): void {
    planWeavers(planning);
  }

  #additionsTo(planning: Planning): Additions {
    if (!this.#additions.has(planning)) this.#additions.set(planning, { advisors: [], selectors: new Map() });
    return this.#additions.get(planning)!;
  }
}
