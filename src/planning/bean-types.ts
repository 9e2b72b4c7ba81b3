import { namedTarget } from '../conversion/named-targets.js';
import type { BeanDefinition } from '../definitions/bean-definition.js';
import type { Value, Word } from '../definitions/value.js';
import type { Finding } from '../diagnostics/problem.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { ExportReference } from '../reflection/export-reference.js';
import type { Reflector, Resolved, Unresolved } from '../reflection/reflector.js';
import { describeType, withoutNothing } from '../reflection/relations.js';
import { type Member, type Signature, type Type, UNKNOWN } from '../reflection/type.js';
import { intersectionOf } from '../reflection/types/operators.js';
import { directoryOf } from '../resources/locator.js';
import type { Catalog } from './catalog.js';
import {
  awaited,
  findMethod,
  isClosed,
  mentionTest,
  methodNames,
  returnTypeOf,
  signaturesOf,
} from './members.js';
import type { ExportPlan } from './plan.js';
import { FACTORY_BEAN } from './role-methods.js';

export interface Typed {
  readonly type: Type;
  /** Whether the value is of this very type, and not perhaps of a subtype with more members. */
  readonly exact: boolean;
}

/** What makes a bean, and the type of what it makes. */
export type Maker = Typed & { readonly signatures: readonly Signature[] } & (
    | { readonly kind: 'new'; readonly class: ExportPlan; readonly abstract: boolean }
    | { readonly kind: 'function'; readonly reference: ExportReference }
    | { readonly kind: 'method'; readonly owner: Value; readonly method: Word }
    | { readonly kind: 'field'; readonly reference: ExportReference }
    | { readonly kind: 'value'; readonly value: Value }
    /** Without a finding when the mistake has been reported already. */
    | { readonly kind: 'invalid'; readonly finding?: Finding }
  );

const mayBeFactoryBean = mentionTest(['getObjectType']);
const UNTYPED: Typed = { type: UNKNOWN, exact: false };
const SILENTLY_INVALID: Maker = { kind: 'invalid', signatures: [], ...UNTYPED };

/** Tells the types of beans from source, without planning them. */
export class BeanTypes {
  readonly #catalog: Catalog;
  readonly #reflector: Reflector;
  readonly #makers = new Map<BeanDefinition, Maker>();
  readonly #woven = new Map<Value, Type>();

  constructor(catalog: Catalog, reflector: Reflector) {
    this.#catalog = catalog;
    this.#reflector = reflector;
  }

  makerOf(definition: BeanDefinition): Maker {
    const known = this.#makers.get(definition);
    if (known) return known;
    // Factories of factories are taken from the far end, so that no chain is too long for the stack.
    const chain: BeanDefinition[] = [];
    let link: BeanDefinition | undefined = definition;
    while (link && !this.#makers.has(link)) {
      this.#makers.set(link, SILENTLY_INVALID);
      chain.push(link);
      link =
        link.factoryBean &&
        this.#catalog.definitions.get(this.#catalog.find(link.factoryBean.text)?.name ?? '');
    }
    for (const member of chain.reverse()) this.#makers.set(member, this.#findMaker(member));
    return this.#makers.get(definition)!;
  }

  /** The type that the bean's name stands for, which for a FactoryBean is that of its product. */
  productOf(definition: BeanDefinition): Typed {
    const maker = this.makerOf(definition);
    const woven = definition.weaver && this.#woven.get(definition.weaver);
    if (woven) return { type: woven, exact: maker.exact && !isFactoryBean(maker.type) };
    if (!isFactoryBean(maker.type)) return maker;
    return { type: returnTypeOf(signaturesOf(findMethod(maker.type, 'getObject')!.type), 0), exact: false };
  }

  /** The static members of the class that a definition names. */
  staticsOf({ class: written }: BeanDefinition): Member[] {
    const resolved = written && this.#reflector.resolve(written.text, directoryOf(written.position));
    return resolved?.found && resolved.type.kind === 'class'
      ? [...resolved.type.statics.members.values()]
      : [];
  }

  /** Says what others see of a bean whose weaver adds methods to it. */
  declareWoven(weaver: Value, type: Type): void {
    this.#woven.set(weaver, type);
  }

  ofValue(value: Value): Typed {
    switch (value.kind) {
      case 'ref': {
        const bean = (value.toParent ? this.#catalog.parent : this.#catalog)?.find(
          value.resolved?.guess ?? value.name,
        );
        if (!bean || bean.definition.abstract) return UNTYPED;
        const { types } = bean.home;
        return value.name.startsWith('&') ? types.makerOf(bean.definition) : types.productOf(bean.definition);
      }
      case 'bean':
        return this.productOf(value.definition);
      case 'list':
      case 'array':
      case 'set':
        return { type: { kind: value.kind === 'set' ? 'set' : 'array', element: UNKNOWN }, exact: true };
      case 'map':
        return { type: { kind: 'map', key: UNKNOWN, value: UNKNOWN }, exact: true };
      case 'props':
      case 'object':
        return { type: { kind: 'record', value: UNKNOWN }, exact: true };
      case 'null':
        return { type: { kind: 'nothing' }, exact: true };
      case 'text': {
        const kind = value.type && namedTarget(value.type.text)?.kind;
        if (kind === 'string' || kind === 'boolean' || kind === 'bigint')
          return { type: { kind }, exact: true };
        return kind === 'number' || kind === 'integer' ? { type: { kind: 'number' }, exact: true } : UNTYPED;
      }
      default:
        return UNTYPED;
    }
  }

  #findMaker(definition: BeanDefinition): Maker {
    const {
      class: written,
      liveClass,
      value,
      factoryBean,
      factoryMethod,
      staticField,
      position,
    } = definition;
    if (definition.broken) return SILENTLY_INVALID;
    if (value) return { ...this.ofValue(value), kind: 'value', value, signatures: [] };
    const count = definition.constructorArgs.length;

    const owner: Value | undefined =
      definition.factoryObject ??
      (factoryBean && { kind: 'ref', name: factoryBean.text, position: factoryBean.position }) ??
      (liveClass && factoryMethod && { kind: 'instance', instance: liveClass, position });
    if (owner && factoryMethod && definition.productTypes) {
      const type = this.#allOf(definition.productTypes);
      return { kind: 'method', owner, method: factoryMethod, signatures: [], type, exact: false };
    }
    if (owner && factoryMethod) return this.#methodMaker(owner, factoryMethod, count);
    if (liveClass) {
      return {
        kind: 'new',
        class: { kind: 'live-class', class: liveClass },
        abstract: false,
        signatures: [],
        ...UNTYPED,
      };
    }
    if (owner || !written) {
      const remedy = owner
        ? 'Add factory-method, to say which of its methods makes this bean.'
        : 'Add a class, a parent or a factory-bean, or mark it abstract="true" if it is only a template.';
      const message = owner ? 'has a factory-bean but no factory-method' : 'has no class';
      return invalid({ code: 'missing-class', message, remedy, position });
    }

    const directory = directoryOf(written.position);
    const member = staticField ?? factoryMethod;
    const resolved = member?.text
      ? this.#reflector.resolveMember(written.text, directory, member.text)
      : this.#reflector.resolve(written.text, directory);
    if (!resolved.found) return unresolved(resolved, written, member, staticField !== undefined);
    const { reference, type } = resolved;
    if (staticField) return { kind: 'field', reference, signatures: [], type, exact: false };
    return factoryMethod
      ? functionMaker(resolved, factoryMethod, count)
      : classMaker(resolved, written, count);
  }

  /** Those that cannot be found are left out. */
  #allOf(references: readonly Word[]): Type {
    const types = references.flatMap(
      ({ text, position }) => this.#reflector.resolveType(text, directoryOf(position)) ?? [],
    );
    return types.length === 1 ? types[0]! : intersectionOf(types);
  }

  #methodMaker(owner: Value, method: Word, count: number): Maker {
    const typed = this.ofValue(owner);
    const member = findMethod(typed.type, method.text);
    if (!member && isClosed(typed)) {
      return invalid({
        code: 'unknown-method',
        message: `has the factory-method '${method.text}', which ${describeType(typed.type)} lacks`,
        remedy: didYouMean(method.text, methodNames(typed.type), 'Name a public method of the factory bean.'),
        position: method.position,
      });
    }
    const signatures = member ? signaturesOf(member.type) : [];
    return { kind: 'method', owner, method, signatures, type: returnTypeOf(signatures, count), exact: false };
  }
}

export function isFactoryBean(type: Type): boolean {
  return mayBeFactoryBean(type) && FACTORY_BEAN.every((name) => findMethod(type, name));
}

function classMaker(resolved: Resolved, written: Word, count: number): Maker {
  const { type, reference } = resolved;
  const plan: ExportPlan = { kind: 'export', reference };
  if (type.kind === 'class') {
    const { abstract, constructors, instance } = type;
    return { kind: 'new', class: plan, abstract, signatures: constructors, type: instance, exact: true };
  }
  const signatures = signaturesOf(type);
  const returned = returnTypeOf(signatures, count);
  // A function that returns nothing we know of may be a constructor of the old kind.
  if (returned.kind !== 'unknown' && returned.kind !== 'nothing')
    return functionMaker(resolved, written, count);
  if (mayBeCalled(type)) return { kind: 'new', class: plan, abstract: false, signatures, ...UNTYPED };
  return invalid({
    code: 'not-instantiable',
    message: `has the class '${written.text}', which is ${describeType(type)} and no class`,
    remedy: `For a value that exists already, use <util:constant static-field="${written.text}"/>.`,
    position: written.position,
  });
}

function functionMaker({ type, reference }: Resolved, name: Word, count: number): Maker {
  if (type.kind === 'class' || !mayBeCalled(type)) {
    return invalid({
      code: 'unknown-method',
      message: `has the factory-method '${name.text}', which is ${type.kind === 'class' ? 'a class' : describeType(type)} and no function`,
      remedy: `Name a function or static method${type.kind === 'class' ? ', or put the class after # in class=' : ''}.`,
      position: name.position,
    });
  }
  const signatures = signaturesOf(type);
  return {
    kind: 'function',
    reference,
    signatures,
    type: awaited(returnTypeOf(signatures, count)),
    exact: false,
  };
}

function mayBeCalled(type: Type): boolean {
  const present = withoutNothing(type);
  return (
    ['unknown', 'function', 'union'].includes(present.kind) || (present.kind === 'object' && present.open)
  );
}

function unresolved(failure: Unresolved, written: Word, member: Word | undefined, isField: boolean): Maker {
  const { code, message, remedy, position: cause } = failure;
  return invalid({
    code: isField && code === 'unknown-method' ? 'unknown-property' : code,
    message,
    remedy,
    position: (code === 'unknown-method' && member ? member : written).position,
    related: cause && [{ message: 'See the source', position: cause }],
  });
}

function invalid(finding: Finding): Maker {
  return { ...SILENTLY_INVALID, kind: 'invalid', finding };
}
