import { beansWith, events, failure } from '../support/context.js';

const load = beansWith({
  'db.properties': 'db.password=Hunter22x',
  'app.ts': `
    const pause = () => new Promise((resolve) => setTimeout(resolve, 5));
    export class Db {
      password?: string; url?: string; settings?: Record<string, string>;
      connect() { throw new Error('refused ' + (this.password ?? this.url ?? this.settings!['db.password'])); }
    }
    export class Server {
      running = false;
      async start() { await pause(); this.running = true; log('started'); }
      async stop() { await pause(); this.running = false; log('stopped'); }
      isRunning() { return this.running; }
      close() { log('closed'); }
    }
    export class Phaseless extends Server { getPhase(): number { throw new Error('no phase'); } }
    export class Orderless { getOrder(): number { throw new Error('no order'); } onApplicationEvent() {} }
    export class Undecided {
      getObject() { return {}; }
      getObjectType() { return Object; }
      isSingleton(): boolean { throw new Error('no idea'); }
    }
    export class Feed { async *items() { yield 1; yield 2; } }`,
});

test.each([
  `p:password="#{systemProperties['plain']}"`,
  `p:url="db/#{systemProperties['api.token']}"`,
  `p:url="db/#{environment.getProperty('api.token')}"`,
  `p:url="db/#{file['db.password']}"`,
  'p:settings-ref="file"',
])('a secret that arrives as %s is masked', async (property) => {
  const file = property.includes('file') ? '<util:properties id="file" location="db.properties"/>' : '';
  const properties = { plain: 'Hunter22x', 'api.token': 'Hunter22x' };
  const error = await failure(
    load(`${file}<bean class="./app.ts#Db" ${property} init-method="connect"/>`, { properties }),
  );
  expect(error.message).toMatch(/refused (db\/)?\*{6}/);
  expect(error.message).not.toContain('Hunter22x');
});

test('a getPhase() that throws names its bean, and cancels no stop or destroy callback', async () => {
  const errors = [];
  const context = await load(
    `<bean id="good" class="./app.ts#Server" destroy-method="close"/>
    <bean id="bad" class="./app.ts#Phaseless" destroy-method="close"/>`,
    { onError: (error) => errors.push(error.message) },
  );
  expect((await failure(context.start())).message).toContain("bean 'bad' failed in getPhase(): no phase");
  await context.getBean('good').start();
  await context.close();
  expect(events).toEqual(['started', 'stopped', 'closed', 'closed']);
  expect(errors).toEqual([expect.stringContaining("bean 'bad' failed in getPhase()")]);
});

test.each([
  ['Orderless', 'getOrder'],
  ['Undecided', 'isSingleton'],
])('what %s throws in %s() has a bean and a position', async (type, method) => {
  const error = await failure(async () =>
    (await load(`<bean id="b" class="./app.ts#${type}"/>`)).getBean('b'),
  );
  expect(error.message).toContain(`bean 'b' failed in ${method}()`);
  expect(error.position.line).toBe(2);
});

test('start, stop and close take turns', async () => {
  const context = await load('<bean class="./app.ts#Server" destroy-method="close"/>');
  await Promise.all([context.start(), context.start(), context.stop()]);
  expect(events.splice(0)).toEqual(['started', 'stopped']);
  const [, late] = await Promise.all([context.start(), failure(context.start()), context.close()]);
  expect(events).toEqual(['started', 'stopped', 'closed']);
  expect([late.code, context.isRunning()]).toEqual(['inactive-context', false]);
});

test("a proxy gives an async generator's iterator at once", async () => {
  const context = await load(
    '<bean id="feed" class="./app.ts#Feed" scope="prototype"><aop:scoped-proxy/></bean>',
  );
  const items = [];
  for await (const item of context.getBean('feed').items()) items.push(item);
  expect(items).toEqual([1, 2]);
});
