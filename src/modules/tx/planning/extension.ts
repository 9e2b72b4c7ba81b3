import { beanDefinition } from '../../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { DefinitionRegistry } from '../../../planning/definition-registry.js';
import type { Extension } from '../../../planning/extension.js';
import type { Planning } from '../../../planning/planning.js';
import { isOwnType } from '../../../planning/beans/own-types.js';
import { checkPlacement } from '../../aop/advisors/advisable.js';
import { Declarations } from '../../aop/advisors/declarations.js';
import { aspectsOf } from '../../aop/aspects.js';
import { ruleFor } from '../method-patterns.js';
import { AsyncMethods } from './async-methods.js';
import { addListeners } from './listeners.js';
import { DECORATOR_INTERCEPTOR, LISTENER, TRANSACTIONAL } from './names.js';
import { transactionalSelector } from './transactional.js';

export function transactionsOf(registry: DefinitionRegistry): Transactions {
  aspectsOf(registry);
  if (!registry.extensions.has('tx')) registry.extensions.set('tx', new Transactions());
  return registry.extensions.get('tx') as Transactions;
}

/** Tells the aop module which methods are transactional. */
class Transactions implements Extension {
  /** By id, since a later one replaces an earlier one. */
  readonly #advice = new Map<string, NamespaceElement>();
  /** As in Spring, the first one counts. */
  #annotationDriven: NamespaceElement | undefined;

  addElement(element: NamespaceElement): void {
    if (element.name === 'advice') this.#advice.set(element.attributes.get('id')!.text, element);
    else this.#annotationDriven ??= element;
  }

  merged(planning: Planning): void {
    const asyncMethods = new AsyncMethods(planning);
    for (const [id, element] of this.#advice) narrowAdvice(id, element, asyncMethods, planning);
    if (this.#annotationDriven) readDecorators(this.#annotationDriven, asyncMethods, planning);
  }
}

function narrowAdvice(
  id: string,
  { children }: NamespaceElement,
  asyncMethods: AsyncMethods,
  planning: Planning,
): void {
  const methods = children.flatMap((child) => child.children);
  const declarations = new Declarations(planning);
  const rules = methods.map(({ attributes }) => ({
    name: declarations.resolved(attributes.get('name')!, id)?.text ?? '',
  }));
  if (children.length === 0) rules.push({ name: '*' });
  aspectsOf(planning.input.registry).narrowAdvice(planning, id, (method, bean) => {
    const rule = ruleFor(method.member.name, rules);
    const isByName = rule?.name === method.member.name;
    // A wide pointcut also takes in the manager and the data source themselves.
    if (!rule || isOwnType(method.owner) || !(isByName || method.member.public)) return false;
    return asyncMethods.admit(method, bean, isByName);
  });
}

function readDecorators(
  { attributes, position }: NamespaceElement,
  asyncMethods: AsyncMethods,
  planning: Planning,
): void {
  planning.switchedOn.add('tx');
  const type = { text: 'beanwire/tx#DecoratorInterceptor', position };
  planning.definitions.set(
    DECORATOR_INTERCEPTOR,
    beanDefinition({ class: type, autowireCandidate: false, position }),
  );
  const declarations = new Declarations(planning);
  const order = declarations.orderOf(planning.catalog.find(DECORATOR_INTERCEPTOR)!, attributes.get('order'));
  const written = attributes.get('transaction-manager');
  const manager = written && declarations.resolved(written, DECORATOR_INTERCEPTOR);

  checkPlacement(planning, { ids: [TRANSACTIONAL, LISTENER], remedy: 'Put it on an async method.' });
  addListeners(planning);
  aspectsOf(planning.input.registry).addAdvisor(planning, {
    advice: { text: DECORATOR_INTERCEPTOR, position },
    order,
    select: transactionalSelector(manager, asyncMethods, planning),
  });
}
