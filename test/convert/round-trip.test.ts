import { readFileSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import { parseDocument, stringify } from 'yaml';
import { arbitraryDocument } from '../readers/arbitrary-document.js';
import { FIXTURES, meaningOf, readXml, readYaml } from '../readers/support.js';
import { toXml, toYaml } from './support.js';

const CASES = `${FIXTURES}container/cases/`;
const seed = 20_250_114;

function expectRoundTrip(xml: string): { yaml: string; back: string } {
  const meaning = meaningOf(readXml(xml).block);
  const yaml = toYaml(xml);
  const back = toXml(yaml);
  const reading = readYaml(yaml);
  expect(meaningOf(reading.block)).toEqual(meaning);
  expect(JSON.stringify(reading.block)).not.toContain('"scalar":');
  expect(meaningOf(readXml(back).block)).toEqual(meaning);
  return { yaml, back };
}

test('every container case keeps its definitions in YAML and after the trip back', () => {
  const files = readdirSync(CASES, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.xml'),
  );
  const texts = files.map((file) => readFileSync(CASES + file, 'utf8'));
  const isSound = (text: string): boolean => readXml(text).problems.length === 0;
  expect(texts.filter(isSound).length).toBeGreaterThan(190);
  for (const text of texts.filter(isSound)) expectRoundTrip(text);
  for (const text of texts.filter((each) => !isSound(each))) {
    expect(() => toYaml(text)).toThrow(readXml(text).problems[0]!.message);
  }
});

test('a random document keeps its definitions and all its comments', () => {
  const comments = fc.infiniteStream(
    fc.constantFrom('', '', '', '<!--@-->', '\n<!-- @ -->\n', '<!--@\n b--> '),
  );
  fc.assert(
    fc.property(arbitraryDocument, comments, (document, stream) => {
      let count = 0;
      // Not in elements that hold text, which the white space would change.
      const xml = document.xml.replace(/(?=<(?!\/(?:value|prop)>))|$/g, () =>
        (stream.next().value as string).replace('@', () => `note${count++}`),
      );
      const { yaml, back } = expectRoundTrip(xml);
      for (const text of [yaml, back]) expect(text.match(/\bnote\d+\b/g) ?? []).toHaveLength(count);
    }),
    { seed, numRuns: 200 },
  );
});

test('random YAML in the long forms keeps its definitions in XML', () => {
  fc.assert(
    fc.property(arbitraryDocument, fc.constantFrom('any', 'flow'), (document, collectionStyle) => {
      const yaml = stringify(document.yaml, { collectionStyle, lineWidth: 0 });
      fc.pre(parseDocument(yaml).errors.length === 0);
      expect(meaningOf(readXml(toXml(yaml)).block)).toEqual(meaningOf(readYaml(yaml).block));
    }),
    { seed, numRuns: 100 },
  );
});

test('any text survives as a key, a value and an item', () => {
  const pieces = [
    ...' \n\t\r:#-?,[]{}&*!|>\'"%@`\\~<=.a1\u0085\u00a0\u2028\ufeff😀',
    '---',
    '...',
    '<<',
    'null',
    '${',
  ];
  const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 5 });
  fc.assert(
    fc.property(text, (raw) => {
      const written = Array.from(raw, (character) => `&#${character.codePointAt(0)};`).join('');
      const value = `<value>${written}</value>`;
      expectRoundTrip(`<beans><bean id="a" init-method="${written}">
        <property name="alone">${value}</property>
        <property name="list"><list>${value}${value}</list></property>
        <property name="map"><map><entry key="${written}" value="${written}"/></map></property>
        <property name="block"><map><entry key="${written}"><list>${value}${value}</list></entry></map></property>
      </bean></beans>`);
    }),
    { seed, numRuns: 400 },
  );
});
