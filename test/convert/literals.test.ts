import { join } from 'node:path';
import { convertDocument } from '../../src/convert/convert-document.js';
import { Source } from '../../src/diagnostics/position.js';
import type { Problem } from '../../src/diagnostics/problem.js';
import { project, write } from '../support/project.js';
import { inRoot, lines } from './support.js';

const folder = project({
  'a.ts': `
    export class Typed { text = ''; count = 0; flag = false; either: string | number = ''; any: unknown; }
    export class Loose { text: unknown; }
    export class Pair { constructor(count: number, any: unknown) {} }`,
});

function convert(yaml: string): { xml: string; warnings: Problem[] } {
  write(folder, { 'beans.yaml': yaml });
  const warnings: Problem[] = [];
  const source = new Source(join(folder, 'beans.yaml'), yaml);
  const xml = convertDocument(source, 'xml', { onWarning: (warning) => warnings.push(warning) });
  return { xml: inRoot(xml), warnings };
}

test.each([
  ['text: 1.10', 'value="1.10"/>'],
  ['text: True', 'value="True"/>'],
  ['count: 1.10', 'value="1.10"/>'],
  ['count: 0o17', 'value="15"/>'],
  ['count: -.inf', 'value="-Infinity"/>'],
  ['flag: 1', 'value="1"/>'],
  ['either: 5', 'value="5" type="number"/>'],
  ['either: true', 'value="true"/>'],
  ['any: 1.10', 'value="1.10" type="number"/>'],
  ['any: "1.10"', 'value="1.10"/>'],
  ['any: FALSE', 'value="FALSE" type="boolean"/>'],
  ['any: 12345678901234567890', 'value="12345678901234567890" type="bigint"/>'],
  ['any: [1, 2]', '<list value-type="number">\n      <value>1</value>'],
  ['any: [1, a]', '<list>\n      <value type="number">1</value>'],
  ['any: { list: [1], value-type: string }', '<list value-type="string"><value>1</value>'],
  ['any: { map: { 1: true } }', '<entry value="true" value-type="boolean">'],
  ['any: { props: { a: 1 } }', '<prop key="a">1</prop>'],
  ['any: { util:list: { values: [1], value-type: string } }', '<value>1</value>'],
  ['any: { util:list: { values: [1] } }', '<value type="number">1</value>'],
])('%s becomes %s', (property, expected) => {
  const { xml, warnings } = convert(`beans: { a: { class: ./a.ts#Typed, properties: { ${property} } } }`);
  expect(xml).toContain(expected);
  expect(warnings).toEqual([]);
});

test('types are found through parents and in every profile', () => {
  const { xml, warnings } = convert(lines`
    beans:
      base: { abstract: true, properties: { text: 1.10 } }
    profiles:
      a & !b: { beans: { x: { parent: base, class: ./a.ts#Typed, properties: { any: 2.50 } } } }
      b: { beans: { x: { class: ./a.ts#Loose, properties: { text: 007 } } } }
  `);
  expect(xml.match(/value=.*(?=\/>)/g)).toEqual([
    'value="1.10"',
    'value="2.50" type="number"',
    'value="007" type="number"',
  ]);
  expect(warnings).toEqual([]);
});

test('an argument gets an index where its type would move it to another parameter', () => {
  expect(convert('beans: { a: { class: ./a.ts#Pair, constructor-args: [1, 2] } }').xml).toBe(lines`
    <bean id="a" class="./a.ts#Pair">
      <constructor-arg value="1"/>
      <constructor-arg index="1" value="2" type="number"/>
    </bean>
  `);
});

test('what a configurer reads as text stays text', () => {
  const configurer = 'org.springframework.context.support.PropertySourcesPlaceholderConfigurer';
  const { xml, warnings } = convert(`beans: [{ class: ${configurer}, properties: { order: 1 } }]`);
  expect(xml).toContain('<property name="order" value="1"/>');
  expect(warnings).toEqual([]);
});

test('without the class, no text changes and a warning says where to look', () => {
  const { xml, warnings } = convert('beans: { a: { class: ./gone.ts, properties: { a: 20, b: 1.10 } } }');
  expect(xml.match(/value=.*(?=\/>)/g)).toEqual(['value="20" type="number"', 'value="1.10"']);
  expect(warnings).toMatchObject([{ code: 'untyped-literal', position: { column: 50 }, related: [{}] }]);
});

test('a literal that has no one spelling is refused', () => {
  const shared = lines`
    beans:
      base: { abstract: true, properties: { text: 1.10 } }
      a: { parent: base, class: ./a.ts#Typed }
      b: { parent: base, class: ./a.ts#Loose }
  `;
  expect(() => convert(shared)).toThrow(/2:47 .*to one place as a number and to another as text/);
  expect(convert(shared.replace('1.10', '1.1')).xml).toContain('value="1.1" type="number"');
  expect(() => convert('beans: { a: { class: ./a.ts#Loose, properties: { text: .nan } } }')).toThrow('NaN');
});
