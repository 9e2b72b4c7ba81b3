import type { SequenceValue, TextValue } from '../../src/definitions/value.js';
import { formatProblem } from '../../src/diagnostics/format-problem.js';
import { Source } from '../../src/diagnostics/position.js';
import { readSource } from '../../src/resources/read-source.js';
import { FIXTURES, marked, meaningOf, propertiesOf, readFrom, readYaml } from './support.js';

const withProperty = (value: string): string => `beans:\n  a:\n    properties:\n      x: ${value}\n`;

test('the short forms mean what the XML does', () => {
  const [xml, yaml] = ['xml', 'yaml'].map((format) =>
    readFrom(readSource(`${FIXTURES}readers/shop.${format}`)),
  );
  expect([xml!.problems, yaml!.problems]).toEqual([[], []]);
  expect(xml!.block.statements.map(({ kind }) => kind).join(' ')).toBe(
    'element import bean bean element alias block',
  );
  expect(meaningOf(yaml!.block)).toEqual(meaningOf(xml!.block));
});

test('a scalar keeps its text beside its YAML 1.2 type', () => {
  const [bean] = readYaml(withProperty('[1.10, 0123, 0x1F, True, no, "1", !!str 2, 9007199254740993]')).beans;
  const items = (bean!.properties[0]!.value as SequenceValue).items as TextValue[];
  expect(items.map(({ text, scalar }) => [text, scalar])).toEqual([
    ['1.10', 1.1],
    ['0123', 123],
    ['0x1F', 31],
    ['True', true],
    ['no', undefined],
    ['1', undefined],
    ['2', undefined],
    ['9007199254740993', 9007199254740993n],
  ]);
});

test('keys keep their order and are plain data', () => {
  const { beans, problems } = readYaml(
    'beans: { 10: {}, __proto__: { properties: { __proto__: 1 } }, 2: {}, constructor: {} }',
  );
  expect(problems).toEqual([]);
  expect(beans.map(({ name }) => name)).toEqual(['10', '__proto__', '2', 'constructor']);
  expect(beans[1]!.properties[0]!.name.text).toBe('__proto__');
});

test('anchors and merge keys work, and a written key wins', () => {
  const text =
    'x-shared: &shared { a: &one 1, b: 2 }\nbeans: { a: { properties: { b: 3, <<: *shared, c: *one } } }';
  expect(propertiesOf(readYaml(text))).toEqual({ a: '1', b: '3', c: '1' });
});

test('the documents of one file are consecutive blocks', () => {
  const { block } = readYaml('beans: { a: {} }\n---\nprofile: [dev, "!prod"]\nbeans: { a: {} }\n---\n');
  expect(block.statements).toMatchObject([
    { kind: 'block' },
    { kind: 'block', profile: { text: 'dev,!prod' } },
  ]);
});

test('JSON is read as YAML, and an unknown extension by its content', () => {
  expect(readFrom(new Source('a.json', '{\n\t"beans":{"a":{"abstract":true}}\n}')).beans).toMatchObject([
    { abstract: true },
  ]);
  expect(readFrom(new Source('a.conf', '<beans><bean id="a"/></beans>')).beans).toMatchObject([
    { name: 'a' },
  ]);
});

test('namespace elements have attributes, children and their own prefixes', () => {
  const { elements, beans, problems } = readYaml(`
    namespaces: { acme: 'urn:acme' }
    tx: { advice: { id: a, attributes: { method: [{ name: get* }, { name: '*' }] } } }
    metrics: { export: }
    beans: { b: { class: x, acme: { audited: { text: all } } } }`);
  expect(problems).toEqual([]);
  expect(elements).toMatchObject([
    {
      name: 'advice',
      children: [{ name: 'attributes', children: [{ name: 'method' }, { name: 'method' }] }],
    },
    { name: 'export', namespace: 'http://www.springframework.org/schema/metrics' },
  ]);
  expect(beans[0]!.decorations).toMatchObject([
    { namespace: 'urn:acme', name: 'audited', text: { text: 'all' } },
  ]);
});

test.each([
  ['bean: { a: { properties: {} } }', 'bean', "Did you mean 'beans'?"],
  ['import: a.yaml', 'import', "Did you mean 'imports'?"],
  ['alias: { a: b }', 'alias', "Did you mean 'aliases'?"],
  ['beans: { a: { propertes: { x: {} } } }', 'propertes', "Did you mean 'properties'?"],
  ['beans: { a: { lazy-init: yes } }', 'yes', "'true'"],
  ['beans: { a: ./a.js }', './a.js', 'class:'],
  ['beans: { a: { id: b } }', 'b', 'the key is the id'],
  ['beans: { a: { util:list: [x, y] } }', '[x, y]', "'values'"],
  ['beans:\n  a:\n    class: #app/a#A', 'class', 'quotes'],
  ['beans: { a: {}, a: { class: x } }', 'a', 'Remove or rename'],
  ['beans:\n\ta: {}', '\t', 'spaces'],
  ['profile: !prod\nbeans: {}', '!', 'quotes'],
  ['imports: *.yaml', '*.yaml', 'quotes'],
  ['beans: { a: { class:Users } }', 'class:Users', 'key: value'],
  ['beans:\n\u00a0 a: {}', '\u00a0 a', 'plain space'],
  ['beans:\n  a: {}\n  b:\u00a0x', 'b:\u00a0x', 'plain space'],
  ['```yaml\nbeans: {}\n```', '```yaml\nbeans', '```'],
  ['# nothing', '', 'beans: {}'],
  [withProperty('{ host: h, port: 1 }'), '{ host: h, port: 1 }', "'object:'"],
  [withProperty('{ db: { pool: {} } }'), '{ db: { pool: {} } }', "'object:'"],
  [withProperty('{ class: x }'), '{ class: x }', "'bean:'"],
  [withProperty('{ ref: b, lazzy: true }'), 'lazzy', "Did you mean 'lazy'?"],
  [withProperty('{ ref: b, list: [] }'), 'list', 'Keep one'],
  [withProperty('#{1 + 2}'), '#{', 'quotes'],
  [withProperty('Hello #{name}'), '#{', 'quotes'],
  [withProperty('\n        #{name}'), '#{', 'quotes'],
  [withProperty('[${a}, b]'), '${', 'quotes'],
  [withProperty('{ value: ${a:1}, type: number }'), '${', 'quotes'],
  [withProperty('&self [*self]'), '*self', 'anchor'],
])('%j is one problem', (text, place, remedy) => {
  const { problems } = readYaml(text);
  expect(problems).toMatchObject([{ remedy: expect.stringContaining(remedy) }]);
  expect(marked(problems[0]!.position)).toBe(place);
});

test('expressions in block scalars and in commented-out lines are left alone', () => {
  expect(propertiesOf(readYaml(`${withProperty('|-\n        #{1}')}#{ ref: b }\n`))).toEqual({ x: '#{1}' });
});

test.each([
  '*hunter2',
  '!hunter2',
  '|hunter2',
  '"\\hunter2"',
  '{ hunter2 }',
  '{ value: a, hunter2 }',
  '"a" hunter2',
])('the secret in %s is not printed', (value) => {
  const { problems } = readYaml(withProperty(value).replace('x:', 'password:'));
  expect(problems).toHaveLength(1);
  expect(formatProblem(problems[0]!)).not.toContain('unter2');
});
