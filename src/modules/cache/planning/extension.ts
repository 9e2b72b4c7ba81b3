import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { DefinitionRegistry } from '../../../planning/definition-registry.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import type { Extension } from '../../../planning/extension.js';
import { ownBean } from '../../../planning/module-values.js';
import type { Planning } from '../../../planning/planning.js';
import { Declarations } from '../../aop/advisors/declarations.js';
import { aspectsOf } from '../../aop/aspects.js';
import { Advice } from './advice.js';
import { CachedMethods } from './cached-methods.js';
import { Decorated } from './decorated.js';
import { checkManagers, managerOf } from './managers.js';

const INTERCEPTOR_CLASS = 'beanwire/cache#CacheInterceptor';
/** The bean that `<cache:annotation-driven>` adds. */
const DECORATOR_INTERCEPTOR = 'beanwire.cacheDecorators';
/** Spring's attributes that have no counterpart, with what to do instead. */
const UNSUPPORTED = {
  'cache-resolver': 'Name a cache-manager, which may be a class of your own.',
  'error-handler':
    "Remove it. A cache that fails is reported to the context's onError, and the method still runs.",
};

interface Interceptor {
  readonly methods: CachedMethods;
  readonly advice?: Advice;
}

export function cachingOf(registry: DefinitionRegistry): Caching {
  // This puts its `final` pass, which offers us the methods, before ours.
  aspectsOf(registry);
  if (!registry.extensions.has('cache')) registry.extensions.set('cache', new Caching());
  return registry.extensions.get('cache') as Caching;
}

/** Tells the aop module which methods are cached, and then tells each interceptor what to do around them. */
class Caching implements Extension {
  /** By id, since a later one replaces an earlier one. */
  readonly #advice = new Map<string, NamespaceElement>();
  /** As in Spring, the first one counts. */
  #annotationDriven: NamespaceElement | undefined;
  /** By their names. The same documents may be planned many times. */
  readonly #interceptors = new WeakMap<Planning, Map<string, Interceptor>>();

  addElement(element: NamespaceElement, site: ModuleSite): void {
    const { name, attributes, position } = element;
    if (name === 'manager') return site.register(managerOf(element));
    for (const [attribute, remedy] of Object.entries(UNSUPPORTED)) {
      const word = attributes.get(attribute);
      const message = `'${attribute}' is not supported`;
      if (word) site.problems.add({ code: 'invalid-cache', message, remedy, position: word.position });
    }
    if (name !== 'advice' && this.#annotationDriven) return;
    const id = attributes.get('id')?.text ?? DECORATOR_INTERCEPTOR;
    if (name === 'advice') this.#advice.set(id, element);
    else this.#annotationDriven = element;
    site.register(ownBean(INTERCEPTOR_CLASS, [], { name: id, autowireCandidate: false, position }));
  }

  /** Added this early, the advisor is outside that of `@Transactional`, so that a hit begins no transaction. */
  written(planning: Planning): void {
    const interceptors = new Map<string, Interceptor>();
    this.#interceptors.set(planning, interceptors);
    const element = this.#annotationDriven;
    if (!element) return;
    const methods = new CachedMethods(planning);
    const decorated = new Decorated(element, planning);
    interceptors.set(DECORATOR_INTERCEPTOR, { methods });
    planning.switchedOn.add('cache');
    aspectsOf(planning.input.registry).addAdvisor(planning, {
      advice: { text: DECORATOR_INTERCEPTOR, position: element.position },
      // Read once placeholders can be resolved.
      get order() {
        const interceptor = planning.catalog.find(DECORATOR_INTERCEPTOR)!;
        return new Declarations(planning).orderOf(interceptor, element.attributes.get('order'));
      },
      select: (method, bean) => methods.add(method, bean, decorated.operationsOf(method, bean)),
    });
  }

  merged(planning: Planning): void {
    checkManagers(planning);
    if (this.#annotationDriven) new Decorated(this.#annotationDriven, planning).checkPlacement();
    for (const [id, element] of this.#advice) {
      if (planning.definitions.get(id)?.class?.text !== INTERCEPTOR_CLASS) continue;
      const methods = new CachedMethods(planning);
      const advice = new Advice(id, element, planning);
      this.#interceptors.get(planning)!.set(id, { methods, advice });
      aspectsOf(planning.input.registry).narrowAdvice(planning, id, (method, bean) =>
        methods.add(method, bean, advice.operationsOf(method)),
      );
    }
  }

  final(planning: Planning): void {
    for (const [name, { methods, advice }] of this.#interceptors.get(planning)!) {
      advice?.warnOfIdleRules();
      const definition = planning.definitions.get(name)!;
      const { position } = definition;
      const constructorArgs = methods.argumentsAt(position).map((value) => ({ value, position }));
      planning.definitions.set(name, { ...definition, constructorArgs });
    }
  }
}
