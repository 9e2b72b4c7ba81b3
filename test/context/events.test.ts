import { beansWith, events, failure } from '../support/context.js';

const load = beansWith({
  'messages.properties': 'hello=Hello',
  'parts.ts': `
    import type { ContextClosedEvent } from 'beanwire';
    export class Placed { constructor(readonly id: number) {} }
    export class Rushed extends Placed {}
    export class Mailer {
      constructor(readonly name: string, readonly order: number) {}
      getOrder() { return this.order; }
      onApplicationEvent(event: Placed) { log(this.name, event.id); if (event.id < 0) throw new Error('refused'); }
    }
    export class Slow { async onApplicationEvent(event: Placed) { await new Promise((done) => setTimeout(done, 2)); log('slow'); } }
    export class Tagged { onApplicationEvent(event: { type: 'paid'; id: number } | string) { log('tagged', JSON.stringify(event)); } }
    export class Last { onApplicationEvent(event: ContextClosedEvent) { log('closing'); throw new Error('too late'); } }
    export class Eager { setApplicationEventPublisher(publisher) { publisher.publishEvent(new Placed(1)); } }
    export class Server {
      running = false; peer?: Server;
      constructor(readonly name: string) {}
      isAutoStartup() { return true; } isRunning() { return this.running; }
      async start() { await null; if (this.name === 'bad') throw new Error('port in use'); this.running = true; log('start', this.name); }
      async stop() { await null; this.running = false; log('stop', this.name); }
    }`,
});
const mailer = (name, order) => `<bean class="./parts.ts#Mailer" c:name="${name}" c:order="${order}"/>`;
const RUSHED = '<bean id="event" class="./parts.ts#Rushed" scope="prototype" c:id="0"/>';

test('listeners hear the events of their type, in order, at once until one is async', async () => {
  const context = await load(
    `<bean class="./parts.ts#Slow"/>${mailer('second', 2)}${mailer('first', 1)}${RUSHED}`,
  );
  context.addApplicationListener((event) => events.push(`added ${event.id}`));
  const published = context.publishEvent(context.getBean('event', [7]));
  expect(events).toEqual(['first 7', 'second 7', 'added 7']);
  await published;
  expect(events.at(-1)).toBe('slow');
});

test('plain values are events too', async () => {
  const context = await load('<bean class="./parts.ts#Tagged"/>');
  for (const event of [{ type: 'paid', id: 1 }, { type: 'sent', id: 2 }, 'text', 3])
    await context.publishEvent(event);
  expect(events).toEqual(['tagged {"type":"paid","id":1}', 'tagged "text"']);
});

test("a listener's error reaches the publisher", async () => {
  const context = await load(mailer('first', 1) + mailer('second', 2) + RUSHED);
  expect((await failure(() => context.publishEvent(context.getBean('event', [-1])))).message).toBe('refused');
  expect(events).toEqual(['first -1']);
});

test('an event during start-up builds the listener that wants it', async () => {
  await load(`<bean class="./parts.ts#Eager"/>${mailer('later', 1)}`);
  expect(events).toEqual(['later 1']);
});

test('a listener that fails does not stop the close', async () => {
  const errors = [];
  const context = await load(
    '<bean class="./parts.ts#Last"/><bean class="./parts.ts#Server" c:name="web"/>',
    { onError: (error) => errors.push(error) },
  );
  await context.close();
  expect([events, errors.map(({ cause }) => cause.message)]).toEqual([
    ['start web', 'closing', 'stop web'],
    ['too late'],
  ]);
});

test('life cycles start after those they refer to, and stop before them', async () => {
  const context = await load(
    '<bean class="./parts.ts#Server" c:name="web" p:peer-ref="db"/><bean id="db" class="./parts.ts#Server" c:name="db"/>',
  );
  await context.close();
  expect(events).toEqual(['start db', 'start web', 'stop web', 'stop db']);
});

test('a failed start stops what has started', async () => {
  const error = await failure(
    load('<bean class="./parts.ts#Server" c:name="good"/><bean class="./parts.ts#Server" c:name="bad"/>'),
  );
  expect([error.cause.message, events]).toEqual(['port in use', ['start good', 'stop good']]);
});

test('a child context falls back on the messages of its parent', async () => {
  const source = (basename) =>
    `<bean id="messageSource" class="org.springframework.context.support.ResourceBundleMessageSource" p:basename="${basename}"/>`;
  const parent = await load(source('messages'));
  for (const body of [source('none'), '<!-- no source -->'])
    expect((await load(body, { parent })).getMessage('hello', [], 'en')).toBe('Hello');
});
