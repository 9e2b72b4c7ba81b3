import { types } from 'node:util';
import { misuse } from '../errors.js';
import { type Library, isToMany } from '../orm/library.js';
import type { PersistenceUnit } from '../orm/persistence-unit.js';
import { type Target, nested } from './metadata.js';
import type { Operator } from './method-name.js';
import { faultOf, mismatchOf, takesStructures } from './value-faults.js';

/** One comparison. `subject` names the caller in errors. */
export interface Test {
  readonly target: Target;
  readonly operator: Operator;
  readonly ignoreCase: boolean;
  readonly subject: string;
}

/** The operator of MikroORM, and that of SQL. */
const COMPARISONS: Partial<Record<Operator, readonly [string, string]>> = {
  equal: ['$eq', '='],
  not: ['$ne', '<>'],
  lessThan: ['$lt', '<'],
  lessThanEqual: ['$lte', '<='],
  greaterThan: ['$gt', '>'],
  greaterThanEqual: ['$gte', '>='],
};

/** Unlike a backslash, it means the same in every database. */
export const ESCAPE_CLAUSE = "escape '!'";

export function escapeWildcards(text: string): string {
  return text.replace(/[!%_]/g, '!$&');
}

export function allOf(filters: object[]): object {
  return filters.length > 1 ? { $and: filters } : (filters[0] ?? {});
}

export function anyOf(filters: object[]): object {
  return filters.length > 1 ? { $or: filters } : (filters[0] ?? {});
}

/** Gives a filter for one use, since MikroORM forgets a raw fragment once it has run. */
export function conditionOf(test: Test, [first, second]: readonly unknown[], unit: PersistenceUnit): object {
  const { target, operator } = test;
  const at = (condition: object): object => nested(target.path, condition);
  switch (operator) {
    case 'null':
    case 'notNull':
      return at({ [operator === 'null' ? '$eq' : '$ne']: null });
    case 'true':
    case 'false':
      return at({ $eq: operator === 'true' });
    case 'empty':
    case 'notEmpty':
      return at({ [operator === 'empty' ? '$none' : '$some']: {} });
    case 'between':
      return allOf([
        comparison({ ...test, operator: 'greaterThanEqual' }, first, unit),
        comparison({ ...test, operator: 'lessThanEqual' }, second, unit),
      ]);
    case 'in':
    case 'notIn':
      return membership(test, first, unit);
    case 'regex':
      return regex(test, first, unit);
    case 'like':
    case 'notLike':
      return like(test, textOf(first, test), '', unit);
    case 'startingWith':
      return like(test, `${escapeWildcards(textOf(first, test))}%`, ESCAPE_CLAUSE, unit);
    case 'endingWith':
      return like(test, `%${escapeWildcards(textOf(first, test))}`, ESCAPE_CLAUSE, unit);
    case 'containing':
    case 'notContaining': {
      if (!isToMany(target.property))
        return like(test, `%${escapeWildcards(textOf(first, test))}%`, ESCAPE_CLAUSE, unit);
      const key = unit.library.Utils.getPrimaryKeyHash(target.property.targetMeta!.primaryKeys);
      return at({
        [operator === 'containing' ? '$some' : '$none']: { [key]: valueOf(first, test, unit.library) },
      });
    }
    default:
      return comparison(test, first, unit);
  }
}

function comparison(test: Test, given: unknown, unit: PersistenceUnit): object {
  const { path, property } = test.target;
  const [key, sql] = COMPARISONS[test.operator]!;
  const value = valueOf(given, test, unit.library);
  if (value === null && key !== '$eq' && key !== '$ne')
    throw refusal(test, 'null', 'Only equality can test for NULL.');
  if (test.ignoreCase && value !== null)
    return onColumn(test, (column) => `lower(${column}) ${sql} lower(?)`, [value], unit);
  // MikroORM takes markedly longer over `$eq` than over a bare value.
  const isPlain = property.kind === 'scalar' && typeof value !== 'object' && !takesStructures(property);
  if (key === '$eq' && isPlain) return nested(path, value);
  if (property.kind !== 'embedded' || value === null) return nested(path, { [key]: value });
  return key === '$eq'
    ? nested(path, { ...(value as object) })
    : { $not: nested(path, { ...(value as object) }) };
}

function membership(test: Test, given: unknown, unit: PersistenceUnit): object {
  const { path } = test.target;
  const isIn = test.operator === 'in';
  const all = listIn(given, test.subject).map((member) => valueOf(member, test, unit.library));
  const values = all.filter((value) => value !== null);
  const marks = (): string => values.map(() => 'lower(?)').join(', ');
  const listed =
    test.ignoreCase && values.length > 0
      ? onColumn(test, (column) => `lower(${column}) ${isIn ? 'in' : 'not in'} (${marks()})`, values, unit)
      : nested(path, { [isIn ? '$in' : '$nin']: values });
  if (values.length === all.length) return listed;
  return isIn ? anyOf([listed, nested(path, { $eq: null })]) : allOf([listed, nested(path, { $ne: null })]);
}

function like(test: Test, pattern: string, escape: string, unit: PersistenceUnit): object {
  const isNegated = test.operator.startsWith('not');
  if (test.ignoreCase)
    return onColumn(
      test,
      (column) => `lower(${column}) ${isNegated ? 'not ' : ''}like lower(?) ${escape}`,
      [pattern],
      unit,
    );
  const filter = nested(test.target.path, {
    $like: escape ? unit.library.raw(`? ${escape}`, [pattern]) : pattern,
  });
  return isNegated ? { $not: filter } : filter;
}

function regex(test: Test, given: unknown, unit: PersistenceUnit): object {
  const source = types.isRegExp(given) ? given.source : textOf(given, test);
  const ignoresCase = test.ignoreCase || (types.isRegExp(given) && given.ignoreCase);
  if (ignoresCase && unit.pool.database.dialect === 'sqlite') {
    // Its expressions have no flags.
    const lowered = source.replace(/\\.|[^\\]+/g, (text) =>
      text.startsWith('\\') ? text : text.toLowerCase(),
    );
    return onColumn(test, (column) => `lower(${column}) regexp ?`, [lowered], unit);
  }
  return nested(test.target.path, { $re: ignoresCase ? `(?i)${source}` : source });
}

function onColumn(
  test: Test,
  sql: (column: string) => string,
  values: unknown[],
  { library, orm }: PersistenceUnit,
): object {
  const { joins, column, path } = test.target;
  if (!column)
    throw misuse(
      `${test.subject} cannot ignore the case of '${path.join('.')}', which has no column of its own.`,
    );
  const quoted = orm.em.getPlatform().quoteIdentifier(column);
  return nested(joins, { [library.raw((alias: string) => sql(`${alias}.${quoted}`), values)]: [] });
}

export function listIn(given: unknown, subject: string): unknown[] {
  if (typeof given === 'object' && given !== null && Symbol.iterator in given)
    return Array.from(given as Iterable<unknown>);
  throw misuse(
    `${subject} was given ${given === null ? 'null' : typeof given} in the place of a list. Give an array or a Set.`,
  );
}

function textOf(value: unknown, test: Test): string {
  if (typeof value === 'string') return value;
  throw refusal(test, value === null ? 'null' : typeof value, 'Give a string.');
}

/** An argument is always a value. One from a request must not be able to pass for a condition. */
function valueOf(value: unknown, test: Test, library: Library): unknown {
  const { property } = test.target;
  const fault = faultOf(value, takesStructures(property), library) ?? mismatchOf(value, property);
  if (fault)
    throw refusal(test, fault, value === undefined ? 'Give null for NULL.' : 'Give a value of its type.');
  if (!library.Utils.isEntity(value, true)) return value;
  const wrapped = library.wrap(value as object, true);
  if (!wrapped.hasPrimaryKey()) throw refusal(test, 'an entity that has no id', 'Save it first.');
  return wrapped.getPrimaryKey();
}

function refusal({ subject, target }: Test, given: string, remedy: string): Error {
  return misuse(`${subject} was given ${given} for '${target.path.join('.')}'. ${remedy}`);
}
