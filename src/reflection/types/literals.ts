import type { ArrayExpression, ObjectExpression } from 'oxc-parser';
import { UNKNOWN_ENTITY, type Entity } from '../names/entity.js';
import { ModuleEntity, link, type Exports } from '../names/module-entity.js';
import type { Scope } from '../names/scope.js';
import { isFunction, keyOf } from '../syntax/nodes.js';
import { UNKNOWN, type Member, type Type } from '../type.js';
import { isPrimitive, member, objectType, unionOf, widen } from './builders.js';
import { entityOf, typeOf, type Setting } from './expressions.js';
import { returnedEntity } from './function-bodies.js';

export function arrayLiteral({ elements }: ArrayExpression, scope: Scope, { isConstant }: Setting): Type {
  const types = elements.map((element) => (element ? typeOf(element, scope, { isConstant }) : UNKNOWN));
  const hasSpread = elements.some((element) => element?.type === 'SpreadElement');
  if (isConstant && !hasSpread && !scope.file.isJavaScript) return { kind: 'tuple', elements: types };
  const element = unionOf(types.map(widen));
  // In JavaScript, the objects that a list starts with do not limit what else it may hold.
  return { kind: 'array', element: scope.file.isJavaScript && !isPrimitive(element) ? UNKNOWN : element };
}

/** An object literal. Its members stay entities, since `module.exports = { Users }` exports a class. */
export function objectLiteral(node: ObjectExpression, scope: Scope, { isConstant = false }: Setting): Entity {
  const exports: Exports = { named: new Map(), stars: [], written: { node, scope } };
  const details = new Map<string, Partial<Member>>();
  const isLoose = scope.file.isJavaScript && !isConstant;

  for (const property of node.properties) {
    if (property.type === 'SpreadElement') {
      exports.stars.unshift(link(() => entityOf(property.argument, scope)));
      continue;
    }
    const name = keyOf(property.key, property.computed);
    if (name === undefined) {
      exports.isDynamic = () => true;
      continue;
    }
    const { kind, value, method } = property;
    const find = (): Entity => {
      if (kind === 'init') return entityOf(value, scope, { name, documented: property, isConstant });
      return kind === 'get' && isFunction(value) ? returnedEntity(value, scope) : UNKNOWN_ENTITY;
    };
    exports.named.set(name, link(find));
    details.set(name, {
      kind: kind !== 'init' ? 'accessor' : method ? 'method' : 'field',
      writable: kind === 'init' ? !method && !isConstant : kind === 'set' || details.has(name),
      optional: isLoose && !isFunction(value),
      position: scope.file.positionOf(property.key),
    });
  }

  const memberOf = (name: string): Member =>
    member({ ...details.get(name), name }, () => {
      const type = entity.member(name)?.value ?? UNKNOWN;
      return isConstant ? type : widen(type);
    });
  const entity: Entity = new ModuleEntity(exports, () =>
    node.properties.length === 0
      ? UNKNOWN
      : objectType({ position: scope.file.positionOf(node) }, () => ({
          members: entity.memberNames.map(memberOf),
          open: isLoose || entity.open,
        })),
  );
  return entity;
}
