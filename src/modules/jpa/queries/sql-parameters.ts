import { didYouMean } from '../../../diagnostics/suggest.js';
import { type Dialect, codeOf } from '../../jdbc/sql/tokens.js';
import type { MethodDeclaration } from '../repositories/declaration.js';
import { QueryMistake } from './method-name.js';

/** A parameter in declared SQL. A `%` on either side of it asks for a wildcard there. */
export interface Slot {
  /** Among the parameters that take values. */
  readonly index: number;
  readonly prefix: string;
  readonly suffix: string;
}

export interface Template {
  /** The slot at position n is written `:pn`. */
  readonly sql: string;
  readonly slots: readonly Slot[];
}

const MARKER = /(%?)(?:\?(\d*)|:([\p{ID_Start}_$][\p{ID_Continue}$]*))(%?)/uy;

export function templateOf(
  written: string,
  { parameters }: MethodDeclaration,
  dialect: Dialect,
  escapeClause = '',
): Template {
  const names = parameters.filter(({ role }) => role === 'value').map(({ name }) => name ?? '');
  const tokens = codeOf(written, dialect);
  const end = tokens.findLast(({ text }) => text !== ';')?.end ?? 0;
  const slots: Slot[] = [];
  let sql = '';
  let copied = 0;
  for (const [position, { kind, start }] of tokens.entries()) {
    // Neither a cast with `::` nor the escaped `??` is a parameter.
    if (
      kind !== 'symbol' ||
      start < copied ||
      /::|\?\?/.test(written.slice(Math.max(0, start - 1), start + 2))
    )
      continue;
    MARKER.lastIndex = start;
    const [marker, prefix = '', number, name, suffix = ''] = MARKER.exec(written) ?? [];
    const followsLike = /^i?like$/i.test(tokens[position - 1]?.text ?? '');
    if (!marker || (prefix && !followsLike)) continue;
    const index = name === undefined ? (number ? Number(number) - 1 : slots.length) : names.indexOf(name);
    if (names[index] === undefined) {
      const remedy = didYouMean(name ?? '', names, `It has ${names.length} for values, which count from ?1.`);
      throw new QueryMistake(`has no parameter for the ${marker.replaceAll('%', '')} in its SQL`, remedy);
    }
    const isPattern = followsLike && prefix + suffix !== '';
    sql += `${written.slice(copied, start)}:p${slots.length}${isPattern ? ` ${escapeClause}` : suffix}`;
    slots.push({ index, prefix, suffix: isPattern ? suffix : '' });
    copied = start + marker.length;
  }
  return { sql: sql + written.slice(copied, end), slots };
}
