import { decapitalised } from '../definitions/letter-case.js';
import type { EnumType, Member, ObjectType, Type } from '../reflection/type.js';
import { ANY, type Choice, type Target } from './target.js';

export interface TargetOptions {
  /** How many levels of objects get their `fields`. None by default, since finding them reads more source. */
  readonly fieldDepth?: number;
}

const BUILT_INS = new Map<string | undefined, Target>([
  ['global#Date', { kind: 'date' }],
  ['global#URL', { kind: 'url' }],
  ['node:url#URL', { kind: 'url' }],
  ['global#RegExp', { kind: 'regexp' }],
  ['global#Intl.Locale', { kind: 'locale' }],
  ['global#Function', { kind: 'function' }],
  ['global#Object', ANY],
]);
const SETTER = /^set(\p{Lu}.*)$/u;

/** For each type, its target at each field depth. */
const cache = new WeakMap<Type, Target[]>();

/** What a value must become to suit a declared type. */
export function targetOf(type: Type, { fieldDepth = 0 }: TargetOptions = {}): Target {
  return targetAt(type, fieldDepth);
}

function targetAt(type: Type, depth: number): Target {
  const known = cache.get(type) ?? [];
  cache.set(type, known);
  if (known[depth]) return known[depth];
  // A type that holds itself, as `type Json = string | Json[]` does, finds this there and so ends.
  known[depth] = ANY;
  return (known[depth] = build(type, depth));
}

function build(type: Type, depth: number): Target {
  switch (type.kind) {
    case 'number':
      return {
        kind: type.alias === 'Duration' ? 'duration' : type.alias === 'DataSize' ? 'data-size' : 'number',
      };
    case 'string':
    case 'bigint':
    case 'boolean':
      return { kind: type.kind };
    case 'literal':
      if (typeof type.value === 'bigint') return { kind: 'bigint' };
      return { kind: 'choice', choices: [[String(type.value), type.value]] };
    case 'enum':
      return enumTarget(type);
    case 'array':
    case 'set':
      return { kind: type.kind, element: targetAt(type.element, depth) };
    case 'tuple':
      return { kind: 'tuple', elements: type.elements.map((element) => targetAt(element, depth)) };
    case 'map':
      return { kind: 'map', key: targetAt(type.key, depth), value: targetAt(type.value, depth) };
    case 'record':
      return { kind: 'record', value: targetAt(type.value, depth) };
    case 'union':
      return unionTarget(type.members, depth);
    case 'function':
    case 'class':
      return { kind: 'function' };
    case 'object':
      return BUILT_INS.get(type.id) ?? objectTarget(type, depth);
    default:
      return ANY;
  }
}

function enumTarget({ name, members }: EnumType): Target {
  const byValue = [...members.values()].flatMap((value): Choice[] =>
    typeof value === 'string' && !members.has(value) ? [[value, value]] : [],
  );
  return members.size === 0 ? ANY : { kind: 'choice', name, choices: [...members, ...byValue] };
}

function unionTarget(members: readonly Type[], depth: number): Target {
  const present = members.filter((member) => member.kind !== 'nothing');
  const options = joinChoices(present.map((member) => targetAt(member, depth)));
  if (options.length === 0 || options.some((option) => option.kind === 'any')) return ANY;
  const target: Target = options.length === 1 ? options[0]! : { kind: 'union', options };
  return present.length < members.length ? orNull(target) : target;
}

/** Makes one choice of all literals and enums, and a boolean of `true | false`. */
function joinChoices(options: readonly Target[]): readonly Target[] {
  const joined = options.filter((option) => option.kind === 'choice');
  if (joined.length < 2) return options;
  const all = joined.flatMap((option) => option.choices);
  const isBoolean = [true, false].every((truth) => all.some(([, value]) => value === truth));
  const choices = isBoolean ? all.filter(([, value]) => typeof value !== 'boolean') : all;
  return [
    ...options.filter((option) => option.kind !== 'choice'),
    ...(isBoolean ? [{ kind: 'boolean' } as const] : []),
    ...(choices.length > 0 ? [{ kind: 'choice', choices } as const] : []),
  ];
}

function objectTarget(type: ObjectType, depth: number): Target {
  if (isMereName(type)) return ANY;
  const members = [...type.members.values()].filter((member) => member.public);
  const required = members.filter((member) => !member.optional).map((member) => member.name);
  const target = { kind: 'object', name: type.name, required } as const;
  return depth > 0 ? { ...target, fields: fieldsOf(members, depth - 1) } : target;
}

/** A name without a source may stand for anything, as Node's `PathLike` stands for a string among others. */
function isMereName({ id, name, open, isClass, members }: ObjectType): boolean {
  if (id === undefined || !open || isClass || members.size > 0) return false;
  return !(id.startsWith('global#') && name in globalThis);
}

function fieldsOf(members: readonly Member[], depth: number): [string, Target][] {
  const fields = new Map<string, Target>();
  for (const { name, type, optional } of members.filter((member) => member.writable)) {
    if (!name.startsWith('['))
      fields.set(name, optional ? orNull(targetAt(type, depth)) : targetAt(type, depth));
  }
  // A setter method wins over the field of its name, as it does when the property is written.
  for (const { name, type } of members.filter((member) => member.kind === 'method')) {
    const suffix = SETTER.exec(name)?.[1];
    const parameter = suffix === undefined ? undefined : soleParameterOf(type);
    if (parameter) fields.set(decapitalised(suffix!), targetAt(parameter, depth));
  }
  return [...fields];
}

function soleParameterOf(method: Type): Type | undefined {
  if (method.kind !== 'function') return undefined;
  const unary = method.signatures.find(
    ({ parameters }) =>
      parameters.length > 0 && parameters.slice(1).every((next) => next.optional || next.rest),
  );
  return unary?.parameters[0]!.type;
}

function orNull(target: Target): Target {
  return target.kind === 'any' || target.nullable ? target : { ...target, nullable: true };
}
