import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describeBean } from '../../src/definitions/describe-bean.js';
import { readSource } from '../../src/resources/read-source.js';
import { FIXTURES, marked, propertiesOf, readFrom, readXml } from './support.js';

const P = 'xmlns:p="http://www.springframework.org/schema/p"';
const C = 'xmlns:c="http://www.springframework.org/schema/c"';
const inBean = (members: string, prolog = ''): string =>
  `${prolog}<beans><bean id="a">${members}</bean></beans>`;
const valueOf = (content: string, prolog?: string): unknown =>
  propertiesOf(readXml(inBean(`<property name="x"><value>${content}</value></property>`, prolog)));

describe('text', () => {
  test('is kept as written, across comments, CDATA and processing instructions', () => {
    expect(valueOf(` 01 <!-- no --><![CDATA[<&amp;>]]><?note it's skipped?>&lt;&#x1F600;&amp;lt; `)).toEqual({
      x: ' 01 <&amp;><😀&lt; ',
    });
  });

  test('in an attribute has written line ends as spaces, and referenced ones as they are', () => {
    expect(propertiesOf(readXml(inBean('<property name="x" value="a\r\n\tb&#10;c>/"/>')))).toEqual({
      x: 'a  b\nc>/',
    });
  });

  test('expands internal entities under an old DOCTYPE', () => {
    const doctype = `<!DOCTYPE beans PUBLIC "-//SPRING//DTD BEAN//EN" "beans.dtd" [
      <!-- ] --> <!ELEMENT x ANY> <!ENTITY host "db"> <!ENTITY constructor '&host;:&#53;'> ]>`;
    expect(valueOf('&constructor;', doctype)).toEqual({ x: 'db:5' });
  });
});

test('namespaces go by URI, under any prefix', () => {
  const { beans, elements, problems } = readXml(`
    <b:beans xmlns:b="http://www.springframework.org/schema/beans" xmlns="urn:one">
      <bean/><bean xmlns="urn:two"/><__proto__ constructor="x"/>
      <b:bean id="a" xmlns:set="http://www.springframework.org/schema/p" set:size="1"/>
    </b:beans>`);
  expect(problems).toEqual([]);
  expect(elements.map(({ namespace, name }) => `${namespace} ${name}`)).toEqual([
    'urn:one bean',
    'urn:two bean',
    'urn:one __proto__',
  ]);
  expect(beans.map((bean) => describeBean(bean))).toEqual([{ name: 'a', properties: { size: '1' } }]);
});

test('a long file is one block, with its settings, prefixes and mistakes', () => {
  const names = Array.from({ length: 450 }, (_, index) => `bean${index}`);
  const { beans, elements, problems } = readXml(`
    <beans default-lazy-init="true" colour="red" xmlns:one="urn:one" xmlns:two="urn:two">
      <one:first/>${names.map((name) => `<bean id="${name}"/>`).join('')}<two:last/><one:last/>
      <bean id="bean0"/><bean id="odd" primary="perhaps"/>
    </beans>`);
  expect(beans.map(({ name }) => name)).toEqual([...names, 'bean0', 'odd']);
  expect(beans.filter(({ lazyInit }) => !lazyInit)).toEqual([]);
  expect(elements.map(({ namespace }) => namespace)).toEqual(['urn:one', 'urn:two', 'urn:one']);
  expect(problems.map(({ code, bean, position }) => [code, bean, marked(position)])).toEqual([
    ['schema', undefined, 'colour="red"'],
    ['duplicate-bean', 'bean0', '<bean id="bean0"/>'],
    ['schema', 'odd', 'primary="perhaps"'],
  ]);
});

test('c: attributes are arguments by index or name', () => {
  const { beans } = readXml(`<beans ${C}><bean c:_1=" x " c:max-size-ref="b"/></beans>`);
  expect(describeBean(beans[0]!)['constructorArgs']).toEqual([
    { index: 1, value: 'x' },
    { name: 'maxSize', value: { ref: 'b' } },
  ]);
});

test('old forms are accepted', () => {
  const { beans, problems } =
    readXml(`<beans><bean name="a;b" singleton="false" autowire="autodetect" dependency-check="all">
    <property name="x"><ref local="c"/></property></bean></beans>`);
  expect(problems).toEqual([]);
  expect(describeBean(beans[0]!)).toEqual({
    name: 'a',
    aliases: ['b'],
    scope: 'prototype',
    autowire: 'autodetect',
    properties: { x: { ref: 'c' } },
  });
});

test('default-autowire-candidates picks beans by name', () => {
  const { beans } = readXml(`<beans default-autowire-candidates="*Dao, a*b*a">
    <bean id="userDao"/><bean id="aba"/><bean id="ab"/><bean id="x" autowire-candidate="true"/></beans>`);
  expect(beans.map((bean) => bean.autowireCandidate)).toEqual([true, true, false, true]);
});

test('a value is positioned at its whole attribute, and a bean at its start tag', () => {
  const [bean] = readXml('<beans>\r\n<bean id="a">\r\n  <property name="x" ref = "b"/></bean></beans>').beans;
  const { position } = bean!.properties[0]!.value;
  expect([marked(bean!.position), marked(position), position.line, position.column]).toEqual([
    '<bean id="a">',
    'ref = "b"',
    3,
    22,
  ]);
});

test.each([
  ['', '', 'no root'],
  ['<beans/><beans/>', '<', 'only comments may follow'],
  ['hello<beans/>', 'h', 'before the root'],
  ['<beans><bean id="a"></beans>', '<bean id="a">', 'never closed'],
  ['<beans><bean></baen></beans>', '</baen>', 'does not match'],
  ['<beans><bean id=a/></beans>', 'a', 'quotation marks'],
  ['<beans><bean id="a/></beans>', 'id="', 'never closed'],
  ['<beans><bean id="a"class="b"/></beans>', 'c', 'needs a space'],
  ['<beans><bean\u00a0id="a"/></beans>', '\u00a0', 'no-break'],
  ['<beans><bean abstract/></beans>', 'abstract', 'has no value'],
  ['<beans><bean id="a" id="b"/></beans>', 'id', 'given twice'],
  ['<beans><bean id="a&b"/></beans>', '&', 'starts no reference'],
  ['<beans><bean id="&nbsp;"/></beans>', '&nbsp;', 'not declared'],
  ['<beans><bean id="&#0;"/></beans>', '&#0;', 'forbids'],
  ['<beans><!-- a -- b --></beans>', '--', 'comment'],
  ['<beans>\0</beans>', '\0', 'U+0000'],
  ['<beans><util:list/><util:set/></beans>', 'util:list', "prefix 'util'"],
  ['<!-- a --><?xml version="1.0"?><beans/>', '<?xml version="1.0"?>', 'must come first'],
  ['<!DOCTYPE beans [<!ENTITY a SYSTEM "a.txt">]><beans><bean id="&a;"/></beans>', '&a;', 'never loaded'],
  ['<!DOCTYPE beans [<!ENTITY a "&b;"><!ENTITY b "&a;">]><beans><bean id="&a;"/></beans>', '&a;', 'itself'],
])('%j is not well-formed', (text, place, message) => {
  const { problems } = readXml(text);
  expect(problems).toMatchObject([{ code: 'syntax', message: expect.stringContaining(message) }]);
  expect(marked(problems[0]!.position)).toBe(place);
});

test.each([
  ['<property nme="x" value="1"/>', 'schema', 'nme="x"', "Did you mean 'name'?"],
  ['<proprety name="x"/>', 'schema', '<proprety name="x"/>', 'Did you mean <property>?'],
  ['<property name="x">1</property>', 'schema', '1', '<value>'],
  ['<property name="x"/>', 'schema', '<property name="x"/>', "'value' or a 'ref'"],
  ['<property name="x" ref="b" value="1"/>', 'schema', 'value="1"', 'Keep one'],
  ['<property name="x" value="1"><null/></property>', 'schema', '<null/>', 'Keep one'],
  ['<property name="x" ref=" "/>', 'schema', 'ref=" "', 'Name the bean'],
  ['<property name="x" value="1" lazy="true"/>', 'schema', 'lazy="true"', "'ref'"],
  ['<property name="x"><map><entry value="1"/></map></property>', 'schema', '<entry value="1"/>', 'key'],
  ['<constructor-arg index="-1" value="1"/>', 'schema', 'index="-1"', 'whole number'],
  ['<constructor-arg><bean autowire="bytype"/></constructor-arg>', 'schema', 'autowire="bytype"', "'byType'"],
  [
    '<property name="x" value=""/><property name=\'x\' value=""/>',
    'duplicate-property',
    "name='x'",
    'Remove',
  ],
  [
    '<constructor-arg index="0" value=""/><constructor-arg index="0" ref="b"/>',
    'duplicate-argument',
    '<constructor-arg index="0" ref="b"/>',
    'Remove',
  ],
])('%s is one problem, and its bean is kept as broken', (members, code, place, remedy) => {
  const { problems, beans, block } = readXml(inBean(members));
  expect(problems).toMatchObject([{ code, bean: 'a', remedy: expect.stringContaining(remedy) }]);
  expect(marked(problems[0]!.position)).toBe(place);
  expect(beans).toMatchObject([{ name: 'a', broken: true }]);
  expect(block.broken).toBeUndefined();
});

test('all problems come in one pass, in the order of the file', () => {
  const { problems, beans } = readXml(`<beans ${P}>
    <bean id="a" p:x="1"><property name="x" value="2"/></bean>
    <bean id="b" lazy-init="yes"/>
    <bean id="c" clas="x"/>
    <bean id="d" name="a"/></beans>`);
  expect(problems.map(({ code, position }) => `${position!.line} ${code}`)).toEqual([
    '2 duplicate-property',
    '3 schema',
    '4 schema',
    '5 duplicate-bean',
  ]);
  expect(beans.map(({ broken }) => broken)).toEqual([true, true, true, undefined]);
});

test.each(['<beans>', '<project/>', '<beans><baen id="a"/></beans>'])('%s may have hidden beans', (text) => {
  expect(readXml(text).block.broken).toBe(true);
});

test('every container case reads, bar those about repeats', () => {
  const cases = join(FIXTURES, 'container/cases');
  const files = readdirSync(cases, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.xml'),
  );
  const problems = files.flatMap((file) => readFrom(readSource(join(cases, file))).problems);
  expect(files.length).toBeGreaterThan(100);
  expect(problems.filter(({ code }) => !code.startsWith('duplicate-'))).toEqual([]);
});
