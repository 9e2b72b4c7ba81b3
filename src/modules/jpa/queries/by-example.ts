import type { Example } from '../domain/example.js';
import { misuse } from '../errors.js';
import { type Entity, type Metadata, declaredProperties, isToMany } from '../orm/library.js';
import type { PersistenceUnit } from '../orm/persistence-unit.js';
import { allOf, anyOf, conditionOf } from './conditions.js';
import { checkedTarget, kindOf, targetOf } from './metadata.js';

const OPERATORS = {
  EXACT: 'equal',
  STARTING: 'startingWith',
  ENDING: 'endingWith',
  CONTAINING: 'containing',
} as const;
const SUBJECT = 'The example';

export function filterOfExample(
  { probe, matcher }: Example<unknown>,
  root: Metadata,
  unit: PersistenceUnit,
): object {
  const { settings } = matcher;
  const { Utils, Reference, wrap } = unit.library;
  for (const path of [...settings.ignored, ...settings.byPath.keys()]) checkedTarget(path, root, SUBJECT);

  function compare(path: string[], value: unknown): object {
    const target = targetOf(path, root);
    const { stringMatcher = 'EXACT', ignoreCase = false } = {
      ...settings,
      ...settings.byPath.get(path.join('.')),
    };
    if (!Object.hasOwn(OPERATORS, stringMatcher))
      throw misuse(
        `There is no string matcher '${stringMatcher}'. Use ${Object.keys(OPERATORS).join(', ')}.`,
      );
    const isText = typeof value === 'string' && kindOf(target.property) === 'text';
    const operator = isText ? OPERATORS[stringMatcher] : 'equal';
    return conditionOf(
      { target, operator, ignoreCase: isText && ignoreCase, subject: SUBJECT },
      [value],
      unit,
    );
  }

  function conditionsIn(fields: Entity, meta: Metadata, prefix: string[], above: unknown[]): object[] {
    // A misspelt key would otherwise widen the search.
    if (Utils.isPlainObject(fields as object))
      for (const key of Object.keys(fields)) checkedTarget([...prefix, key].join('.'), root, SUBJECT);
    return declaredProperties(meta).flatMap((property) => {
      const path = [...prefix, property.name];
      if (isToMany(property) || property.persist === false || settings.ignored.includes(path.join('.')))
        return [];
      const value = Reference.unwrapReference(fields[property.name] as object) as unknown;
      if (value === undefined || (value === null && !settings.includesNulls) || above.includes(value))
        return [];
      const isSaved = Utils.isEntity(value) && wrap(value as object, true).hasPrimaryKey();
      if (!property.targetMeta || typeof value !== 'object' || value === null || isSaved)
        return compare(path, value);
      return conditionsIn(value as Entity, property.targetMeta, path, [...above, value]);
    });
  }

  if (typeof probe !== 'object' || probe === null) throw misuse('The probe of an example must be an object.');
  return (settings.matchesAny ? anyOf : allOf)(conditionsIn(probe, root, [], [probe]));
}
