import { beansWith, events, failure } from '../support/context.js';

const load = beansWith({
  'parts.ts': `
    const pause = (ms = 2) => new Promise((resolve) => setTimeout(resolve, ms));
    export class Slow {
      peer: unknown;
      ready = false;
      constructor(readonly name: string, dependency?: Slow) { log('new', name, dependency?.ready ?? '-'); }
      async init() { await pause(); this.ready = true; log('ready', this.name); }
      async end() { await pause(); log('ended', this.name); }
      async [Symbol.asyncDispose]() { await pause(); log('disposed', this.name); }
      [Symbol.dispose]() { log('never'); }
    }
    export async function connect(name: string): Promise<Slow> { await pause(); return new Slow(name); }
    export class Query { runs = 0; then() { this.runs++; } }
    export class Holder { constructor(readonly held: unknown) {} }
    export class Flaky { async init() { await pause(); if (!globalThis.mended) throw new Error('not yet'); } }
    export class Asker {
      context: any; found: unknown; wanted = '';
      setApplicationContext(context: unknown) { this.context = context; }
      async init() { await pause(); this.found = await this.context.getBeanAsync(this.wanted); }
    }
    export class Closable { close() { log('close'); } destroy() { log('destroy'); } }
    export const client = () => new Proxy({}, { get: (_, name) => name === 'then' ? undefined : () => log('called', String(name)) });`,
});
const slow = (name, attributes = '', body = '') =>
  `<bean id="${name}" class="./parts.ts#Slow" c:name="${name}" init-method="init" ${attributes}>${body}</bean>`;

test('a bean is injected once it has settled, and destroyed after its dependants', async () => {
  const context = await load(slow('user', 'c:dependency-ref="pool" destroy-method="end"') + slow('pool'));
  await context.close();
  expect(events).toEqual([
    'new pool -',
    'ready pool',
    'new user true',
    'ready user',
    'disposed user',
    'ended user',
    'disposed pool',
  ]);
});

test('an async factory is awaited, and its declared result takes properties', async () => {
  const context = await load(
    'beans:\n  db: { class: ./parts.ts, factory-method: connect, constructor-args: [db], properties: { ready: "yes" } }',
  );
  expect(context.getBean('db').ready).toBe(true);
});

test('getBean names getBeanAsync, and concurrent requests build a singleton once', async () => {
  const context = await load(slow('pool', 'lazy-init="true"'));
  expect(await failure(() => context.getBean('pool'))).toMatchObject({
    code: 'async-bean',
    message: expect.stringContaining("getBeanAsync('pool')"),
  });
  const [first, second] = await Promise.all([context.getBeanAsync('pool'), context.getBeanAsync('pool')]);
  expect([first.ready, first === second, context.getBean('pool') === first]).toEqual([true, true, true]);
  expect(events).toEqual(['new pool -', 'ready pool']);
});

test('concurrent requests for one prototype are no cycle', async () => {
  const context = await load(slow('job', 'scope="prototype"'));
  expect(new Set(await Promise.all([1, 2, 3].map(() => context.getBeanAsync('job')))).size).toBe(3);
});

test('two requests that meet in a setter cycle both finish', async () => {
  const lazy = (name, other) =>
    slow(name, `lazy-init="true" depends-on="${name}Gate" p:peer-ref="${other}"`) +
    slow(`${name}Gate`, 'lazy-init="true"');
  const context = await load(lazy('a', 'b') + lazy('b', 'a'));
  const [a, b] = await Promise.all([context.getBeanAsync('a'), context.getBeanAsync('b')]);
  expect([a.peer === b, b.peer === a, a.ready, b.ready]).toEqual([true, true, true, true]);
});

test('a bean with a then method is a bean', async () => {
  const context = await load(`${slow('gate', 'lazy-init="true"')}
    <bean id="query" class="./parts.ts#Query" lazy-init="true" depends-on="gate"/>
    <bean id="holder" class="./parts.ts#Holder" c:held-ref="query" lazy-init="true"/>`);
  const query = await context.getBeanAsync('query');
  expect(context.getBean('holder').held).toBe(query);
  expect([query.runs, typeof query.then, Object.keys(query)]).toEqual([0, 'function', ['runs']]);
});

test('a failed lazy singleton fails all who wait for it, and can be tried again', async () => {
  const context = await load(
    '<bean id="flaky" class="./parts.ts#Flaky" init-method="init" lazy-init="true"/>',
  );
  const errors = await Promise.all([1, 2].map(() => failure(context.getBeanAsync('flaky'))));
  expect(errors.map((error) => error.cause.message)).toEqual(['not yet', 'not yet']);
  globalThis.mended = true;
  await expect(context.getBeanAsync('flaky')).resolves.toBeDefined();
});

test('an async callback may ask for a bean that needs it back', async () => {
  const context = await load(`
    <bean id="asker" class="./parts.ts#Asker" p:wanted="holder" init-method="init"/>
    <bean id="holder" class="./parts.ts#Holder" c:held-ref="asker"/>`);
  expect(context.getBean('asker').found.held).toBe(context.getBean('asker'));
});

test('an expression awaits the beans that it uses, in a branch too', async () => {
  const context = await load(`
    <bean id="holder" class="./parts.ts#Holder" c:held="#{one.ready ? two.ready : absent}"/>${slow('one')}${slow('two')}`);
  expect(context.getBean('holder').held).toBe(true);
});

test('closing waits for a bean that is being built, and destroys it', async () => {
  const context = await load(slow('pool') + slow('user', 'lazy-init="true" c:dependency-ref="pool"'));
  const pending = failure(context.getBeanAsync('user'));
  await context.close();
  expect((await pending).code).toBe('inactive-context');
  expect(events.slice(-2)).toEqual(['disposed user', 'disposed pool']);
});

test('no method is called for its name alone', async () => {
  const context = await load(
    '<bean class="./parts.ts#Closable"/><bean class="./parts.ts" factory-method="client"/>',
  );
  await context.close();
  expect(events).toEqual([]);
});
