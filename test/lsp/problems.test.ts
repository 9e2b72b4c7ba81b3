import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { write, xml } from '../support/project.js';
import { openEditor } from './editor.js';
import { inXml, inYaml, ordersInXml, ordersInYaml, shop } from './shop.js';

describe('one server', () => {
  const folder = shop({
    'app/main.yaml':
      'imports: [../infra.xml, parts/*.xml]\nprofiles:\n  dev:\n    imports: dev.yaml\n    beans:\n      fake: { class: ../shop.ts#Card }\n',
    'app/parts/orders.xml': xml('<bean id="orders" class="../../shop.ts#Orders" p:gateway-ref="card"/>'),
    'app/dev.yaml':
      'beans:\n  a: { class: ../shop.ts#Orders, properties: { gateway: { ref: fake }, x: 1 } }\n',
    'live/beans.yaml':
      'context:property-placeholder: { location: conf/live.properties }\nbeans:\n  a: { class: ./src/a.ts#A, properties: { port: "${port}" } }\n',
    'live/conf/live.properties': '',
  });
  let editor;
  beforeAll(
    async () =>
      (editor = await openEditor(folder, { args: ['--stdio', `--clientProcessId=${process.pid}`] })),
  );

  test.each([
    [ordersInXml('p:label="😀é" p:gateway-ref="crad"/>'), 'p:gateway-ref="crad"'],
    [ordersInYaml('properties: { label: 😀é, gateway: { ref: crad } }'), 'crad'],
  ])('a problem is marked exactly, fixed and cleared (%#)', async ([name, text], marked) => {
    const { textDocument } = editor.type(name, text);
    const [problem] = await editor.problems(name, ['unknown-bean']);
    expect(problem).toMatchObject({
      marked,
      severity: 1,
      source: 'beanwire',
      message: "bean 'orders' refers to 'crad', which is not defined\nDid you mean 'card' (infra.xml:3)?",
    });

    const params = { textDocument, range: problem.range, context: { diagnostics: [problem] } };
    const [fix] = await editor.connection.sendRequest('textDocument/codeAction', params);
    const mended = editor.edited(name, fix.edit.changes[textDocument.uri]);
    expect(mended).toBe(text.replace('crad', 'card'));
    editor.type(name, mended);
    await editor.problems(name, []);
    editor.close(name);
  });

  test('severities, related places, and closing', async () => {
    editor.type(...inXml('<bean id="clock" class="./shop.ts#Orders" p:label="${unset}"/>'));
    const [warning, note] = await editor.problems('beans.xml', ['overridden-bean', 'unresolved-placeholder']);
    expect([warning.severity, note.severity]).toEqual([2, 3]);
    expect(editor.describe(warning.relatedInformation[0].location)).toMatch(/^infra.xml:2 <bean id="clock"/);
    editor.close('beans.xml');
    await editor.problems('beans.xml', []);
  });

  test('an imported document is checked within its application, with the unsaved text of the others', async () => {
    editor.type('app/parts/orders.xml');
    await editor.problems('app/parts/orders.xml', []);
    symlinkSync(join(folder, 'infra.xml'), join(folder, 'linked.xml'));
    editor.type('linked.xml', xml(''));
    expect(await editor.problems('app/parts/orders.xml', ['unknown-bean'])).toHaveLength(1);
    editor.close('linked.xml');
    await editor.problems('app/parts/orders.xml', []);

    editor.type('app/main.yaml', 'imports: [../infra.xml, parts/*.xml]\nbeans: { a');
    editor.type('app/parts/orders.xml');
    await editor.problems('app/main.yaml', ['syntax']);
    await editor.problems('app/parts/orders.xml', []);
    editor.close('app/main.yaml');
  });

  test('a document of an inactive profile has its own mistakes, and no false ones', async () => {
    editor.type('app/dev.yaml');
    expect((await editor.problems('app/dev.yaml', ['unknown-property']))[0].marked).toBe('x');
  });

  test('sources and property files are followed on disk', async () => {
    editor.type('live/beans.yaml');
    await editor.problems('live/beans.yaml', ['unknown-module', 'unresolved-placeholder']);
    write(folder, { 'live/conf/live.properties': 'port=eighty' });
    await editor.problems('live/beans.yaml', ['unknown-module']);
    write(folder, { 'live/src/a.ts': 'export class A { port = 0 }' });
    await editor.problems('live/beans.yaml', ['invalid-value']);
    write(folder, { 'live/src/a.ts': "export class A { port = '' }" });
    expect(await editor.problems('live/beans.yaml', [])).toEqual([]);
  });

  test('other files are left alone, and one that is not saved yet is read', async () => {
    expect(await editor.ask('completion', 'ci.yaml', 'jobs: [\nimports: ‸')).toEqual([]);
    editor.type('pom.xml', '<project><oops></project>');
    editor.type('new.xml', '<beans><bean clas="x"/></beans>');
    await editor.problems('new.xml', ['schema']);
    expect([...editor.published.keys()]).not.toEqual(
      expect.arrayContaining([expect.stringMatching(/ci|pom/)]),
    );
  });

  test('no text makes it fail', async () => {
    const whole = [
      ordersInXml(
        'c:_0-ref="&amp;clock"><property name="a[0].b"><map><entry key="${a}" value="#{b}"/></map></property></bean>',
      ),
      ordersInYaml('properties: &p\n  "a": [{ bean: { parent: base } }, *p, "${a:#{b}}"]\n  b: >\n    c'),
    ];
    const cut = whole.flatMap(([name, text]) =>
      Array.from({ length: 40 }, (_, step) => [name, `${text.slice(0, -3 * step - 1)}‸`]),
    );
    const odd = [
      inXml(`${'<bean><property name="a">'.repeat(5000)}‸`),
      inYaml(`a: { properties: { b: ${'['.repeat(20_000)}‸`),
      inYaml(`${'- '.repeat(20_000)}‸`),
      inXml('<import resource="a\0b"/><bean class="./\0/a‸"/>'),
      inYaml('a: { class: "./\\0/\ud800#‸", parent: a }'),
      inYaml('__proto__: { constructor: ‸ }'),
    ];
    for (const [name, text] of [...cut, ...odd]) {
      const place = editor.type(name, text);
      const more = { range: { start: place.position, end: place.position }, context: { diagnostics: [] } };
      for (const method of ['completion', 'hover', 'definition', 'references', 'codeAction'])
        await editor.connection.sendRequest(`textDocument/${method}`, { ...place, ...more });
    }
    expect(await editor.quit()).toEqual({ status: 0, faults: [] });
  });
});

test('settings come from flags and from the client', async () => {
  const folder = shop({
    '.env': 'SIZE=large',
    'a.yaml':
      'beans:\n  a: { class: mailer, depends-on: b }\nprofiles:\n  dev & eu:\n    beans:\n      o: { class: ./shop.ts#Orders, properties: { größe: "${size}", mode: "${mode}" } }\n',
    'b.yaml': 'beans:\n  b: { class: mailer }\n',
  });
  const editor = await openEditor(folder, {
    args: ['--profile', 'dev', '--classpath', join(folder, 'lib')],
    options: {
      profiles: 'eu',
      properties: { mode: 'Slow' },
      envFiles: ['.env'],
      files: ['a.yaml', 'b.yaml'],
      profile: 'x',
    },
  });
  editor.type('a.yaml');
  await editor.problems('a.yaml', ['invalid-value', 'invalid-value']);
  expect(editor.shown).toEqual(["There is no option 'profile'. Did you mean 'profiles'?"]);
  expect(await editor.quit()).toEqual({ status: 0, faults: [] });
});
