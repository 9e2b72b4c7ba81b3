import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { listRaw } from '../../src/cli/raw-listing.js';

const folder = mkdtempSync(join(tmpdir(), 'beanwire-raw-'));
const file = join(folder, 'beans.xml');
afterAll(() => rmSync(folder, { recursive: true }));

function list(content: string): unknown {
  writeFileSync(file, `<beans xmlns:x="urn:x">${content}</beans>`);
  return listRaw(file);
}

test('a name defined again keeps its place and its aliases', () => {
  const content = `<bean id="a" name="z" class="Old"/><bean class="B"/><alias name="z" alias="y"/><alias name="gone" alias="x"/>
    <beans profile="default"><bean id="a" class="New"/></beans>`;
  expect(list(content)).toEqual({
    file,
    beans: [{ name: 'a', aliases: ['y', 'z'], class: 'New' }, { class: 'B' }],
  });
});

test('what is unknown, foreign or in another profile is passed over', () => {
  const content = `<bean id="a" colour="red"><note/></bean><x:all><bean id="b"/></x:all>
    <beans profile="dev"><bean id="c"><property name="p"/></bean></beans>`;
  expect(list(content)).toEqual({ file, beans: [{ name: 'a' }] });
});

test('equal members and keys collapse, but inner beans never do', () => {
  const content = `<bean id="a" scope="prototype">
    <property name="s"><set><value>1</value><x:y/><value>1</value><x:y/><bean class="B" scope="prototype"/></set></property>
    <property name="m"><map><entry key="k" value="1"/><entry key="l" value="2"/><entry key="k" value="3"/></map></property></bean>`;
  const skipped = { skipped: 'y', namespace: 'urn:x' };
  const properties = {
    s: { set: ['1', skipped, skipped, { bean: { class: 'B' } }] },
    m: {
      map: [
        { key: 'k', value: '3' },
        { key: 'l', value: '2' },
      ],
    },
  };
  expect(list(content)).toEqual({ file, beans: [{ name: 'a', scope: 'prototype', properties }] });
});

test.each([
  ['<alias name="a" alias="b"/><alias name="b" alias="a"/>', 'alias-cycle'],
  ['<bean id="a"/><bean name="a"/>', 'duplicate-bean'],
  ['<bean/>', 'missing-class'],
  ['<beans profile="(a"/>', 'invalid-profile'],
  ['<bean id="a"><property name="p"><lsit/></property></bean>', 'schema'],
])('%s is an error', (content, code) => {
  expect(list(content)).toEqual({ file, error: expect.stringContaining(`error ${code}:`) });
});
