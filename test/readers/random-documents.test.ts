import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parseDocument, stringify } from 'yaml';
import { formatProblem } from '../../src/diagnostics/format-problem.js';
import { Source, type Span } from '../../src/diagnostics/position.js';
import type { Node } from '../../src/readers/document.js';
import { Report } from '../../src/readers/report.js';
import { parseEveryday } from '../../src/readers/yaml/parse-everyday.js';
import { parseInFull } from '../../src/readers/yaml/parse-yaml.js';
import { arbitraryDocument } from './arbitrary-document.js';
import { FIXTURES, meaningOf, readXml, readYaml } from './support.js';

const seed = 20_240_611;

const style = fc.record({
  collectionStyle: fc.constantFrom('any', 'flow'),
  defaultStringType: fc.constantFrom('PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE'),
  indentSeq: fc.boolean(),
  lineWidth: fc.constant(0),
});

const PIECES = [
  ...'<>/&;"\'=:#-?!*|[]{},% \t\n\0a1',
  ...'|: |- |\n  |<!--|]]>|<?|&a|*a|<<: |---\n|${|#{|null|[]|{}'.split('|'),
  ...'<bean> <list/> ref beans value __proto__ xmlns:'.split(' '),
];

/** Up to three edits, each of which replaces a few characters. */
function mangled(original: fc.Arbitrary<string>): fc.Arbitrary<string> {
  const edit = fc.tuple(
    fc.noBias(fc.nat()),
    fc.constantFrom(0, 0, 1, 1, 2, 5, 20),
    fc.constantFrom(...PIECES),
  );
  return fc.tuple(original, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([text, edits]) =>
    edits.reduce((edited, [at, length, piece]) => {
      const start = at % (edited.length + 1);
      return edited.slice(0, start) + piece + edited.slice(start + length);
    }, text),
  );
}

const fixture = (name: string): string => readFileSync(`${FIXTURES}readers/${name}`, 'utf8');
const xmlText = fc.oneof(
  fc.constant(fixture('shop.xml')),
  arbitraryDocument.map(({ xml }) => xml),
);
const yamlText = fc.oneof(
  fc.constant(fixture('shop.yaml')),
  fc.tuple(arbitraryDocument, style).map(([{ yaml }, options]) => stringify(yaml, options)),
);

test('a random document gives the same definitions in XML and YAML', () => {
  fc.assert(
    fc.property(arbitraryDocument, style, (document, options) => {
      const printed = stringify(document.yaml, options);
      // Now and then the library prints a plain scalar that it cannot read back.
      fc.pre(parseDocument(printed).errors.length === 0);
      const xml = readXml(document.xml);
      const yaml = readYaml(printed);
      expect([xml.problems, yaml.problems]).toEqual([[], []]);
      expect(meaningOf(yaml.block)).toEqual(meaningOf(xml.block));
    }),
    { seed, numRuns: 300 },
  );
});

test.each([
  ['XML', xmlText, readXml],
  ['YAML', yamlText, readYaml],
])('mangled %s gives positioned problems and never a crash', (_format, original, read) => {
  let rejected = 0;
  fc.assert(
    fc.property(mangled(original), (text) => {
      const { block, beans, problems } = read(text);
      const isBroken = block.broken === true || beans.some((bean) => bean.broken);
      expect(problems.length).toBeGreaterThanOrEqual(Number(isBroken));
      for (const problem of problems)
        expect(formatProblem(problem)).toMatch(/^beans\.\w+:[1-9]\d*:[1-9]\d* error /);
      if (problems.length > 0) rejected++;
    }),
    { seed, numRuns: 1000 },
  );
  expect(rejected).toBeGreaterThan(500);
});

function shapeOf(node: Node): unknown {
  const { start, end } = node.position as Span;
  if (node.kind === 'scalar') return [start, end, node.text, node.value];
  if (node.kind === 'sequence') return { start, items: node.items.map(shapeOf) };
  return { start, fields: [...node.fields.values()].map(({ key, value }) => [shapeOf(key), shapeOf(value)]) };
}

test('whatever the everyday YAML parser accepts, the library reads the same', () => {
  const everyday = fc.constant(fixture('shop.yaml').replace('idref: pool', '{ idref: pool }'));
  const lines = fc.array(
    fc.constantFrom(
      'a',
      'b: ',
      'c:',
      '- ',
      '-',
      ' ',
      '  ',
      '\n',
      '\n',
      '\n  ',
      '"d"',
      "'e''f'",
      ' # g',
      '[',
      ']',
      '{',
      '}',
      ', ',
    ),
  );
  let accepted = 0;
  fc.assert(
    fc.property(
      fc.oneof(
        yamlText,
        mangled(yamlText),
        mangled(everyday),
        lines.map((parts) => parts.join('')),
      ),
      (text) => {
        const source = new Source('beans.yaml', text.replaceAll('\0', ''));
        const document = parseEveryday(source);
        if (!document) return;
        accepted++;
        const report = new Report('yaml', false);
        expect(parseInFull(source, report).map(shapeOf)).toEqual([shapeOf(document)]);
        expect(report.findings).toEqual([]);
      },
    ),
    { seed, numRuns: 2000 },
  );
  expect(accepted).toBeGreaterThan(300);
});
