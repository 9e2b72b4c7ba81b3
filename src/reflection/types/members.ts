import type { ClassElement, Node, Span as Range, TSSignature } from 'oxc-parser';
import { cached } from '../lazy.js';
import type { Scope } from '../names/scope.js';
import { keyOf } from '../syntax/nodes.js';
import { UNKNOWN, type Member, type Type } from '../type.js';
import { annotatedType, documentedType } from './annotations.js';
import { member, widen } from './builders.js';
import { typeOf } from './expressions.js';
import { functionType, signatureOf, type Callable } from './signatures.js';

type Element = Extract<ClassElement | TSSignature, { key: unknown }>;
type Method = Extract<Element, { kind: string }>;
type Field = Exclude<Element, Method>;

/** The type of a field that neither an annotation nor an initialiser tells. */
export type FieldFallback = (name: string) => Type;

/** The named members among the elements of a class, an interface or a type literal. */
export function membersOf(
  elements: readonly (ClassElement | TSSignature)[],
  scope: Scope,
  fallback?: FieldFallback,
): Member[] {
  const groups = new Map<string, Element[]>();
  for (const element of elements) {
    if (!('key' in element) || ('kind' in element && element.kind === 'constructor')) continue;
    const name = keyOf(element.key, element.computed);
    if (name !== undefined) cached(groups, name, () => []).push(element);
  }
  return [...groups].map(([name, group]) => memberOf(name, group, scope, fallback));
}

/** What `private`, `readonly` or their JSDoc tags say about a member. */
export function accessOf(node: Node | Range, scope: Scope): Pick<Member, 'public' | 'writable'> {
  const doc = scope.file.docOf(node);
  const accessibility = 'accessibility' in node ? node.accessibility : undefined;
  return {
    public: (accessibility ?? 'public') === 'public' && !doc?.has('private') && !doc?.has('protected'),
    writable: !('readonly' in node && node.readonly) && !doc?.has('readonly'),
  };
}

/** `group` has several elements for overloads, and for a getter with its setter. */
function memberOf(name: string, group: readonly Element[], scope: Scope, fallback?: FieldFallback): Member {
  const first = group[0]!;
  const details = {
    name,
    optional: first.optional === true,
    position: scope.file.positionOf(first.key),
    ...accessOf(first, scope),
  };
  if (!('kind' in first)) {
    const kind = first.type.endsWith('AccessorProperty') ? 'accessor' : 'field';
    return member(
      { ...details, kind },
      () => fieldType(first, details.writable, scope) ?? fallback?.(name) ?? UNKNOWN,
    );
  }

  const methods = group.filter((element): element is Method => 'kind' in element);
  if (first.kind === 'method') {
    const overloads = methods.map((method) => ({ node: callableOf(method), documented: method }));
    return member({ ...details, kind: 'method', writable: false }, () => functionType(overloads, scope));
  }
  const getter = methods.find(({ kind }) => kind === 'get');
  const setter = methods.find(({ kind }) => kind === 'set');
  return member(
    {
      ...details,
      kind: 'accessor',
      public: accessOf(setter ?? first, scope).public,
      writable: setter !== undefined,
    },
    () => accessorType(getter, setter, scope),
  );
}

function fieldType(field: Field, isWritable: boolean, scope: Scope): Type | undefined {
  if (field.typeAnnotation) return annotatedType(field.typeAnnotation, scope);
  const documented = documentedType('type', field, scope);
  if (documented || !('value' in field) || !field.value) return documented;
  const type = typeOf(field.value, scope, { name: keyOf(field.key, field.computed), documented: field });
  if (type.kind === 'nothing') return undefined;
  return isWritable ? widen(type) : type;
}

function accessorType(getter: Method | undefined, setter: Method | undefined, scope: Scope): Type {
  const taken = setter && signatureOf(callableOf(setter), scope, setter).parameters[0]?.type;
  if (taken && taken.kind !== 'unknown') return taken;
  const documented = documentedType('type', setter, scope) ?? documentedType('type', getter, scope);
  if (documented || !getter) return documented ?? UNKNOWN;
  // A setter that is declared to take anything does, whatever its getter gives back.
  const parameter = setter && callableOf(setter).params[0];
  if (parameter && 'typeAnnotation' in parameter && parameter.typeAnnotation) return UNKNOWN;
  return widen(signatureOf(callableOf(getter), scope, getter).returns);
}

function callableOf(method: Method): Callable {
  return method.type === 'TSMethodSignature' ? method : method.value;
}
