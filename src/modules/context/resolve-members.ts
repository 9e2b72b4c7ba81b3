import type { BeanDefinition, ConstructorArg, ListenerMethod } from '../../definitions/bean-definition.js';
import { rewriteDefinitions, rewriteValue } from '../../definitions/rewrite.js';
import type { Value, Word } from '../../definitions/value.js';
import type { Maker } from '../../planning/bean-types.js';
import { matchArguments } from '../../planning/beans/match-arguments.js';
import { Subject } from '../../planning/beans/subject.js';
import { memberOf, takes } from '../../planning/members.js';
import { resolveInText } from '../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../planning/planning.js';
import { itemsOf, lineageOf, optionOf } from '../../reflection/annotations.js';
import type { Annotated, Annotation, Member, ObjectType, Parameter } from '../../reflection/type.js';
import { directoryOf } from '../../resources/locator.js';
import { checkLoadable } from './check-loadable.js';
import { stereotypeOf } from './components.js';
import { DecoratorReader, decoratorOn } from './decorator-reader.js';
import { aboutDependencies, argumentsOf, injectionOf } from './dependencies.js';
import { checkPlacement, signatureOf } from './placement.js';
import { orderOf, ownTraitsOf } from './traits.js';

/** Writes what the decorators on members and parameters say into the definitions. What those say already wins. */
export function resolveMembers(includesDocuments: boolean, planning: Planning): void {
  planning.rewriteAll((outermost, name) =>
    outermost.abstract || !(outermost.scanned || includesDocuments)
      ? outermost
      : rewriteDefinitions(outermost, (definition) =>
          new MemberResolver(name, definition, planning).resolve(),
        ),
  );
}

class MemberResolver {
  readonly #name: string;
  readonly #definition: BeanDefinition;
  readonly #planning: Planning;
  readonly #maker: Maker;
  readonly #reader: DecoratorReader;

  constructor(name: string, definition: BeanDefinition, planning: Planning) {
    this.#name = name;
    this.#definition = definition;
    this.#planning = planning;
    this.#maker = planning.catalog.types.makerOf(definition);
    this.#reader = new DecoratorReader((finding) => planning.report(finding));
  }

  resolve(): BeanDefinition {
    const { kind, type } = this.#maker;
    if (kind !== 'new' && kind !== 'method' && kind !== 'function') return this.#definition;
    if (kind === 'new' && type.kind === 'object' && isDecorated(type)) this.#checkLoadable(type);
    const parts = {
      ...this.#arguments(),
      ...(type.kind === 'object' && isDecorated(type) && this.#members(type)),
    };
    return Object.keys(parts).length > 0 ? { ...this.#definition, ...parts } : this.#definition;
  }

  #checkLoadable(type: ObjectType): void {
    const members = [...type.members.values()].filter(({ annotations }) => annotations);
    const signatures = [...this.#maker.signatures, ...members.flatMap((member) => signatureOf(member) ?? [])];
    for (const finding of checkLoadable([type, ...members], signatures)) this.#planning.report(finding);
  }

  #arguments(): Partial<BeanDefinition> {
    const definition = this.#definition;
    const { kind, type, signatures } = this.#maker;
    const [signature] = signatures;
    if (!signature) return {};
    const instance = kind === 'new' && type.kind === 'object' ? type : undefined;
    const holder = instance ? withInheritedAddresses(instance, signature.parameters) : this.#factoryMethod();
    const values = argumentsOf(signature, holder ?? {}, this.#reader);
    const isComponent = instance ? stereotypeOf(instance) : decoratorOn(holder, 'Bean');
    if (values.size === 0 && !isComponent) return {};

    const autowire = definition.autowire === 'no' ? 'constructor' : definition.autowire;
    const { placed } = matchArguments(
      signature,
      new Subject(this.#planning, this.#name, { ...definition, autowire }),
    );
    const added = [...values]
      .filter(([index]) => !placed.has(index))
      .map(([index, value]): ConstructorArg => ({
        index,
        value: this.#resolved(value),
        position: value.position,
      }));
    return { autowire, constructorArgs: [...definition.constructorArgs, ...added] };
  }

  #factoryMethod(): Member | undefined {
    const maker = this.#maker;
    const { class: written, factoryMethod } = this.#definition;
    const { catalog, input } = this.#planning;
    if (maker.kind === 'method') return memberOf(catalog.types.ofValue(maker.owner).type, maker.method.text);
    const owner =
      written && factoryMethod && input.reflector.resolve(written.text, directoryOf(written.position));
    return owner?.found && owner.type.kind === 'class'
      ? owner.type.statics.members.get(factoryMethod!.text)
      : undefined;
  }

  #members(type: ObjectType): Partial<BeanDefinition> {
    const { properties, qualifiers, order, bindPrefix, initMethod, destroyMethod } = this.#definition;
    const reader = this.#reader;
    checkPlacement(type, reader);
    const lineage = lineageOf(type);
    const own = ownTraitsOf({ annotations: lineage.flatMap(({ annotations = [] }) => annotations) }, reader);
    const members = [...type.members.values()];
    const injections = [
      ...members.filter(({ kind }) => kind !== 'method'),
      ...members.filter(({ kind }) => kind === 'method'),
    ]
      .flatMap((member) => injectionOf(member, reader) ?? [])
      .filter(({ name }) => !properties.some((property) => property.name.text === name.text))
      .map((property) => ({ ...property, value: this.#resolved(property.value) }));

    // A method that overrides a callback is one too.
    const methodsWith = (decorator: string): [Member, Annotation][] =>
      members.flatMap(({ name }): [Member, Annotation][] => {
        const declared = lineage
          .map((each) => each.members.get(name))
          .find((each) => decoratorOn(each, decorator));
        return declared?.kind === 'method' ? [[declared, decoratorOn(declared, decorator)!]] : [];
      });
    const callbacks = (decorator: string, calledAnyway: readonly (string | undefined)[]): Word[] =>
      methodsWith(decorator).flatMap(([method, found]) =>
        calledAnyway.includes(method.name) ? [] : this.#callback(method, found),
      );
    return {
      order: order ?? own.order,
      qualifiers: [...new Set([...qualifiers, ...own.qualifiers])],
      bindPrefix: bindPrefix ?? own.bindPrefix,
      properties: [...injections, ...properties],
      postConstruct: unlessEmpty(callbacks('PostConstruct', ['afterPropertiesSet', initMethod?.text])),
      preDestroy: unlessEmpty(
        callbacks('PreDestroy', ['[Symbol.dispose]', '[Symbol.asyncDispose]', destroyMethod?.text]).reverse(),
      ),
      listeners: unlessEmpty(
        methodsWith('EventListener').map(([method, found]) => this.#listener(method, found)),
      ),
    };
  }

  #callback(method: Member, decorator: Annotation): Word {
    this.#requireTaking(0, method, decorator, 'It is called without any: remove them, or use @Autowired.');
    return { text: method.name, position: decorator.position };
  }

  #listener(method: Member, decorator: Annotation): ListenerMethod {
    const reader = this.#reader;
    const [first] = decorator.args;
    const hasEvents = first !== undefined && first.kind !== 'object';
    const condition = reader.text(
      decorator,
      reader.options(decorator, hasEvents ? 1 : 0, ['condition']).condition,
    );
    this.#requireTaking(
      1,
      method,
      decorator,
      'It is called with the event alone: remove the other parameters.',
    );
    if (!hasEvents && signatureOf(method)?.parameters.length === 0) {
      const remedy = 'Add a parameter of their type, or name their class in the parentheses.';
      reader.refuse(decorator, `does not say which events ${method.name}() hears`, remedy);
    }
    const text =
      condition && (/^\s*#\{/.test(condition.text) ? condition.text.trim() : `#{${condition.text}}`);
    return {
      method: { text: method.name, position: decorator.position },
      events: itemsOf(hasEvents ? first : undefined).flatMap((event) => reader.class(decorator, event) ?? []),
      condition: condition && this.#resolved({ kind: 'text', text: text!, position: condition.position }),
      order: orderOf(method, reader),
    };
  }

  #requireTaking(most: number, method: Member, decorator: Annotation, remedy: string): void {
    const signature = signatureOf(method);
    if (signature && !takes(signature, 0) && !takes(signature, most))
      this.#reader.refuse(
        decorator,
        `stands on ${method.name}(), which needs ${most > 0 ? 'more ' : ''}arguments`,
        remedy,
      );
  }

  /** The placeholders of documents have been replaced by now. */
  #resolved(value: Value): Value {
    return rewriteValue(value, (part) =>
      part.kind === 'text' ? resolveInText(part, this.#name, this.#planning) : part,
    );
  }
}

function isDecorated(type: ObjectType): boolean {
  return lineageOf(type).some(({ annotations }) => annotations !== undefined);
}

/** A constructor may be inherited, and with it what the superclass says about its parameters. */
function withInheritedAddresses(type: ObjectType, parameters: readonly Parameter[]): Annotated {
  const isApt = (decorator: Annotation): boolean => {
    const address = optionOf(decorator, 'parameter');
    return address?.kind === 'string' && parameters.some(({ name }) => name === address.value);
  };
  const inherited = lineageOf(type).slice(1).flatMap(aboutDependencies).filter(isApt);
  return { annotations: [...(type.annotations ?? []), ...inherited] };
}

function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}
