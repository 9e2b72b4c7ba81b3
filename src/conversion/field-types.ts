import { types } from 'node:util';
import { errorOf } from '../diagnostics/errors.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { namedTarget, TYPE_NAMES } from './named-targets.js';
import { parsePropertyPath, type PathStep } from './property-path.js';
import type { ObjectTarget, Target } from './target.js';
import { hasTag, isCollection, isMap, isObject, isSet } from './values.js';

export const SOME_OBJECT: ObjectTarget = { kind: 'object', name: 'object', required: [] };

const STRING: Target = { kind: 'string' };

/** The target for type names by path, such as `{ age: 'integer', 'items[*].price': 'number' }`. */
export function declaredTarget(typeNames: Readonly<Record<string, string>>): Target {
  return Object.entries(typeNames).reduce<Target>((root, [path, name]) => {
    const target = namedTarget(name);
    if (target) return withDeclaration(root, parsePropertyPath(path), target);
    throw errorOf({
      code: 'unknown-type',
      message: `the field '${path}' is given the type '${name}', which does not exist`,
      remedy: didYouMean(name, TYPE_NAMES, "Name a type such as 'string', 'integer', 'date' or 'number[]'."),
    });
  }, SOME_OBJECT);
}

/** The target that the present value of a field suggests, if it has one. */
export function inferredTarget(value: unknown): Target | undefined {
  const kind = typeof value;
  if (kind === 'string' || kind === 'number' || kind === 'bigint' || kind === 'boolean') return { kind };
  if (!isObject(value)) return undefined;
  if (types.isDate(value)) return { kind: 'date' };
  if (types.isRegExp(value)) return { kind: 'regexp' };
  if (hasTag(value, 'URL')) return { kind: 'url' };
  if (hasTag(value, 'Intl.Locale')) return { kind: 'locale' };
  if (isCollection(value)) return { kind: isSet(value) ? 'set' : 'array', element: likeFirst(value) };
  if (isMap(value)) return { kind: 'map', key: likeFirst(value.keys()), value: likeFirst(value.values()) };
  return SOME_OBJECT;
}

function likeFirst([first]: Iterable<unknown>): Target {
  return inferredTarget(first) ?? STRING;
}

function withDeclaration(owner: Target | undefined, [step, ...rest]: PathStep[], declared: Target): Target {
  if (!step) return declared;
  if (step.kind === 'index') {
    if (owner?.kind === 'map' || owner?.kind === 'record')
      return { ...owner, value: withDeclaration(owner.value, rest, declared) };
    const element = owner?.kind === 'array' ? owner.element : undefined;
    return { kind: 'array', element: withDeclaration(element, rest, declared) };
  }
  const fields = new Map(owner?.kind === 'object' ? owner.fields : []);
  fields.set(step.name, withDeclaration(fields.get(step.name), rest, declared));
  return { ...SOME_OBJECT, fields: [...fields] };
}
