import { startingValue } from '../../planning/beans/plan-text.js';
import { isDeepStrictEqual } from 'node:util';
import { ConversionError, convert } from '../../conversion/convert.js';
import type { Target } from '../../conversion/target.js';
import type { MappingValue, TextValue } from '../../definitions/value.js';
import { isObject } from '../difference.js';
import { refuse } from '../to-xml/tag.js';
import type { Use } from './find-uses.js';

type TypeName = 'number' | 'bigint' | 'boolean';

/** An unquoted YAML number or boolean. */
export type Literal = TextValue & { readonly scalar: number | bigint | boolean };

/** How XML, where all is text, says what such a literal means. */
export interface Spelling {
  readonly text: string;
  readonly type?: TypeName;
  /** Holds an argument in its place, since a type also picks the parameter. */
  readonly index?: number;
}

/** By the offset of each literal in its file. */
export type Spellings = ReadonlyMap<number, Spelling>;

/** Numbers that only YAML can read. */
const YAML_ONLY = /^[-+]?(?:\.inf|0o)/i;
const INVALID = Symbol('invalid');

/** The literals in some definitions. Those of `props` are text in YAML too. */
export function* literalsIn(data: unknown): Generator<Literal> {
  if (!isObject(data)) return;
  const value = data as TextValue | MappingValue;
  if (value.kind === 'text' && value.scalar !== undefined) yield value as Literal;
  else if (value.kind !== 'props') for (const inner of Object.values(data)) yield* literalsIn(inner);
}

/** The plainest spelling that gives each use what YAML gives it. */
export function spell(literal: Literal, uses: readonly Use[]): Spelling {
  const { text, scalar, position } = literal;
  const type = typeof scalar as TypeName;
  const spellings: Spelling[] = [text, String(scalar)].flatMap((each) => [
    { text: each },
    { text: each, type },
  ]);
  const found = spellings.find((spelling) =>
    uses.every(({ target }) => isSame(fromXml(spelling, target), fromYaml(literal, target))),
  );
  if (found) return found;
  if (Number.isNaN(scalar))
    return refuse('XML has no literal for NaN', 'Use an expression, or quote it.', position);
  return refuse(
    `this goes to one place as a ${type} and to another as text, which XML cannot say at once`,
    `Quote it, or write { value: …, type: ${type} }.`,
    position,
  );
}

/** For a literal whose uses are not known. It gets a type only if that leaves its text as it is. */
export function guess({ text, scalar, type }: Literal): Spelling {
  const canonical = String(scalar);
  if (type || (canonical !== text && !YAML_ONLY.test(text))) return { text };
  return { text: canonical, type: typeof scalar as TypeName };
}

/** The index that an argument has in all of its uses. */
export function placeOf(uses: readonly Use[]): number | undefined {
  return uses.every(({ index }) => index === uses[0]!.index) ? uses[0]?.index : undefined;
}

function fromYaml(literal: Literal, target: Target | undefined): unknown {
  return target ? converted(startingValue(literal, target), target) : literal.scalar;
}

function fromXml({ text, type }: Spelling, target: Target | undefined): unknown {
  const value = type ? converted(text, { kind: type }) : text;
  return target && value !== INVALID ? converted(value, target) : value;
}

function converted(value: unknown, target: Target): unknown {
  try {
    return convert(value, target);
  } catch (error) {
    if (error instanceof ConversionError) return INVALID;
    throw error;
  }
}

function isSame(a: unknown, b: unknown): boolean {
  return a === b || (isObject(a) && isDeepStrictEqual(a, b));
}
