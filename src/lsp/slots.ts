import { PropertyPathError, parsePropertyPath } from '../conversion/property-path.js';
import type { Position } from '../diagnostics/position.js';
import { parameterAt } from '../planning/beans/match-arguments.js';
import { findMethod, readableTypeOf, takes, writableOf, writablesOf } from '../planning/members.js';
import { parseClassReference } from '../reflection/locating/class-reference.js';
import { withoutNothing } from '../reflection/relations.js';
import { type Signature, type Type, UNKNOWN } from '../reflection/type.js';
import { directoryOf } from '../resources/locator.js';
import type { Model } from './model.js';
import type { Argument, Mention, Sketch, Slot } from './outline/mention.js';

/** Something that source declares. */
export interface Declared {
  readonly name: string;
  readonly type: Type;
  readonly position?: Position;
}

/** The member or parameter behind a mention of a property, an argument, a method or a class. */
export function declarationOf(mention: Mention, model: Model): Declared | undefined {
  const name = model.resolved(mention.token.text);
  switch (mention.kind) {
    case 'slot':
      return declarationOfSlot(mention.slot, model);
    case 'method':
      return findMethod(model.makerOf(mention.bean).type, name);
    case 'factory-method':
      return factoryMethodsOf(mention.bean, model).find((method) => method.name === name);
    case 'class': {
      const found = model.workspace.reflector.resolve(name, model.directory);
      return found.found ? { name, type: found.type, position: found.position } : undefined;
    }
    default:
      return undefined;
  }
}

export function typeOfSlot(slot: Slot | undefined, model: Model): Type {
  return withoutNothing((slot && declarationOfSlot(slot, model)?.type) ?? UNKNOWN);
}

/** What may be named in the place of a slot. `path` leads to the owner of a nested property. */
export function alternativesTo(slot: Slot, path: string, model: Model): Declared[] {
  if (slot.kind === 'argument') {
    const parameters = model.makerOf(slot.bean).signatures.flatMap((signature) => signature.parameters);
    return parameters.flatMap(({ name, type }) => (name === undefined ? [] : { name, type }));
  }
  const owner = slot.kind === 'property' ? model.makerOf(slot.bean).type : typeOfSlot(slot.of, model);
  return writablesOf(path === '' ? owner : (follow(owner, path, false)?.type ?? UNKNOWN));
}

/** The methods of the factory bean, or else the static methods and exported functions. */
export function factoryMethodsOf(bean: Sketch, model: Model): Declared[] {
  const { class: written, factoryBean } = model.definitionOf({ ...bean, factoryMethod: undefined });
  if (factoryBean) {
    const { text: name, position } = factoryBean;
    return methodsOf(model.planning.catalog.types.ofValue({ kind: 'ref', name, position }).type);
  }
  if (!written) return [];
  const { reflector } = model.workspace;
  const directory = directoryOf(written.position);
  const main = reflector.resolve(written.text, directory);
  const statics = main.found && main.type.kind === 'class' ? methodsOf(main.type.statics) : [];
  if (statics.length > 0 && parseClassReference(written.text).path.length > 0) return statics;
  const exported = reflector.exportsOf(written.text, directory).flatMap(({ name, type }) => {
    const found = type.kind === 'function' && reflector.resolveMember(written.text, directory, name);
    return found && found.found ? { name, type, position: found.position } : [];
  });
  return [...exported, ...statics];
}

export function methodsOf(type: Type): Declared[] {
  const members = type.kind === 'object' ? [...type.members.values()] : [];
  return members.filter(
    ({ name, public: isPublic }) => isPublic && name[0] !== '[' && findMethod(type, name),
  );
}

function declarationOfSlot(slot: Slot, model: Model): Declared | undefined {
  if (slot.kind === 'property') return follow(model.makerOf(slot.bean).type, slot.name, true);
  if (slot.kind === 'argument') return parameterOf(slot.argument, slot.bean, model);
  const owner = typeOfSlot(slot.of, model);
  if (slot.kind === 'key') return owner.kind === 'map' ? { name: '', type: owner.key } : undefined;
  return memberIn(owner, slot.kind === 'field' ? slot.name : '', true);
}

function follow(start: Type, path: string, isWritten: boolean): Declared | undefined {
  try {
    let current: Declared | undefined = { name: '', type: start };
    const steps = parsePropertyPath(path);
    for (const step of steps) {
      const name = step.kind === 'index' ? step.key : step.name;
      current &&= memberIn(withoutNothing(current.type), name, isWritten && step === steps.at(-1));
    }
    return current;
  } catch (error) {
    if (error instanceof PropertyPathError) return undefined;
    throw error;
  }
}

function memberIn(owner: Type, name: string, isWritten: boolean): Declared | undefined {
  if (owner.kind === 'array' || owner.kind === 'set') return { name, type: owner.element };
  if (owner.kind === 'map' || owner.kind === 'record') return { name, type: owner.value };
  if (!isWritten) return { name, type: withoutNothing(readableTypeOf(owner, name) ?? UNKNOWN) };
  const writable = writableOf(owner, name);
  return writable && { name, type: writable.type, position: writable.member.position };
}

/** An argument with neither name nor index takes the first parameter that is left. */
function parameterOf(argument: Argument, bean: Sketch, model: Model): Declared | undefined {
  const args = model.definitionOf(bean).constructorArgs;
  const indexIn = ({ parameters }: Signature): number => {
    const stated = ({ index, name }: Argument): number | undefined =>
      index ?? (name === undefined ? undefined : parameters.findIndex((each) => each.name === name));
    const places = args.map(({ index, name }) => stated({ index, name: name?.text }));
    const free = [...Array(args.length).keys()].filter((index) => !places.includes(index));
    const later = bean.args.slice(bean.args.indexOf(argument)).filter((each) => stated(each) === undefined);
    return (
      stated(argument) ?? free[places.filter((place) => place === undefined).length - later.length] ?? -1
    );
  };
  const { signatures } = model.makerOf(bean);
  for (const signature of [...signatures.filter((each) => takes(each, args.length)), ...signatures]) {
    const index = indexIn(signature);
    const parameter = index < 0 ? undefined : parameterAt(signature, index);
    if (parameter)
      return { name: parameter.name ?? `${index}`, type: parameter.type, position: signature.position };
  }
  return undefined;
}
