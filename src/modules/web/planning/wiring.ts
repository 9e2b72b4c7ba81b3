import type { BeanDefinition } from '../../../definitions/bean-definition.js';
import { groupBy } from '../../../definitions/group-by.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value, Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import type { Typed } from '../../../planning/bean-types.js';
import type { KnownBean } from '../../../planning/catalog.js';
import { resolveInWord } from '../../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../../planning/planning.js';
import { isSubtype } from '../../../reflection/relations.js';
import type { ObjectType } from '../../../reflection/type.js';
import { DecoratorReader } from '../../context/decorator-reader.js';
import type { AdviceDeclaration, RouteDeclaration } from '../declarations.js';
import { PathPattern, PatternError } from '../http/path-pattern.js';
import { DISPATCHER } from '../names.js';
import { fieldOf } from './settings.js';

export interface PlannedRoute {
  readonly declaration: RouteDeclaration;
  readonly pattern: PathPattern;
  readonly position: Position;
}

/** A bean that the dispatcher asks for by its name. */
export interface Use {
  readonly role:
    | 'controller'
    | 'exception-handler'
    | 'model-attribute'
    | 'init-binder'
    | 'filter'
    | 'view-resolver'
    | 'validator';
  readonly bean: string;
  readonly method?: string;
  readonly position: Position;
}

export interface TypedBean extends Typed {
  readonly name: string;
  readonly definition: BeanDefinition;
}

/** Collects what documents and decorators declare for one dispatcher, and reports the mistakes in it. */
export class Wiring {
  readonly planning: Planning;
  readonly reader: DecoratorReader;
  /** The beans of this context that can be built. */
  readonly beans: readonly TypedBean[];
  readonly routes: PlannedRoute[] = [];
  readonly advice: AdviceDeclaration[] = [];
  readonly uses: Use[] = [];
  /** References to the classes and schemas that the dispatcher is given. */
  readonly exports: Word[] = [];
  readonly #elements: ReadonlyMap<string, readonly NamespaceElement[]>;
  readonly #dispatcher: BeanDefinition;

  constructor(planning: Planning, elements: readonly NamespaceElement[], dispatcher: BeanDefinition) {
    this.planning = planning;
    this.reader = new DecoratorReader((finding) => planning.report(finding));
    this.beans = [...planning.definitions]
      .filter(([, definition]) => !definition.abstract)
      .map(([name, definition]) => ({ ...planning.catalog.types.productOf(definition), name, definition }));
    this.#elements = groupBy(elements, ({ name }) => name);
    this.#dispatcher = dispatcher;
  }

  elements(name: string): readonly NamespaceElement[] {
    return this.#elements.get(name) ?? [];
  }

  /** One field of the dispatcher's settings, with its placeholders replaced. */
  setting(name: string): Value | undefined {
    return fieldOf(this.#dispatcher.constructorArgs[0]?.value, name);
  }

  beansOf(wanted: ObjectType): TypedBean[] {
    return this.beans.filter(({ type }) => type.kind === 'object' && isSubtype(type, wanted));
  }

  exportIndex(reference: Word): number {
    const index = this.exports.findIndex(
      ({ text, position }) => text === reference.text && position.file === reference.position.file,
    );
    return index < 0 ? this.exports.push(reference) - 1 : index;
  }

  /** With its placeholders replaced. Undefined once a failure of that is reported. */
  resolved(word: Word | undefined): Word | undefined {
    return word && resolveInWord(word, DISPATCHER, this.planning);
  }

  bean(written: Word, role: string): KnownBean | undefined {
    const name = this.resolved(written);
    return name && this.planning.requireBean(name, role);
  }

  pattern({ text, position }: Word, midWildcards: boolean = false): PathPattern | undefined {
    try {
      return new PathPattern(text, { midWildcards });
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      return this.refuse(`the path '${text}' ${error.message}`, error.remedy, position);
    }
  }

  status(word: Word | undefined, lowest: number = 200, highest: number = 599): number | undefined {
    if (!word) return undefined;
    const status = Number(word.text);
    if (/^\d+$/.test(word.text) && status >= lowest && status <= highest) return status;
    const remedy = `Give a number from ${lowest} to ${highest}.`;
    return this.refuse(`'${word.text}' is not a status that can stand here`, remedy, word.position);
  }

  refuse(message: string, remedy: string, position: Position): undefined {
    this.planning.report({ code: 'invalid-route', message, remedy, position });
    return undefined;
  }
}
