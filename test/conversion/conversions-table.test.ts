import { readFileSync } from 'node:fs';
import { ConversionError, convert } from '../../src/conversion/convert.js';
import { namedTarget } from '../../src/conversion/named-targets.js';
import { targetOf } from '../../src/conversion/target-of.js';

interface Row {
  type: string;
  text: string;
  result?: unknown;
  error?: true;
}

const { enumConstants, rows } = JSON.parse(
  readFileSync(new URL('../../fixtures/tables/conversions.json', import.meta.url), 'utf8'),
) as { enumConstants: string[]; rows: Row[] };

const level = targetOf({
  kind: 'enum',
  name: 'Level',
  members: new Map(enumConstants.map((name) => [name, name])),
});

function run({ type, text }: Row): unknown {
  const value = convert(text, type === 'enum' ? level : namedTarget(type)!);
  if (!(value instanceof Intl.Locale)) return value;
  return {
    language: value.language,
    country: value.region ?? '',
    variant: value.baseName.split('-')[2] ?? '',
  };
}

test.each(rows.filter((row) => !row.error))('$type from "$text"', (row) => {
  expect(run(row)).toEqual(row.result);
});

test.each(rows.filter((row) => row.error))('$type refuses "$text"', (row) => {
  expect(() => run(row)).toThrow(ConversionError);
});
