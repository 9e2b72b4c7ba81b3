import { beanDefinition } from '../../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import { didYouMean, listOf } from '../../../diagnostics/suggest.js';
import type { KnownBean } from '../../../planning/catalog.js';
import { findMethod, isClosed } from '../../../planning/members.js';
import { describeType } from '../../../reflection/relations.js';
import { directoryOf } from '../../../resources/locator.js';
import { parsePointcut } from '../pointcut/parse.js';
import type { WrittenPointcut } from '../pointcut/pointcut.js';
import { PointcutError } from '../pointcut/syntax.js';
import { ADVICE_METHODS } from '../runtime/advice.js';
import type { AdviceKind } from '../runtime/weaving.js';
import { addAdviceMethod } from './advice-methods.js';
import type { MethodSelector } from './advisor.js';
import { type Declarations, selected } from './declarations.js';
import { NamedPointcuts } from './named-pointcuts.js';
import { addParents } from './parents.js';

/** Reads every `<aop:config>`. Their pointcuts can be seen from all of them, and from decorators. */
export function readConfigs(
  configs: readonly NamespaceElement[],
  selectors: ReadonlyMap<string, MethodSelector>,
  declarations: Declarations,
): NamedPointcuts {
  const reader = new ConfigReader(declarations);
  const elements = configs.flatMap(({ children }) => children);
  for (const element of elements.flatMap((each) => [each, ...each.children]))
    if (element.name === 'pointcut') reader.readPointcut(element);
  for (const element of elements) {
    if (element.name === 'advisor') reader.readAdvisor(element, selectors);
    if (element.name === 'aspect') reader.readAspect(element);
  }
  return reader.pointcuts;
}

class ConfigReader {
  readonly pointcuts: NamedPointcuts;
  readonly #declarations: Declarations;

  constructor(declarations: Declarations) {
    const { input, definitions, catalog } = declarations.planning;
    this.#declarations = declarations;
    this.pointcuts = new NamedPointcuts(input.reflector, function* () {
      for (const each of definitions.values()) if (!each.abstract) yield catalog.types.productOf(each).type;
    });
  }

  /** Its syntax is checked even if nothing uses it. What its names mean depends on the advice that does. */
  readPointcut({ attributes }: NamespaceElement): void {
    const id = attributes.get('id')!;
    const { declared } = this.pointcuts;
    const earlier = declared.get(id.text);
    if (earlier?.position.file === id.position.file) {
      const error = new PointcutError(`'${id.text}' is defined twice`, 'Give one of them another id.');
      this.#declarations.reportMistake('the pointcut', error, id.position);
    }
    const expression = this.#declarations.resolved(attributes.get('expression')!, id.text);
    declared.set(id.text, expression);
    try {
      if (expression) parsePointcut(expression.text);
    } catch (error) {
      if (!(error instanceof PointcutError)) throw error;
      this.#declarations.reportMistake('the pointcut', error, expression!.position);
    }
  }

  readAdvisor(element: NamespaceElement, selectors: ReadonlyMap<string, MethodSelector>): void {
    const declarations = this.#declarations;
    const { attributes, position } = element;
    const reference = attributes.get('advice-ref')!;
    const aspect = declarations.aspect(reference, 'an advisor');
    const written = aspect && this.#pointcutOf(element, aspect);
    const pointcut = written && declarations.pointcut(written);
    if (!pointcut) return;

    const typed = aspect.home.types.productOf(aspect.definition);
    if (isClosed(typed) && !ADVICE_METHODS.some((name) => findMethod(typed.type, name))) {
      return declarations.planning.reportOn(aspect.name, {
        code: 'invalid-advice',
        message: `is the advice of an advisor, but ${describeType(typed.type)} has no method ${listOf(ADVICE_METHODS, 'or')}`,
        remedy: 'Give it invoke(invocation), or name its methods in an <aop:aspect>.',
        position: reference.position,
      });
    }
    const select = selectors.get(aspect.name);
    const invoke = findMethod(typed.type, 'invoke')?.type;
    declarations.advisors.push({
      aspect,
      order: declarations.orderOf(aspect, attributes.get('order')),
      group: declarations.nextGroup(),
      position,
      pointcut: written.expression,
      isAsync: invoke?.kind === 'function' && invoke.signatures[0]?.returns.kind === 'promise',
      use(place) {
        const verdict = pointcut.match(place, new Map());
        const use = verdict !== false && (select ? selected(select, place) : {});
        return use ? { ...use, when: verdict === true ? undefined : verdict } : undefined;
      },
    });
  }

  readAspect({ attributes, children, position }: NamespaceElement): void {
    const declarations = this.#declarations;
    for (const child of children) if (child.name === 'declare-parents') this.#readParents(child);
    const advice = children.filter(({ name }) => name !== 'declare-parents' && name !== 'pointcut');
    const reference = attributes.get('ref');
    if (!reference && advice.length > 0)
      this.#refuse(
        { name: 'aspect', position },
        'has advice but no ref',
        'Name the bean that has its methods.',
      );
    const aspect = reference && declarations.aspect(reference, 'an aspect');
    if (!aspect) return;

    const shared = {
      aspect,
      order: declarations.orderOf(aspect, attributes.get('order')),
      group: declarations.nextGroup(),
    };
    for (const element of advice) {
      const method = declarations.resolved(element.attributes.get('method')!, aspect.name);
      const pointcut = this.#pointcutOf(element, aspect);
      if (!method || !pointcut) continue;
      const outcome = element.attributes.get('returning') ?? element.attributes.get('throwing');
      const argNames = element.attributes.get('arg-names');
      const kind = element.name as AdviceKind;
      addAdviceMethod(
        { ...shared, kind, method, pointcut, outcome, argNames, position: element.position },
        declarations,
      );
    }
  }

  #readParents(element: NamespaceElement): void {
    const declarations = this.#declarations;
    if (!this.#hasOneOf(element, 'default-impl', 'delegate-ref')) return;
    const [pattern, implemented, implementation] = [
      'types-matching',
      'implement-interface',
      'default-impl',
    ].map((name) => {
      const word = element.attributes.get(name);
      return word && declarations.resolved(word, word.text);
    });
    const reference = element.attributes.get('delegate-ref');
    const delegate = reference
      ? declarations.aspect(reference, 'declare-parents')
      : implementation && beanDefinition({ class: implementation, position: implementation.position });
    if (!pattern || !implemented || !delegate) return;
    const { reflector } = declarations.planning.input;
    const type = reflector.resolveType(implemented.text, directoryOf(implemented.position));
    addParents({ pattern, type, delegate, position: implemented.position }, declarations);
  }

  #pointcutOf(element: NamespaceElement, aspect: KnownBean): WrittenPointcut | undefined {
    if (!this.#hasOneOf(element, 'pointcut', 'pointcut-ref')) return undefined;
    const inline = element.attributes.get('pointcut');
    const word = this.#declarations.resolved(inline ?? element.attributes.get('pointcut-ref')!, aspect.name);
    if (!word) return undefined;
    const { declared } = this.pointcuts;
    const expression = inline ? word : declared.get(word.text);
    if (!inline && !declared.has(word.text)) {
      const remedy = didYouMean(word.text, declared.keys(), 'Define it with <aop:pointcut>.');
      const error = new PointcutError(`'${word.text}' is not defined`, remedy);
      if (!this.#declarations.planning.incomplete)
        this.#declarations.reportMistake('the pointcut', error, word.position);
    }
    return (
      expression && this.pointcuts.written(expression, aspect.home.types.productOf(aspect.definition).type)
    );
  }

  #hasOneOf(element: NamespaceElement, first: string, second: string): boolean {
    const hasFirst = element.attributes.has(first);
    if (hasFirst !== element.attributes.has(second)) return true;
    const has = hasFirst ? `has both ${first} and ${second}` : `has neither ${first} nor ${second}`;
    this.#refuse(element, has, 'Give it one of the two.');
    return false;
  }

  #refuse(
    { name, position }: Pick<NamespaceElement, 'name' | 'position'>,
    does: string,
    remedy: string,
  ): void {
    this.#declarations.planning.report({
      code: 'schema',
      message: `'aop:${name}' ${does}`,
      remedy,
      position,
    });
  }
}
