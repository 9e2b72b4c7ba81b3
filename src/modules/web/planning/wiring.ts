import type { BeanDefinition } from '../../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value, Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import type { Typed } from '../../../planning/bean-types.js';
import type { KnownBean } from '../../../planning/catalog.js';
import { resolveInWord } from '../../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../../planning/planning.js';
import { DecoratorReader } from '../../context/decorator-reader.js';
import type { AdviceDeclaration, RouteDeclaration } from '../declarations.js';
import { PathPattern, PatternError } from '../http/path-pattern.js';
import { DISPATCHER } from '../names.js';

export interface PlannedRoute {
  readonly declaration: RouteDeclaration;
  readonly pattern: PathPattern;
  readonly position: Position;
}

/** Collects what documents and decorators declare for one dispatcher, and reports the mistakes in it. */
export class Wiring {
  readonly planning: Planning;
  readonly reader: DecoratorReader;
  readonly routes: PlannedRoute[] = [];
  readonly advice: AdviceDeclaration[] = [];
  /** References to the classes and schemas that the dispatcher is given. */
  readonly exports: Word[] = [];
  readonly #elements: readonly NamespaceElement[];
  readonly #dispatcher: BeanDefinition;

  constructor(planning: Planning, elements: readonly NamespaceElement[], dispatcher: BeanDefinition) {
    this.planning = planning;
    this.reader = new DecoratorReader((finding) => planning.report(finding));
    this.#elements = elements;
    this.#dispatcher = dispatcher;
  }

  elements(name: string): NamespaceElement[] {
    return this.#elements.filter((each) => each.name === name);
  }

  /** One field of the dispatcher's settings, with its placeholders replaced. */
  setting(name: string): Value | undefined {
    const settings = this.#dispatcher.constructorArgs[0]?.value;
    const entries = settings?.kind === 'object' ? settings.entries : [];
    return entries.find(({ key }) => key.kind === 'text' && key.text === name)?.value;
  }

  /** The beans of this context that can be built. */
  beans(): (Typed & { readonly name: string; readonly definition: BeanDefinition })[] {
    const { definitions, catalog } = this.planning;
    return [...definitions]
      .filter(([, definition]) => !definition.abstract)
      .map(([name, definition]) => ({ ...catalog.types.productOf(definition), name, definition }));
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
    const status = Number(word?.text);
    if (!word || (/^\d+$/.test(word.text) && status >= lowest && status <= highest)) return word && status;
    const remedy = `Give a number from ${lowest} to ${highest}.`;
    return this.refuse(`'${word.text}' is not a status that can stand here`, remedy, word.position);
  }

  refuse(message: string, remedy: string, position: Position): undefined {
    this.planning.report({ code: 'invalid-route', message, remedy, position });
    return undefined;
  }
}
