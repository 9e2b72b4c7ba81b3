import { readFileSync } from 'node:fs';
import { Source } from '../../../src/diagnostics/position.js';
import { parseProperties } from '../../../src/environment/property-files/parse-properties.js';

interface Row {
  group: string;
  text: string;
  result?: Record<string, string>;
  error?: true;
}

const { files } = JSON.parse(
  readFileSync(new URL('../../../fixtures/tables/properties.json', import.meta.url), 'utf8'),
) as { files: Row[] };

function parse(text: string): Record<string, string> {
  const entries = parseProperties(new Source('app.properties', text));
  return Object.fromEntries([...entries].map(([key, entry]) => [key, entry.text]));
}

test.each(files.filter((row) => !row.error))('$group: row $#', ({ text, result }) => {
  expect(parse(text)).toEqual(result);
});

test.each(files.filter((row) => row.error))('$group: refuses $text', ({ text }) => {
  expect(() => parse(text)).toThrow(expect.objectContaining({ code: 'syntax' }));
});
