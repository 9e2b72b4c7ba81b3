import type { Paint } from '../../diagnostics/format-problem.js';
import { printable } from '../printable.js';
import type { Entry } from './entry.js';

/** One long label or value must not push a whole column off the screen. */
const MAX_COLUMN = 44;

interface Row {
  readonly label: string;
  readonly value: string;
  readonly place: string;
  readonly notes: readonly string[];
}

/** Entries in three columns, each with its notes below its value. */
export function formatEntries(entries: readonly Entry[], paint: Paint): string {
  const rows = rowsOf(entries, '  ');
  const widthOf = (column: 'label' | 'value'): number =>
    rows.reduce(
      (widest, { [column]: { length } }) => (length > MAX_COLUMN ? widest : Math.max(widest, length)),
      0,
    );
  const [labelWidth, valueWidth] = [widthOf('label'), widthOf('value')];
  return rows
    .flatMap(({ label, value, place, notes }) => [
      `${label.padEnd(labelWidth)}  ${place ? `${value.padEnd(valueWidth)}  ${paint('gutter', place)}` : value}`,
      ...notes.map((note) => `${' '.repeat(labelWidth)}    ${paint('gutter', note)}`),
    ])
    .map((line) => `${line}\n`)
    .join('');
}

function rowsOf(entries: readonly Entry[], indent: string): Row[] {
  return entries.flatMap(({ label, value, place = '', notes = [], children = [] }) => [
    {
      label: indent + printable(label),
      value: printable(value),
      place: printable(place),
      notes: notes.map(printable),
    },
    ...rowsOf(children, `${indent}  `),
  ]);
}
