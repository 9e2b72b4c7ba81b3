import { capitalised } from '../../definitions/letter-case.js';
import { withoutNothing } from '../../reflection/relations.js';
import type { ObjectType, Type } from '../../reflection/type.js';
import type { Maker } from '../bean-types.js';
import { findMethod, mentionTest, signaturesOf } from '../members.js';
import type { BeanPlan, Shape } from '../plan.js';
import { CONTEXT_AWARE, FACTORY_POST_PROCESSING, ROLE_METHODS } from '../role-methods.js';
import { isOwnType } from './own-types.js';
import { shapeOf } from './shape-of.js';
import type { Subject } from './subject.js';

type Roles = Pick<BeanPlan, 'roles' | 'events' | 'productClasses'>;

// A life cycle shows by `isRunning`: the words `start` and `stop` are in too many files.
const mayPlayRole = mentionTest(
  [...ROLE_METHODS, ...CONTEXT_AWARE].filter((name) => name !== 'start' && name !== 'stop'),
);
const rolesByType = new WeakMap<ObjectType, readonly string[]>();

/** What the factory must know about a bean before building it. */
export function planRoles(maker: Maker, subject: Subject): Roles | undefined {
  const { type } = maker;
  const product = subject.catalog.types.productOf(subject.definition).type;
  const productClasses = maker.kind === 'new' && product === type ? undefined : classNamesOf(product);
  if (type.kind !== 'object' || maker.kind === 'value' || maker.kind === 'field' || !mayPlayRole(type))
    return productClasses && { productClasses };

  if (!rolesByType.has(type)) {
    rolesByType.set(
      type,
      [...ROLE_METHODS, ...CONTEXT_AWARE].filter((name) => findMethod(type, name)),
    );
  }
  const roles = rolesByType
    .get(type)!
    .filter((name) => !name.startsWith('set') || isAwareMethod(type, name, subject));
  if (roles.length === 0) return productClasses && { productClasses };
  if (!subject.owner && canChangeDefinitions(type))
    subject.planning.menders.set(subject.name, subject.definition.position);
  return { roles, productClasses, events: eventShapes(parameterTypeOf(type, 'onApplicationEvent'), subject) };
}

function isAwareMethod(type: ObjectType, name: string, { definition }: Subject): boolean {
  if (definition.properties.some((property) => `set${capitalised(property.name.text)}` === name))
    return false;
  const taken = parameterTypeOf(type, name);
  if (taken.kind !== 'unknown') return taken.kind === 'object' && (isOwnType(taken) || !taken.isClass);
  // An untyped setter of a library is far more likely to be about something else.
  return !/[\\/]node_modules[\\/]/.test(type.id ?? '');
}

function canChangeDefinitions(type: ObjectType): boolean {
  const hooks = FACTORY_POST_PROCESSING.flatMap((name) => findMethod(type, name) ?? []);
  if (hooks.length === 0 || isOwnType(type)) return false;
  const takesNothing = hooks.every(({ type: hook }) => signaturesOf(hook)[0]?.parameters.length === 0);
  return (
    !takesNothing ||
    ['setBeanFactory', 'setApplicationContext', 'setEnvironment'].some((name) => findMethod(type, name))
  );
}

/** How to recognise the events of a type. Undefined when any event may be one. */
export function eventShapes(event: Type, subject: Subject): Shape[] | undefined {
  const shapes = (event.kind === 'union' ? event.members : [event]).map((member) => shapeOf(member, subject));
  const isTelling = (shape: Shape | undefined): shape is Shape =>
    shape !== undefined && (shape.kind !== 'interface' || shape.required.length > 0);
  return shapes.every(isTelling) ? shapes : undefined;
}

function parameterTypeOf(type: ObjectType, method: string): Type {
  const member = findMethod(type, method);
  const signatures = member ? signaturesOf(member.type) : [];
  const taken = signatures.length === 1 ? signatures[0]!.parameters[0]?.type : undefined;
  return taken ? withoutNothing(taken) : { kind: 'unknown' };
}

function classNamesOf(type: Type): string[] | undefined {
  const names: string[] = [];
  let level = type.kind === 'object' ? type : undefined;
  for (
    ;
    level?.isClass && !names.includes(level.name);
    level = level.supertypes.find(({ isClass }) => isClass)
  ) {
    names.push(level.name);
  }
  return names.length > 0 ? names : undefined;
}
