import type { Word } from '../../../definitions/value.js';
import { didYouMean } from '../../../diagnostics/suggest.js';
import { signaturesOf } from '../../../planning/members.js';
import { findAnnotation, mainArgumentOf, optionOf } from '../../../reflection/annotations.js';
import type { Reflector } from '../../../reflection/reflector.js';
import type { Annotation, Member, StaticValue, Type } from '../../../reflection/type.js';
import { directoryOf } from '../../../resources/locator.js';
import { asEmitted } from '../pointcut/names.js';
import { DESIGNATORS } from '../pointcut/parse.js';
import type { WrittenPointcut } from '../pointcut/pointcut.js';
import { PointcutError } from '../pointcut/syntax.js';
import { parametersOf } from './advice-methods.js';

export const POINTCUT = 'beanwire/aop#Pointcut';

/** Finds what `name()` means: a `@Pointcut` method of the aspect or of another class, or an `<aop:pointcut>`. */
export class NamedPointcuts {
  /** Those of the documents, by id. Without an expression when that has a mistake that is already reported. */
  readonly declared = new Map<string, Word | undefined>();
  readonly #reflector: Reflector;
  readonly #classes: () => Iterable<Type>;

  /** `classes` are those that a simple name may stand for. */
  constructor(reflector: Reflector, classes: () => Iterable<Type>) {
    this.#reflector = reflector;
    this.#classes = classes;
  }

  /** An expression that is written for an aspect of some type. */
  written(expression: Word, aspect?: Type): WrittenPointcut {
    return { expression, find: (name) => this.#find(name, expression, aspect) };
  }

  ofMethod(member: Member, annotation: Annotation, aspect: Type): WrittenPointcut {
    const argNames = wordOf(optionOf(annotation, 'argNames'));
    const parameters = parametersOf(signaturesOf(member.type)[0], { argNames });
    return {
      ...this.written(expressionOf(annotation), aspect),
      parameters: new Map(parameters.flatMap(({ name, type }) => (name === undefined ? [] : [[name, type]]))),
    };
  }

  #find(name: string, from: Word, aspect: Type | undefined): WrittenPointcut {
    const dot = name.lastIndexOf('.');
    const holder = dot > 0 && !this.declared.has(name) ? this.#holder(name.slice(0, dot), from) : aspect;
    if (dot > 0 && !holder && !this.declared.has(name)) {
      const remedy = 'Export the class, and name it as class= would.';
      throw new PointcutError(`uses '${name}', but there is no class '${name.slice(0, dot)}'`, remedy);
    }
    const members = holder?.kind === 'object' ? holder.members : new Map<string, Member>();
    const member = members.get(name.slice(dot + 1));
    const annotation = findAnnotation(member, POINTCUT);
    if (annotation) return this.ofMethod(member!, annotation, holder!);
    const expression = this.declared.get(name);
    if (expression) return this.written(expression);

    const methods = [...members.values()].filter((each) => findAnnotation(each, POINTCUT));
    const known = [...methods.map((each) => each.name), ...this.declared.keys(), ...DESIGNATORS];
    throw new PointcutError(
      `uses '${name}', which is neither a designator nor a named pointcut`,
      didYouMean(name.slice(dot + 1), known, 'Define it with <aop:pointcut> or @Pointcut.'),
    );
  }

  #holder(name: string, { position }: Word): Type | undefined {
    const directory = directoryOf(position);
    if (/[./#]/.test(name))
      return this.#reflector.resolveType(
        asEmitted(name, { reflector: this.#reflector, directory }),
        directory,
      );
    const nearby = /\.[cm]?[jt]sx?$/.test(position.file)
      ? this.#reflector.resolveType(`${position.file}#${name}`, directory)
      : undefined;
    if (nearby?.kind === 'object') return nearby;
    for (const type of this.#classes()) if (type.kind === 'object' && type.name === name) return type;
    return this.#reflector.resolveType(name, directory);
  }
}

/** Throws a `PointcutError` where source does not tell. */
export function expressionOf(annotation: Annotation): Word {
  const expression = wordOf(mainArgumentOf(annotation, 'pointcut') ?? mainArgumentOf(annotation, 'value'));
  if (expression) return expression;
  throw new PointcutError(
    `of @${annotation.name} cannot be read from source`,
    'Give a string or a constant.',
  );
}

export function wordOf(value: StaticValue | undefined): Word | undefined {
  return value?.kind === 'string' ? { text: value.value, position: value.position } : undefined;
}
