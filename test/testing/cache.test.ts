import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ContextRefreshedEvent } from 'beanwire';
import { closeTestContexts, testContext } from 'beanwire/testing';
import { ROOT, project, start, write, xml } from '../support/project.js';
import { FORMATS, documentOf, events, failure, properties, shop } from './support.js';

describe.each(FORMATS)('in %s', (format) => {
  test('the same configuration gives the same context', async () => {
    const { file } = await shop(format);
    const mailer = {};
    const options = { replace: { mailer }, properties: { a: 1, b: 2 } };
    const load = (more) => testContext(file, { ...options, ...more });
    const [first, second] = await Promise.all([load(), load({ properties: { b: 2, a: 1 } })]);
    expect(second).toBe(first);
    expect(await testContext([pathToFileURL(file)], { ...options, replace: [['mailer', mailer]] })).toBe(
      first,
    );

    const variants = [
      { replace: { mailer: {} } },
      { properties: { a: 2 } },
      { only: ['clock'] },
      { spy: ['clock'] },
    ];
    expect(new Set([first, ...(await Promise.all(variants.map(load)))]).size).toBe(5);
    expect((await load({ profiles: ['spare'], only: ['spare'] })).containsBean('spare')).toBe(true);
    expect(first.containsBean('spare')).toBe(false);
  });

  test('other doubles, and a dirty context, do not make it read the documents again', async () => {
    const { file } = await shop(format);
    const first = await testContext(file, { properties });
    first.getBeanFactory().registerBeanDefinition('extra', { class: Map });
    first.markDirty();
    expect(first.getBean('ledger').add(1)).toBe(1);
    rmSync(file);

    events.length = 0;
    const second = await testContext(file, { properties });
    expect(events.slice(0, 2)).toEqual(['close ledger', 'new clock']);
    expect([first.isActive(), second.getBean('ledger').total, second.containsBean('extra')]).toEqual([
      false,
      0,
      false,
    ]);
    const third = await testContext(file, { properties, replace: { mailer: 'double' } });
    expect(third.getBean('orders').mailer).toBe('double');
  });

  test('each test finds the records as they were after start-up', async () => {
    const { file, OrderPlaced } = await shop(format);
    const options = { properties, spy: ['ledger'] };
    const context = await testContext(file, options);
    const deaf = { getOrder: () => 0, onApplicationEvent: () => Promise.reject(new Error('deaf')) };
    context.addApplicationListener(deaf);
    await expect(context.getBean('orders').place('tea')).rejects.toThrow('deaf');
    expect(context.events(OrderPlaced)).toEqual([new OrderPlaced('tea')]);
    expect(context.events()).toHaveLength(2);
    context.removeApplicationListener(deaf);

    expect(await testContext(file, options)).toBe(context);
    expect([context.events(), context.callsTo('ledger')]).toEqual([[expect.any(ContextRefreshedEvent)], []]);
    context.clearRecords();
    expect(context.events()).toEqual([]);
  });
});

test('closing takes in children, contexts that are still loading, and those closed by hand', async () => {
  const files = {
    'part.ts': 'export class Part { constructor(readonly name: string) {} close() { log(this.name); } }',
  };
  const part = (name) =>
    documentOf(`<bean id="${name}" class="./part.ts#Part" c:name="${name}" destroy-method="close"/>`, files);
  const [parentFile, childFile] = [part('parent'), part('child')];
  const parent = await testContext(parentFile);
  const child = await testContext(childFile, { parent });
  expect(child.getBean('parent')).toBe(parent.getBean('parent'));
  await expect(testContext(childFile, { parent, spy: ['parent'] })).rejects.toThrow('belongs to the parent');

  parent.markDirty();
  const second = await testContext(parentFile);
  expect(events.splice(0)).toEqual(['child', 'parent']);
  await second.close();
  const loading = testContext(parentFile);
  await closeTestContexts();
  expect(await loading).not.toBe(second);
  expect(events).toEqual(['parent', 'parent']);
});

test('a failure is not cached, and an environment variable is part of the configuration', async () => {
  const folder = project({ 'beans.yaml': 'beens: {}' });
  const file = join(folder, 'beans.yaml');
  expect(await failure(testContext(file))).toHaveProperty('position.line', 1);
  write(folder, {
    'beans.yaml': "beans: { word: { class: java.lang.String, constructor-args: ['${WORD:a}'] } }",
  });
  expect((await testContext(file)).getBean('word')).toBe('a');
  process.env.WORD = 'b';
  expect((await testContext(file)).getBean('word')).toBe('b');
  delete process.env.WORD;
});

test('paths mean what they do under ioc run, and the process ends by itself', async () => {
  const folder = project(
    {
      'beans.xml': xml(`<context:property-placeholder location="classpath:config/app.properties"/>
        <import resource="config/more.yaml"/>`),
      'config/app.properties': 'word=tea',
      'config/more.yaml': `beans:
        ticker: { class: acme.Ticker, constructor-args: ['\${word}'], destroy-method: stop }`,
      'acme/Ticker.js': `export class Ticker {
        constructor(word) { console.log(word); this.timer = setInterval(() => {}, 1000); }
        stop() { clearInterval(this.timer); }
      }`,
      'test/main.js': `import { closeTestContexts, testContext } from '${pathToFileURL(join(ROOT, 'dist/testing.js'))}';
        await testContext();
        await testContext({ properties: { word: 'jam' } });
        process.chdir('test');
        await testContext('../beans.xml');
        await testContext().catch((error) => console.log(error.code));
        await closeTestContexts();`,
    },
    'my #1 100% app',
  );
  expect(await start(folder, ['test/main.js']).ended).toEqual({
    status: 0,
    stdout: 'tea\njam\ntea\nmissing-file\n',
    stderr: '',
  });
});

test("every entry has a CommonJS build for Jest, which Node's own require passes over", () => {
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).filter(([path, entry]) => entry.default && path !== './vitest');
  expect(entries.length).toBeGreaterThan(0);
  for (const [, entry] of entries) {
    expect(Object.entries(entry).slice(1)).toEqual([
      ['module-sync', entry.default],
      ['module', entry.default],
      ['require', entry.default.replace(/([a-z]+)\.js$/, 'cjs/$1.cjs')],
      ['default', entry.default],
    ]);
  }
});
