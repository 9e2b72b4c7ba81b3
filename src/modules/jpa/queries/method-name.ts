import { capitalised } from '../../../definitions/letter-case.js';
import { closest, listOf } from '../../../diagnostics/suggest.js';

/** An entity as the parser sees it: from source when planning, and from the ORM's metadata at the start. */
export interface Shape {
  readonly name: string;
  readonly kind: 'text' | 'boolean' | 'collection' | 'other' | 'unknown';
  /** For a collection, those of its elements. */
  properties(): ReadonlyMap<string, Shape>;
}

/** The spellings of each operator. Most may also follow `Is`. */
const KEYWORDS = {
  equal: ['', 'Equals'],
  not: ['Not'],
  between: ['Between'],
  lessThan: ['LessThan', 'Before'],
  lessThanEqual: ['LessThanEqual'],
  greaterThan: ['GreaterThan', 'After'],
  greaterThanEqual: ['GreaterThanEqual'],
  null: ['Null'],
  notNull: ['NotNull', 'Exists'],
  like: ['Like'],
  notLike: ['NotLike'],
  startingWith: ['StartingWith', 'StartsWith'],
  endingWith: ['EndingWith', 'EndsWith'],
  containing: ['Containing', 'Contains'],
  notContaining: ['NotContaining', 'NotContains'],
  regex: ['Regex', 'MatchesRegex', 'Matches'],
  in: ['In'],
  notIn: ['NotIn'],
  true: ['True'],
  false: ['False'],
  empty: ['Empty'],
  notEmpty: ['NotEmpty'],
} as const;

export type Operator = keyof typeof KEYWORDS;

export interface Part {
  readonly path: readonly string[];
  readonly operator: Operator;
  readonly ignoreCase: boolean;
}

export interface DerivedQuery {
  readonly action: 'find' | 'count' | 'exists' | 'delete';
  readonly distinct: boolean;
  readonly limit: number | undefined;
  /** A row matches when it meets all the parts of one alternative. */
  readonly alternatives: readonly (readonly Part[])[];
  readonly orders: readonly { readonly property: string; readonly direction: 'ASC' | 'DESC' }[];
}

/** Its message follows the name of the method. */
export class QueryMistake extends Error {
  readonly remedy: string;

  constructor(message: string, remedy: string) {
    super(message);
    this.remedy = remedy;
  }
}

const SPELLINGS = Object.entries(KEYWORDS)
  .flatMap(([operator, words]) =>
    words.flatMap((word) => [word, `Is${word}`].map((text) => ({ text, operator: operator as Operator }))),
  )
  .sort((a, b) => b.text.length - a.text.length);

const ARITIES: Partial<Record<Operator, number>> = {
  between: 2,
  null: 0,
  notNull: 0,
  true: 0,
  false: 0,
  empty: 0,
  notEmpty: 0,
};
const NEEDED_KINDS: readonly (readonly [RegExp, readonly Shape['kind'][], string])[] = [
  [/^(?:like|notLike|startingWith|endingWith|regex)$/, ['text'], 'text'],
  [/^(?:containing|notContaining)$/, ['text', 'collection'], 'text or a collection'],
  [/^(?:empty|notEmpty)$/, ['collection'], 'a collection'],
  [/^(?:true|false)$/, ['boolean'], 'a boolean'],
];

const NAME = /^(find|read|get|query|search|stream|count|exists|delete|remove)(\p{Lu}.*?)??By(?!\p{Ll})(.*)$/u;
const ALL_IGNORE_CASE = /AllIgnor(?:e|ing)Case/;
const IGNORE_CASE = /Ignor(?:e|ing)Case/;

export function arityOf({ operator }: Part): number {
  return ARITIES[operator] ?? 1;
}

export function parseMethodName(name: string, entity: Shape): DerivedQuery {
  const match = NAME.exec(name);
  if (!match) {
    const remedy =
      'Name it like findByLastName, give it a @Query or a <jpa:query>, or implement it in a fragment.';
    throw new QueryMistake('has a name that no query can be derived from', remedy);
  }
  const [, verb = '', subject = '', rest = ''] = match;
  const [predicate = '', ...ordering] = rest.replace(ALL_IGNORE_CASE, '').split(/OrderBy(?=\P{Ll})/u);
  if (ordering.length > 1)
    throw new QueryMistake('has OrderBy twice', 'Write it as in OrderByCityAscAgeDesc.');
  const top = /(?:First|Top)(\d*)(?!\p{Ll})/u.exec(subject);
  if (top?.[1] && Number(top[1]) === 0)
    throw new QueryMistake('is limited to 0 results', 'Give a number from 1 up.');
  const parts = partsIn(predicate, (text) => partOf(text, entity, ALL_IGNORE_CASE.test(rest)));
  return {
    action:
      verb === 'count' || verb === 'exists' ? verb : /^(?:delete|remove)$/.test(verb) ? 'delete' : 'find',
    distinct: subject.includes('Distinct'),
    limit: top ? Number(top[1] || 1) : undefined,
    alternatives: parts,
    orders: ordering
      .flatMap((text) => text.split(/(?<=Asc|Desc)(?=\p{Lu})/u))
      .map((text) => orderOf(text, entity)),
  };
}

/** Splits at And and Or, except where those are part of the name of a property, as in `termsAndConditions`. */
function partsIn(predicate: string, parse: (text: string) => Part): Part[][] {
  if (predicate === '') return [];
  const words = predicate.split(/(?<=.)(And|Or)(?=\p{Lu}|\P{ASCII})/u);
  const alternatives: Part[][] = [[]];
  for (let start = 0, end = 0; start < words.length; start = end + 1) {
    let part: Part | undefined;
    for (end = start + 1; end <= words.length; end += 2) {
      part = attempt(() => parse(words.slice(start, end).join('')));
      if (part) break;
    }
    alternatives.at(-1)!.push(part ?? parse(words[start]!));
    if (words[end] === 'Or') alternatives.push([]);
  }
  return alternatives;
}

function attempt<Result>(parse: () => Result): Result | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof QueryMistake) return undefined;
    throw error;
  }
}

function partOf(written: string, entity: Shape, allIgnoreCase: boolean): Part {
  const text = written.replace(IGNORE_CASE, '');
  const readings = SPELLINGS.filter((each) => text.endsWith(each.text) && text !== each.text).map((each) => ({
    ...each,
    property: text.slice(0, text.length - each.text.length),
  }));
  // The longest keyword wins, unless it is the end of a property, as in `loggedIn`.
  const reading = readings.find(({ property }) => attempt(() => follow(property, entity))) ?? readings[0];
  const { path, shape } = follow(reading?.property ?? text, entity);
  const { operator, text: keyword } = reading!;
  const refuse = (what: string, wanted: string): never => {
    throw new QueryMistake(
      `has ${what} on '${path.join('.')}', which is not ${wanted}`,
      'Use another keyword or property.',
    );
  };
  const [, kinds, wanted] = NEEDED_KINDS.find(([pattern]) => pattern.test(operator)) ?? [];
  if (kinds && shape.kind !== 'unknown' && !kinds.includes(shape.kind)) refuse(keyword, wanted!);
  if (text !== written && shape.kind !== 'text' && shape.kind !== 'unknown') refuse('IgnoreCase', 'text');
  return { path, operator, ignoreCase: text !== written || (allIgnoreCase && shape.kind === 'text') };
}

function orderOf(text: string, entity: Shape): DerivedQuery['orders'][number] {
  const { path } = follow(text.replace(/(?<=.)(?:Asc|Desc)$/, ''), entity);
  return { property: path.join('.'), direction: /.Desc$/.test(text) ? 'DESC' : 'ASC' };
}

/** Reads `AddressZipCode` as a path, trying the longest name first. An underscore may mark a step. */
function follow(text: string, owner: Shape): { path: string[]; shape: Shape } {
  // What source cannot tell is settled at the start.
  if (owner.kind === 'unknown') return { path: [text], shape: owner };
  const heads = [...owner.properties()]
    .filter(([name]) => text.startsWith(capitalised(name)) || text.startsWith(name))
    .filter(
      ([name, shape]) =>
        text.length === name.length || (/^[\p{Lu}_]/u.test(text.slice(name.length)) && hasParts(shape)),
    )
    .sort(([a], [b]) => b.length - a.length);
  const through = ([name, shape]: [string, Shape]): ReturnType<typeof follow> => {
    if (text.length === name.length) return { path: [name], shape };
    const rest = follow(text.slice(name.length).replace(/^_/, ''), shape);
    return { path: [name, ...rest.path], shape: rest.shape };
  };
  if (heads.length === 0) throw unknownProperty(text.charAt(0).toLowerCase() + text.slice(1), owner);
  return heads.map((head) => attempt(() => through(head))).find(Boolean) ?? through(heads[0]!);
}

/** For a path with dots, as in a sort key or an entity graph. */
export function checkPath(path: string, entity: Shape): void {
  let shape = entity;
  for (const name of path.split('.')) {
    if (shape.kind === 'unknown') return;
    const next = shape.properties().get(name);
    if (!next) throw unknownProperty(name, shape);
    shape = next;
  }
}

function hasParts(shape: Shape): boolean {
  return shape.kind === 'unknown' || shape.properties().size > 0;
}

function unknownProperty(name: string, owner: Shape): QueryMistake {
  const names = [...owner.properties().keys()];
  const nearest = closest(name, names);
  const remedy = nearest ? `Did you mean '${nearest}'?` : `It has ${listOf(names) || 'none'}.`;
  return new QueryMistake(`names the property '${name}', which ${owner.name} lacks`, remedy);
}
