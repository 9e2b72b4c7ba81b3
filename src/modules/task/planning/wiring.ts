import { ConversionError } from '../../../conversion/conversion-error.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value, Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { didYouMean } from '../../../diagnostics/suggest.js';
import { isDeferred, isExpression } from '../../../planning/beans/plan-expression.js';
import type { KnownBean } from '../../../planning/catalog.js';
import { findMethod, isClosed, methodNames } from '../../../planning/members.js';
import { objectValue, ownBean, refTo, textValue } from '../../../planning/module-values.js';
import { resolveInText, resolveInWord } from '../../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../../planning/planning.js';
import { describeType } from '../../../reflection/relations.js';
import type { Member } from '../../../reflection/type.js';
import { DecoratorReader } from '../../context/decorator-reader.js';
import { InvalidTaskError } from '../errors.js';

export const SCHEDULED = 'beanwire/task#Scheduled';
export const ASYNC = 'beanwire/task#Async';

/** By the name of its element: the class of a bean, and the methods that anything in its place must have. */
export const KINDS = {
  executor: { type: 'beanwire/task#PooledTaskExecutor', methods: ['execute', 'submit'] },
  scheduler: { type: 'beanwire/task#TimerTaskScheduler', methods: ['schedule'] },
  lock: { type: 'beanwire/task#TaskLock', methods: ['open'] },
} as const;
type Kind = keyof typeof KINDS;

const USUAL_NAMES = { executor: 'taskExecutor', scheduler: 'taskScheduler' } as const;

/** The method that an element names. */
export interface Target {
  readonly bean: KnownBean;
  readonly method: Word;
  /** Absent when source cannot tell. */
  readonly member: Member | undefined;
}

/** What the passes of this module share during one planning. */
export class Wiring {
  readonly planning: Planning;
  readonly reader: DecoratorReader;
  /** As in Spring, the first one counts. */
  readonly annotationDriven: NamespaceElement | undefined;
  readonly #elements: readonly NamespaceElement[];

  constructor(planning: Planning, elements: readonly NamespaceElement[]) {
    this.planning = planning;
    this.reader = new DecoratorReader((finding) => planning.report(finding));
    this.#elements = elements;
    this.annotationDriven = this.elements('annotation-driven')[0];
  }

  elements(name: string): NamespaceElement[] {
    return this.#elements.filter((element) => element.name === name);
  }

  /** A setting with its placeholders replaced, or left for the start of a compiled module. */
  text(word: Word, bean: string): Value {
    return resolveInText({ kind: 'text', ...word }, bean, this.planning);
  }

  /** The bean that a setting names. Empty text names none. */
  named(kind: Kind, written: Word | undefined, owner: string): Value | undefined {
    const word = written && resolveInWord(written, owner, this.planning);
    const bean = word?.text ? this.planning.requireBean(word, `the ${kind} of '${owner}'`) : undefined;
    if (!word || !bean) return undefined;
    if (canBe(kind, bean)) return refTo(word);
    const remedy = `Give the id of a <task:${kind}>.`;
    return this.refuse(
      `the ${kind} of '${owner}' is '${word.text}', which is no ${kind}`,
      remedy,
      word.position,
    );
  }

  /** The bean with the usual name, or else the only one of its kind, or else one without limits. */
  usual(kind: keyof typeof USUAL_NAMES, position: Position): Value {
    const { catalog, definitions } = this.planning;
    const byName = catalog.find(USUAL_NAMES[kind]);
    if (byName && canBe(kind, byName)) return refTo({ text: byName.name, position });
    const declared = [...definitions].filter(
      ([, each]) => each.class?.text === KINDS[kind].type && each.autowireCandidate && !each.abstract,
    );
    if (declared.length === 1) return refTo({ text: declared[0]![0], position });

    const name = `beanwire.${USUAL_NAMES[kind]}`;
    const settings = objectValue({ poolSize: textValue({ text: 'Infinity', position }) }, position);
    const args = kind === 'executor' ? [settings] : [];
    if (!definitions.has(name))
      definitions.set(name, ownBean(KINDS[kind].type, args, { autowireCandidate: false, position }));
    return refTo({ text: name, position });
  }

  /** From the attributes `ref` and `method`. Undefined once a mistake is reported. */
  targetOf({ name, attributes }: NamespaceElement): Target | undefined {
    const { planning } = this;
    const written = attributes.get('ref')!;
    const [ref, method] = [written, attributes.get('method')!].map((word) =>
      resolveInWord(word, written.text, planning),
    );
    const bean = ref && planning.requireBean(ref, `'task:${name}'`);
    if (!bean || !method) return undefined;
    const typed = bean.home.types.productOf(bean.definition);
    const member = findMethod(typed.type, method.text);
    if (member || !isClosed(typed)) return { bean, method, member };
    planning.report({
      code: 'unknown-method',
      message: `'task:${name}' names '${method.text}', which is no method of ${describeType(typed.type)}`,
      remedy: didYouMean(method.text, methodNames(typed.type), 'Add the method, or correct its name.'),
      position: method.position,
    });
    return undefined;
  }

  refuse(message: string, remedy: string, position: Position): undefined {
    this.planning.report({ code: 'invalid-task', message, remedy, position });
    return undefined;
  }

  /** Makes a check of the run time now, and reports its error at the setting that it names. */
  passes(subject: string, settings: Settings, position: Position, check: () => unknown): boolean {
    try {
      check();
      return true;
    } catch (error) {
      // Text that does not convert is reported when its bean is planned.
      if (error instanceof ConversionError) return false;
      if (!(error instanceof InvalidTaskError)) throw error;
      this.refuse(
        `in ${subject}, ${error.fault}`,
        error.remedy,
        settings[error.setting ?? '']?.position ?? position,
      );
      return false;
    }
  }
}

export type Settings = Partial<Record<string, Value>>;

/** Undefined for a setting that is absent, or gets its value only at the start. */
export function knownText(value: Value | undefined): string | undefined {
  return value?.kind === 'text' && !isDeferred(value) && !isExpression(value) ? value.text : undefined;
}

function canBe(kind: Kind, { home, definition }: KnownBean): boolean {
  const typed = home.types.productOf(definition);
  return !isClosed(typed) || KINDS[kind].methods.every((name) => findMethod(typed.type, name));
}
