import { openEditor } from './editor.js';
import { inXml, inYaml, ordersInXml, ordersInYaml, shop } from './shop.js';

let editor;
beforeAll(async () => {
  editor = await openEditor(shop(), { args: ['-D', 'region=eu'], env: { API_TOKEN: 'tok-12345' } });
});

test.each([
  [ordersInXml('p:gateway-ref="ca‸rd"/>'), 'infra.xml:3 card'],
  [ordersInXml('><property name="gateway" ref="vi‸sa"'), 'infra.xml:3 card'],
  [ordersInXml('p:label="#{clo‸ck.now()}"/>'), 'infra.xml:2 clock'],
  [ordersInXml('p:grö‸ße="1"/>'), 'shop.ts:7 größe'],
  [ordersInXml('><property name="la‸bel" value=""/></bean>'), 'shop.ts:15 setLabel'],
  [ordersInXml('init-method="op‸en"/>'), 'shop.ts:16 open'],
  [ordersInXml('factory-method="cre‸ate"/>'), 'shop.ts:17 create'],
  [ordersInXml('p:label="a ${db.u‸rl}"/>'), 'app.properties:3 pg://u:${db.password}@h'],
  [inXml('<bean class="./shop.ts#Ca‸rd"/>'), 'shop.ts:4 Card'],
  [inXml('<bean class="lib.mai‸ler"/>'), 'lib/mailer.ts:1 Mailer'],
  [inXml('<import resource="beans.y‸aml"/>'), 'beans.yaml:1'],
  [inXml('<util:list id="all"/>\n<bean depends-on="card,a‸ll"/>'), 'beans.xml:4 all'],
  [ordersInYaml('depends-on: [card, clo‸ck]'), 'infra.xml:2 clock'],
  [ordersInYaml('properties: { gate‸way: { ref: card } }'), 'shop.ts:8 gateway'],
  [ordersInYaml('properties: { label: "${db.ho‸st:x}"'), 'app.properties:1 локальный'],
  [inYaml('größe: { class: ./shop.ts#Card }\nb: { parent: grö‸ße }'), 'beans.yaml:4 größe'],
  [inYaml('a: { class: ./sh‸op.js, factory-method: connect }'), 'shop.ts:1'],
  [inYaml('a: { class: ./shop.js, factory-method: con‸nect }'), 'shop.ts:19 connect'],
  [inYaml('- import: inf‸ra.xml'), 'infra.xml:1'],
])('go to definition %#: $1', async ([name, text], place) => {
  expect((await editor.ask('definition', name, text)).map(editor.describe)).toEqual([place]);
});

test('references are found in every application, through aliases and in expressions', async () => {
  editor.type(...ordersInXml(`p:gateway-ref="visa" p:label="#{card.x + 'card'}" p:password="card"/>`));
  editor.type(...ordersInYaml('depends-on: clock, card'));
  const infra = '<beans>\n<bean id="ca‸rd"/>\n<alias name="card" alias="visa"/></beans>';
  const find = async (includeDeclaration) =>
    (await editor.ask('references', 'infra.xml', infra, { context: { includeDeclaration } })).map(
      editor.describe,
    );
  const uses = ['beans.xml:4 visa', 'beans.xml:4 card', 'infra.xml:3 card', 'beans.yaml:6 card'];

  expect(await find(false)).toEqual(uses);
  expect((await find(true)).sort()).toEqual([...uses, 'infra.xml:2 card', 'infra.xml:3 visa'].sort());
  editor.close('infra.xml');
});

describe('hover', () => {
  const hover = async ([name, text]) => (await editor.ask('hover', name, text))?.contents.value;

  test('tells of a bean, and keeps its description plain text', async () => {
    expect((await hover(ordersInYaml('parent: vi‸sa'))).split('\n')).toEqual([
      'bean `card`: `Card`',
      '',
      String.raw`Takes \*all\* \[cards\]\(x\) \<b\>`,
      '',
      '- class: `./shop.ts#Card`',
      '- scope: `singleton`',
      '- defined at: `infra.xml:3`',
    ]);
  });

  test.each([
    [ordersInXml('p:back‸ups-ref="card"/>'), '`backups: Gateway[]`\n\nDeclared at `shop.ts:9`'],
    [
      ordersInYaml('constructor-args: { le‸vel: low }'),
      "`level: 'low' | 'high'`\n\nDeclared at `shop.ts:14`",
    ],
    [ordersInXml('p:label="${db.‸host}"/>'), '`db.host` = `локальный`\n\nFrom `app.properties:1`'],
    [ordersInXml('p:label="${o‸dd}"/>'), '`odd` = `` `![x](y)` ``\n\nFrom `app.properties:4`'],
    [ordersInXml('p:label="${no‸ne:${region}}"/>'), '`none` = `eu`\n\nFrom the default'],
    [ordersInXml('p:label="${db.pass‸word}"/>'), '`db.password` = `******`\n\nFrom `app.properties:2`'],
    [ordersInXml('p:label="${db.u‸rl}"/>'), '`db.url` = `******`\n\nFrom `app.properties:3`'],
    [ordersInXml('p:password="${db.‸host}"/>'), '`db.host` = `******`\n\nFrom `app.properties:1`'],
    [ordersInYaml('properties:\n  label: ${api.‸token}'), '`api.token` = `******`\n\nFrom the environment'],
    [ordersInYaml('properties:\n  label: ${un‸set}'), expect.stringContaining('variable UNSET')],
    [
      inXml('<beans profile="other"><bean id="clo‸ck" class="./shop.ts#Card" scope="prototype"/></beans>'),
      expect.stringMatching(/^bean `clock`: `Card`[^]*prototype/),
    ],
    [ordersInYaml('properties:\n  label: te‸xt'), undefined],
  ])('%#: $1', async (document, text) => expect(await hover(document)).toEqual(text));
});
