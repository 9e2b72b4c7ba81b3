import { leadsToPrototype } from '../../../conversion/property-path.js';
import { targetOf } from '../../../conversion/target-of.js';
import { ANY, type Target } from '../../../conversion/target.js';
import { capitalised, decapitalised } from '../../../definitions/letter-case.js';
import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { closest, didYouMean } from '../../../diagnostics/suggest.js';
import type { Typed } from '../../../planning/bean-types.js';
import {
  awaited,
  findMethod,
  isClosed,
  memberOf,
  methodNames,
  returnTypeOf,
  signaturesOf,
  takes,
  writableOf,
} from '../../../planning/members.js';
import type { Planning } from '../../../planning/planning.js';
import { describeType, withoutNothing } from '../../../reflection/relations.js';
import { type Member, type Type, UNKNOWN } from '../../../reflection/type.js';
import type {
  AttributeDeclaration,
  ExportDeclaration,
  OperationDeclaration,
  ParameterDeclaration,
} from '../declarations.js';

const FIELD_DEPTH = 4;
const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
const MAY_BE_NUMBERS: ReadonlySet<Type['kind']> = new Set([
  'number',
  'bigint',
  'enum',
  'literal',
  'union',
  'unknown',
]);
const ANY_ARGUMENTS: ParameterDeclaration = { name: 'arguments', target: ANY, optional: true, rest: true };

/** What elements and decorators export, bean by bean. */
export class Exports {
  readonly planning: Planning;
  readonly #beans = new Map<string, BeanExport>();

  constructor(planning: Planning) {
    this.planning = planning;
  }

  of(bean: string, typed: Typed): BeanExport {
    if (!this.#beans.has(bean)) this.#beans.set(bean, new BeanExport(bean, typed, this.planning));
    return this.#beans.get(bean)!;
  }

  get declarations(): ExportDeclaration[] {
    return Array.from(this.#beans.values(), (bean) => bean.declaration);
  }

  get writtenDescriptions(): (readonly [bean: string, description: Word])[] {
    return [...this.#beans].flatMap(([name, { writtenDescription: word }]) =>
      word ? [[name, word] as const] : [],
    );
  }
}

/** Holds each exported member against the type of its bean. What is said first of a member stands. */
export class BeanExport {
  description: string | undefined;
  /** That of an element, whose placeholders must stay unresolved in a compiled module. */
  writtenDescription: Word | undefined;
  readonly #bean: string;
  readonly #typed: Typed;
  readonly #planning: Planning;
  readonly #attributes = new Map<string, AttributeDeclaration>();
  readonly #operations = new Map<string, OperationDeclaration>();

  constructor(bean: string, typed: Typed, planning: Planning) {
    this.#bean = bean;
    this.#typed = typed;
    this.#planning = planning;
  }

  get declaration(): ExportDeclaration {
    const [attributes, operations] = [[...this.#attributes.values()], [...this.#operations.values()]];
    return { bean: this.#bean, description: this.description, attributes, operations };
  }

  addAttribute(word: Word, readOnly: boolean, description?: string): void {
    const { text: name, position } = word;
    const { type } = this.#typed;
    const getter = getterOf(type, name);
    const member = getter ?? memberOf(type, name);
    if (this.#attributes.has(name) || !this.#isExportable(word, member, 'attribute')) return;
    if (!getter && findMethod(type, name))
      return this.refuse(
        `exports '${name}' as an attribute, but it is a method`,
        'Export it as an operation.',
        position,
      );

    const held = getter ? returnTypeOf(signaturesOf(getter.type), 0) : awaited(member?.type ?? UNKNOWN);
    const written = member ? writableOf(type, name)?.type : UNKNOWN;
    this.#attributes.set(name, {
      name,
      description,
      takes: written && !readOnly ? sendableTarget(written) : undefined,
      isNoNumber: !MAY_BE_NUMBERS.has(held.kind) || undefined,
    });
  }

  addOperation(word: Word, description?: string): void {
    const { text: name, position } = word;
    const member = memberOf(this.#typed.type, name);
    if (this.#operations.has(name) || !this.#isExportable(word, member, 'operation')) return;
    if (member && member.type.kind !== 'unknown' && !findMethod(this.#typed.type, name))
      return this.refuse(
        `exports '${name}' as an operation, but it is no method`,
        'Export it as an attribute.',
        position,
      );

    const [signature, overload] = signaturesOf(member?.type ?? UNKNOWN);
    if (overload)
      return this.refuse(
        `exports ${name}(), which has overloads`,
        'Export a method with one signature that calls it.',
        position,
      );
    const parameters: ParameterDeclaration[] = [];
    for (const [index, parameter] of signature?.parameters.entries() ?? []) {
      const { name: label = `argument${index}`, type, optional, rest } = parameter;
      const target = sendableTarget(type);
      if (target) parameters.push({ name: label, target, optional: optional || rest, rest });
      else if (optional || rest) break;
      else {
        const message = `exports ${name}(), whose parameter '${label}' is of the type ${describeType(type)}, which JSON cannot give`;
        return this.refuse(message, 'Export a method that takes plain data.', position);
      }
    }
    this.#operations.set(name, { name, description, parameters: signature ? parameters : [ANY_ARGUMENTS] });
  }

  /** The message follows the name of the bean. */
  refuse(message: string, remedy: string, position: Position): void {
    this.#planning.report({
      code: 'invalid-export',
      message: `bean '${this.#bean}' ${message}`,
      remedy,
      position,
    });
  }

  #isExportable(
    { text, position }: Word,
    member: Member | undefined,
    role: 'attribute' | 'operation',
  ): boolean {
    const { type } = this.#typed;
    const exports = `exports the ${role} '${text}'`;
    if (member) {
      const remedy = `Make it public, or export a public ${role === 'operation' ? 'method' : 'getter'} in its place.`;
      if (!member.public) this.refuse(`${exports}, which is not public`, remedy, position);
      return member.public;
    }
    const names = role === 'operation' ? methodNames(type) : attributeNames(type);
    const remedy = didYouMean(text, names, 'Name each public member to export, separated by commas.');
    if (isClosed(this.#typed) || !IDENTIFIER.test(text) || leadsToPrototype(text)) {
      this.refuse(`${exports}, which it does not have`, remedy, position);
      return false;
    }
    // JavaScript lets members be added, and a superclass may have no source.
    const showsAll =
      type.kind === 'object' && type.isClass && type.supertypes.length === 0 && names.length > 0;
    if (showsAll || closest(text, names)) {
      const message = `${exports}, which its source does not show`;
      this.#planning.reportOn(this.#bean, {
        code: 'invalid-export',
        severity: 'warning',
        message,
        remedy,
        position,
      });
    }
    return true;
  }
}

/** `getFoo`, `isFoo` and `setFoo` belong to `foo`. */
export function attributeOf(method: string): string | undefined {
  const suffix = /^(?:get|is|set)(\p{Lu}.*)$/u.exec(method)?.[1];
  return suffix && decapitalised(suffix);
}

function getterOf(type: Type, name: string): Member | undefined {
  return ['get', 'is']
    .map((prefix) => findMethod(type, prefix + capitalised(name)))
    .find((method) => method && signaturesOf(method.type).some((signature) => takes(signature, 0)));
}

function attributeNames(type: Type): string[] {
  const members = type.kind === 'object' ? [...type.members.values()].filter((member) => member.public) : [];
  return members.flatMap(({ name, kind }) => (kind === 'method' ? (attributeOf(name) ?? []) : name));
}

/** Undefined for a function, or an object with methods, which no request can hold. */
function sendableTarget(type: Type): Target | undefined {
  const target = targetOf(type, { fieldDepth: FIELD_DEPTH });
  const present = withoutNothing(type);
  if (present.kind === 'array' || present.kind === 'set') return sendableTarget(present.element) && target;
  if (present.kind === 'map' || present.kind === 'record') return sendableTarget(present.value) && target;
  if (target.kind !== 'object') return target.kind === 'function' ? undefined : target;
  const isInstance = present.kind === 'object' && (present.isClass || present.id?.startsWith('global#'));
  return isInstance || target.required.some((name) => findMethod(present, name)) ? undefined : target;
}
