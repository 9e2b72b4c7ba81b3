import { openEditor } from './editor.js';
import { inXml, inYaml, ordersInXml, ordersInYaml, shop } from './shop.js';

const BUILT_IN = ['environment', 'systemProperties', 'systemEnvironment'];
const BEANS = ['clock', 'card', 'visa', ...BUILT_IN];
const GATEWAYS_FIRST = ['card', 'visa', 'clock', ...BUILT_IN];
const PROPERTIES = ['größe', 'gateway', 'backups', 'mode', 'address', 'password', 'label'];
const PARAMETERS = ['clock', 'level', 'options'];
const KEYS = ['db.host', 'db.password', 'db.url', 'odd'];

let editor;
beforeAll(async () => (editor = await openEditor(shop())));

async function expectLabels([name, text], labels) {
  const items = await editor.ask('completion', name, text);
  items.sort((a, b) => a.sortText.localeCompare(b.sortText));
  expect(items.map(({ label }) => label)).toEqual(labels);
}

describe('XML', () => {
  test.each([
    ['><property name="gateway" ref="‸"/></bean>', GATEWAYS_FIRST],
    ['><property name="gateway" ref="c‸', GATEWAYS_FIRST],
    ['><property name="backups"><list><ref bean="‸', GATEWAYS_FIRST],
    ['p:gateway-ref="‸/>', GATEWAYS_FIRST],
    ['><constructor-arg ref="‸', BEANS],
    ['depends-on="clock, ‸"/>', BEANS],
    ['><property name="label"><idref bean="‸', ['orders', ...BEANS]],
    ['parent="‸', ['base', ...BEANS]],
    ['><property name="‸ value="3"/></bean>', PROPERTIES],
    ['><property name="größe" value="1"\n<property name="‸', PROPERTIES],
    ['p:‸', PROPERTIES],
    ['><property name="address.‸"', ['city']],
    ['c:‸/>', PARAMETERS],
    ['><constructor-arg name="‸', PARAMETERS],
    ['><constructor-arg index="2"><object><property name="‸', ['retries', 'eager']],
    ['><constructor-arg ref="clock"/><constructor-arg value="‸', ['low', 'high']],
    ['init-method="‸', ['setLabel', 'open']],
    ['factory-method="‸', ['create']],
    ['scope="‸', ['singleton', 'prototype']],
    ['autowire="‸"/>', ['no', 'byName', 'byType', 'constructor', 'autodetect', 'default']],
    ['p:mode="‸"/>', ['Fast', 'Safe']],
    ['><property name="mode"><value>‸</value>', ['Fast', 'Safe']],
    ['p:label="😀 ${‸', KEYS],
    ['/><!-- <bean parent="‸" -->', []],
  ])('in a bean: %s', (rest, labels) => expectLabels(ordersInXml(rest), labels));

  test.each([
    ['<bean class="‸', ['./lib/', './shop.ts']],
    ['<bean class="./lib/‸"/>', ['mailer.ts']],
    ['<bean class="./shop.ts#‸', ['Card', 'Clock', 'Orders', 'Mode', 'connect']],
    ['<bean class="./shop.ts" factory-method="‸', ['connect']],
    ['<bean factory-bean="‸', BEANS],
    ['<bean factory-method="‸" factory-bean="visa"', ['charge']],
    ['<bean parent="base"><property name="‸', PROPERTIES],
    ['<bean><property name="x"><bean class="./shop.ts#Orders" p:‸', PROPERTIES],
    ['<alias name="‸\n<bean id="later"/>', ['later', ...BEANS]],
    ['<import resource="‸', ['beans.yaml', 'infra.xml', 'lib/', 'package.json']],
  ])('%s', (body, labels) => expectLabels(inXml(body), labels));
});

describe('YAML', () => {
  test.each([
    ['properties:\n  gateway: { ref: ‸ }', GATEWAYS_FIRST],
    ['properties:\n  gateway: { ref: ‸\n  mode: Fast', GATEWAYS_FIRST],
    ['properties:\n  gateway:\n    ref: "c‸', GATEWAYS_FIRST],
    ['properties:\n  backups:\n  - ref: card\n  - ref: ‸', GATEWAYS_FIRST],
    ['properties:\n  - name: gateway\n    ref: ‸', GATEWAYS_FIRST],
    ['constructor-args: [{ ref: ‸', BEANS],
    ['depends-on: [clock, ‸', BEANS],
    ['parent: ‸', ['base', ...BEANS]],
    ['properties:\n  ‸', PROPERTIES],
    ['properties:\n  ga‸\n  mode: Fast', PROPERTIES],
    ['properties:\n  mode: Fast # why\n  ga‸\nscope: prototype', PROPERTIES],
    ['properties: { mode: Fast, ‸', PROPERTIES],
    ['constructor-args:\n  ‸', PARAMETERS],
    ['constructor-args:\n  options:\n    object:\n      eager: ‸', ['true', 'false']],
    ['constructor-args: [{ ref: clock }, ‸]', ['low', 'high']],
    ['run-method: ‸', ['setLabel', 'open']],
    ['scope: ‸', ['singleton', 'prototype']],
    ['properties:\n  mode: ‸', ['Fast', 'Safe']],
    ['properties:\n  label: ${db.‸', KEYS],
    ['properties:\n  label: |\n    at ${‸}', KEYS],
    ['# parent: ‸', []],
  ])('in a bean: %s', (rest, labels) => expectLabels(ordersInYaml(rest), labels));

  test.each([
    ['a:\n  class: ./‸', ['lib/', 'shop.ts']],
    ['- class: ./shop.ts#‸', ['Card', 'Clock', 'Orders', 'Mode', 'connect']],
    ['a:\n  properties:\n    ‸\n  class: ./shop.ts#Orders', PROPERTIES],
    ['a: &a { class: ./shop.ts#Orders }\nb:\n  <<: *a\n  properties:\n    ‸', PROPERTIES],
    ['- { alias: x, name: ‸', BEANS],
  ])('%s', (body, labels) => expectLabels(inYaml(body), labels));
});

test.each([
  [ordersInXml('p:label="😀" p:gateway-ref="c‸lo"/>'), 'card', 'p:label="😀" p:gateway-ref="card"/>'],
  [ordersInXml('p:ga‸-ref="card"/>'), 'gateway', 'p:gateway-ref="card"/>'],
  [ordersInXml('p:label="${db.h‸/x"/>'), 'db.host', 'p:label="${db.host}/x"/>'],
  [ordersInXml('p:label="${d‸b:none}"/>'), 'db.host', 'p:label="${db.host:none}"/>'],
  [inYaml('a:\n  class: ./sh‸op.js#Card'), 'shop.ts', 'class: ./shop.ts#Card\r\n'],
  [inYaml('"@x": {}\na:\n  parent: ‸'), '@x', 'parent: "@x"\r\n'],
])('an item replaces just its word (%#)', async ([name, text], label, result) => {
  const items = await editor.ask('completion', name, text);
  expect(editor.edited(name, [items.find((item) => item.label === label).textEdit])).toContain(result);
});
