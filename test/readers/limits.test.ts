import { DOCUMENT_LIMITS } from '../../src/resources/document-limits.js';
import { readXml, readYaml } from './support.js';

const times = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');

const nestedXml = (depth: number): string =>
  `<beans><bean><property name="x">${'<list>'.repeat(depth - 3)}${'</list>'.repeat(depth - 3)}</property></bean></beans>`;
const nestedYaml = (depth: number): string =>
  `beans: { a: { properties: { x: ${'['.repeat(depth - 4)}${']'.repeat(depth - 4)} } } }`;
const entityTower = (levels: number, width: number, base: string): string =>
  `<!DOCTYPE beans [<!ENTITY e0 "${base}">${times(levels, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(width)}">`)}]>
   <beans><bean id="&e${levels};"/></beans>`;

test('nesting up to the limit is read', () => {
  expect(readXml(nestedXml(DOCUMENT_LIMITS.xmlNesting)).problems).toEqual([]);
  expect(readYaml(nestedYaml(DOCUMENT_LIMITS.yamlNesting)).problems).toEqual([]);
  expect(readYaml(`&anchored\n${nestedYaml(DOCUMENT_LIMITS.yamlNesting)}`).problems).toEqual([]);
});

test.each([
  ['nested elements', () => readXml(nestedXml(DOCUMENT_LIMITS.xmlNesting + 1))],
  ['nested collections', () => readYaml(nestedYaml(DOCUMENT_LIMITS.yamlNesting + 1))],
  ['endless brackets', () => readYaml('['.repeat(1_000_000))],
  ['endless dashes', () => readYaml('- '.repeat(1_000_000))],
  ['multiplying entities', () => readXml(entityTower(12, 10, 'ha'))],
  ['multiplying empty entities', () => readXml(entityTower(12, 10, ''))],
  ['a chain of entities', () => readXml(entityTower(10_000, 1, 'a'))],
  [
    'multiplying aliases',
    () => readYaml(`x-0: &a0 [x]\n${times(12, (n) => `x-${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(10)}]`)}`),
  ],
  [
    'a chain of aliases',
    () => readYaml(`x-0: &a0 [x]\n${times(1000, (n) => `x-${n + 1}: &a${n + 1} [*a${n}]`)}`),
  ],
])('%s are refused', (_name, read) => {
  expect(read().problems).toMatchObject([{ code: 'limit-exceeded', position: { line: expect.any(Number) } }]);
});

test('100,000 beans are read', () => {
  expect(readXml(`<beans>${times(100_000, (n) => `<bean id="b${n}"/>`)}</beans>`).beans).toHaveLength(
    100_000,
  );
  expect(readYaml(`beans:\n${times(100_000, (n) => `  b${n}: {}`)}`).beans).toHaveLength(100_000);
});
