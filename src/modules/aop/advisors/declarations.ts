import type { Value, Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { planValue } from '../../../planning/beans/plan-value.js';
import type { KnownBean } from '../../../planning/catalog.js';
import { resolveInText, settled } from '../../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../../planning/planning.js';
import { findInheritedAnnotation } from '../../../reflection/annotations.js';
import { type Type, UNKNOWN } from '../../../reflection/type.js';
import { directoryOf } from '../../../resources/locator.js';
import type { Place } from '../pointcut/join-points.js';
import { parseTypePattern } from '../pointcut/parse.js';
import { type Pointcut, type WrittenPointcut, compilePointcut } from '../pointcut/pointcut.js';
import { PointcutError } from '../pointcut/syntax.js';
import { type TypeMatcher, typeMatcher } from '../pointcut/type-matcher.js';
import { Part } from '../pointcut/verdict.js';
import type { Advisor, MethodSelector, ModuleAdvisor, Parents } from './advisor.js';

/** Collects what documents, decorators and modules declare, and reports the mistakes in it. */
export class Declarations {
  readonly planning: Planning;
  readonly advisors: Advisor[] = [];
  readonly parents: Parents[] = [];
  /** The names of the beans that hold advice. */
  readonly aspects = new Set<string>();
  #groups = 0;

  constructor(planning: Planning) {
    this.planning = planning;
  }

  nextGroup(): number {
    return this.#groups++;
  }

  /** With its placeholders replaced. Undefined once a failure of that is reported, on behalf of `bean`. */
  resolved({ text, position }: Word, bean: string): Word | undefined {
    const written = resolveInText({ kind: 'text', text, position }, bean, this.planning);
    const value = settled(written, bean, this.planning);
    return value.kind === 'text' && !value.resolved?.deferred
      ? { text: value.text.trim(), position }
      : undefined;
  }

  /** The bean that an aspect or an advisor names. */
  aspect(written: Word, role: string): KnownBean | undefined {
    const name = this.resolved(written, written.text);
    const bean = name && this.planning.requireBean(name, role);
    if (bean?.up === 0) this.aspects.add(bean.name);
    return bean;
  }

  /** That of the element, or else the `@Order` of the class. */
  orderOf(aspect: KnownBean, written?: Word): number | undefined {
    const word = written && this.resolved(written, aspect.name);
    if (word && /^[-+]?\d{1,15}$/.test(word.text)) return Number(word.text);
    if (word) {
      const message = `has advice whose order '${word.text}' is not a whole number`;
      const remedy = 'Give a number: the lowest is outermost.';
      this.planning.reportOn(aspect.name, {
        code: 'invalid-value',
        message,
        remedy,
        position: word.position,
      });
    }
    const { type } = aspect.home.types.productOf(aspect.definition);
    const [order] = (type.kind === 'object' && findInheritedAnnotation(type, 'beanwire#Order')?.args) || [];
    return order?.kind === 'number' ? order.value : undefined;
  }

  pointcut(
    written: WrittenPointcut,
    parameters: ReadonlyMap<string, Type> = new Map(),
  ): Pointcut | undefined {
    const { reflector, locator } = this.planning.input;
    const result = compilePointcut(written, parameters, { reflector, classpath: locator.classpath });
    if ('match' in result) return result;
    return this.reportMistake('the pointcut', result.error, result.position);
  }

  typePattern({ text, position }: Word): TypeMatcher | undefined {
    const { reflector, locator } = this.planning.input;
    try {
      const directory = directoryOf(position);
      return typeMatcher(parseTypePattern(text), { reflector, classpath: locator.classpath, directory });
    } catch (error) {
      if (!(error instanceof PointcutError)) throw error;
      return this.reportMistake('the type pattern', error, position);
    }
  }

  reportMistake(subject: string, { message, remedy }: PointcutError, position: Position): undefined {
    this.planning.report({ code: 'invalid-pointcut', message: `${subject} ${message}`, remedy, position });
    return undefined;
  }

  addModuleAdvisor({ advice, order, select }: ModuleAdvisor): void {
    const aspect = this.aspect(advice, 'advice');
    if (!aspect) return;
    const use = (place: Place): ReturnType<Advisor['use']> => selected(select, place);
    this.advisors.push({ aspect, order, group: this.nextGroup(), position: advice.position, use });
  }
}

export function selected(select: MethodSelector, { bean, method }: Place): ReturnType<Advisor['use']> {
  const choice = method !== undefined && select(method, bean);
  if (typeof choice === 'boolean') return choice ? {} : undefined;
  return { attributes: partOf(choice) };
}

export function partOf(value: Value): Part {
  return new Part((subject) =>
    planValue(value, UNKNOWN, { what: 'its advice', secret: false, moot: true }, subject),
  );
}
