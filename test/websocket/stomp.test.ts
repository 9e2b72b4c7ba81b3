import { beans } from '../docs/support.js';
import { IOC, start } from '../support/project.js';
import { serve, webProject } from '../web/support.js';
import { document, open, raw, stomp, until } from './support.js';

const APP = `
import { z } from 'zod';
import { EventListener } from 'beanwire';
import {
  Header, InvalidMessageError, MessageExceptionHandler, MessageMapping, SendTo, SendToUser, SessionConnectedEvent,
  SessionDisconnectEvent, SessionSubscribeEvent, StompError, SubscribeMapping, Valid,
} from 'beanwire/websocket';
import type { Principal, SimpMessagingTemplate, StompMessage } from 'beanwire/websocket';
export const order = z.object({ count: z.number().min(1), due: z.string() });
export class Order { count = 0; due!: Date; twice() { return this.count * 2; } }
export class SoldOut extends Error {}

@MessageMapping('/shop')
export class Shop {
  @MessageMapping('/{id}/order') @SendTo('/topic/orders/{id}') @Valid(order) @Header('x-times', { defaultValue: '1' })
  order(id: number, order: Order, times: number) {
    if (id === 0) throw new SoldOut();
    return { id, total: order.twice() * times, year: order.due.getUTCFullYear() };
  }
  @MessageMapping('/plain') plain(text: string) { return text.toUpperCase(); }
  @MessageMapping('/bytes') @SendTo('/topic/bytes') bytes(bytes: Buffer) { return bytes.reverse(); }
  @MessageMapping('/me') @SendToUser('/queue/me') me(user: Principal) { return user.name; }
  @MessageMapping('/here') @SendToUser({ broadcast: false }) here() { return 'here'; }
  @MessageMapping('/broken') broken() { throw new Error('disk full'); }
  @SubscribeMapping('/stock/{id}') stock(id: number) { return { id }; }
  @MessageExceptionHandler soldOut(error: SoldOut, id: number) { return 'sold out ' + id; }
}
export class Advice {
  @MessageExceptionHandler(InvalidMessageError) @SendToUser('/queue/invalid')
  invalid(error: InvalidMessageError) { return error.bindingResult?.getFieldErrors()[0]?.field ?? error.message; }
}
export class Guard {
  constructor(readonly template: SimpMessagingTemplate) {}
  async preSend({ command, headers, session, destination }: StompMessage) {
    if (headers.login === 'expired') throw new StompError('Your token has expired.');
    if (command === 'CONNECT' && headers.login) session.user = { name: headers.login };
    if (destination === '/topic/null') return null;
    if (destination === '/topic/kick') session.close(4000);
    return destination !== '/topic/secret';
  }
}
export class Log {
  lines: string[] = [];
  @EventListener connected({ session }: SessionConnectedEvent) { this.lines.push('in ' + session.user?.name); }
  @EventListener subscribed(event: SessionSubscribeEvent) { this.lines.push(event.destination); }
  @EventListener left({ status }: SessionDisconnectEvent) { this.lines.push('out ' + status.code); }
}`;

async function shop({ broker = '', transport = '' } = {}, options) {
  const xml = document(
    `<context:annotation-config/>
    <websocket:message-broker application-destination-prefix="/app">
      <websocket:transport ${transport}/>
      <websocket:stomp-endpoint path="/stomp"/>
      <websocket:simple-broker prefix="/topic, /queue" ${broker}/>
      <websocket:client-inbound-channel>
        <websocket:interceptors><bean class="./app.ts#Guard" autowire="constructor"/></websocket:interceptors>
      </websocket:client-inbound-channel>
    </websocket:message-broker>`,
    ...['Shop', 'Advice', 'Log'].map((name) => `<bean id="${name.toLowerCase()}" class="./app.ts#${name}"/>`),
  );
  const app = await serve({ 'beans.xml': xml, 'app.ts': APP }, options);
  return { ...app, ws: `${app.url}/stomp`, template: app.context.getBean('brokerMessagingTemplate') };
}

describe('mappings', () => {
  test.each([false, true])('bind, validate, answer and recover (compiled: %s)', async (compiled) => {
    const { ws, errors } = await shop({}, { compiled });
    const client = await stomp(ws);
    const [topics, own] = [await client.subscribe('/topic/**'), await client.subscribe('/user/queue/*')];
    const due = '2030-01-02';
    await client.send('/app/shop/7/order', { count: 2, due }, { 'x-times': '3' });
    await client.send('/app/shop/plain', 'é');
    await client.send('/app/shop/7/order', { count: 0, due });
    await client.send('/app/shop/7/order', '{');
    await client.send('/app/shop/x/order', { count: 1, due });
    await client.send('/app/shop/0/order', { count: 1, due });
    const seen = ({ all }) => all.map(({ headers, body }) => `${headers.destination} ${body}`);
    expect(seen(topics)).toEqual(['/topic/orders/7 {"id":7,"total":12,"year":2030}', '/topic/shop/plain É']);
    expect(seen(own)).toEqual([
      '/user/queue/invalid count',
      '/user/queue/invalid The payload is not valid JSON.',
      "/user/queue/invalid The destination variable 'id' is not valid.",
      '/user/queue/errors sold out 0',
    ]);
    expect(await (await client.subscribe('/app/shop/stock/3')).body()).toBe('{"id":3}');
    client.client.publish({ destination: '/app/shop/bytes', binaryBody: Uint8Array.of(255, 0, 1) });
    await until(() => topics.all.length === 3);
    expect([...topics.all[2].binaryBody]).toEqual([1, 0, 255]);
    expect(errors).toEqual([]);
  });

  test('tell a client nothing of an error that nothing handles', async () => {
    const { ws, errors } = await shop();
    const client = await raw(ws);
    client.send('SEND\ndestination:/app/shop/broken\nreceipt:9\n\n\0');
    expect(await client.next()).toBe('ERROR\nmessage:The frame could not be handled.\nreceipt-id:9\n\n\0');
    expect(await client.closed).toBe(1011);
    expect(errors).toMatchObject([{ code: 'socket-failed', message: expect.stringContaining('disk full') }]);
  });

  test.each([false, true])('come from YAML for a plain class (compiled: %s)', async (compiled) => {
    const files = {
      'beans.yaml': `
beans:
  sums: { class: ./sums.js#Sums }
mvc:
  server: { port: 0, quiet: true }
websocket:
  message-broker:
    stomp-endpoint: { path: '\${stomp.endpoint:/stomp}' }
    message-mapping:
      - destination: /add/{a}
        ref: sums
        handler: add
        send-to: /topic/sums
        argument: [{ name: a, type: number }, { name: body, schema: ./b.json }]
    subscribe-mapping: { destination: /zero, ref: sums, handler: zero }
    exception-handler: { ref: sums, handler: failed, error: InvalidMessageError, send-to-user: /queue/oops }`,
      'b.json': '{ "type": "object", "required": ["b"] }',
      'sums.js': `export class Sums {
        add(a, body, headers) { return a + body.b + headers.unit; }
        zero() { return 0; }
        failed(error) { return error.message; }
      }`,
    };
    const client = await stomp(`${(await serve(files, { compiled })).url}/stomp`);
    const [sums, oops] = [await client.subscribe('/topic/sums'), await client.subscribe('/user/queue/oops')];
    await client.send('/add/2', { b: 3 }, { unit: 'kg' });
    await client.send('/add/2', {});
    expect([await sums.body(), await oops.body()]).toEqual(['5kg', 'The payload is not valid.']);
    expect(await (await client.subscribe('/zero')).body()).toBe('0');
    // An interceptor that guards /add would not know this spelling.
    await client.send('add/2', { b: 3 });
    expect(sums.all).toHaveLength(1);
  });

  test('take decorators on parameters', async () => {
    const folder = webProject({
      'beans.xml': beans(
        '<mvc:server port="0"/>',
        '<websocket:message-broker><websocket:stomp-endpoint path="/s"/></websocket:message-broker><bean class="./a.ts#A"/>',
      ),
      'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
      'a.ts': `import { DestinationVariable, Header, MessageMapping, Payload, Valid } from 'beanwire/websocket';
        export class A {
          @MessageMapping('/a/{id}')
          a(@Header('h') x: boolean, @DestinationVariable('id') y: number, @Payload @Valid({ type: 'array', maxItems: 1 }) z: number[]) {
            return [x, y, z];
          }
        }`,
    });
    const app = start(folder, [IOC, 'run']);
    await app.printed('Listening on');
    const client = await stomp(`${/http:\S+/.exec(app.output.stderr)}/s`);
    const topic = await client.subscribe('/topic/a/1');
    await client.send('/a/1', [2], { h: 'true' });
    expect(await topic.body()).toBe('[true,1,[2]]');
    await expect(client.send('/a/1', [2, 3], { h: 'true' })).rejects.toThrow('The payload is not valid.');
  });
});

describe('user destinations', () => {
  test('reach the sessions of their user, and nobody else', async () => {
    const { ws, template } = await shop();
    const [ann, again, eve] = await Promise.all(['a/n', 'a/n', 'eve'].map((login) => stomp(ws, { login })));
    const [first, second] = [await ann.subscribe('/user/queue/**'), await again.subscribe('/user/queue/**')];
    const pried = await Promise.all(
      ['/user/**', '/user/a%2Fn/queue/me', '/queue/**', '/topic/**'].map((each) => eve.subscribe(each)),
    );
    await ann.send('/app/shop/me');
    await ann.send('/app/shop/here');
    await template.convertAndSendToUser('a/n', '/queue/x', { n: 1 });
    await template.convertAndSend('/user/a%2Fn/queue/x', 'last');
    await expect(eve.send('/user/a%2Fn/queue/x', 'forged')).rejects.toThrow('Access is denied.');
    for (const client of [ann, again]) await client.subscribe('/topic/flush');
    const bodies = ({ all }) => all.map(({ body }) => body);
    expect(bodies(first)).toEqual(['a/n', 'here', '{"n":1}', 'last']);
    expect(bodies(second)).toEqual(['a/n', '{"n":1}', 'last']);
    expect(pried.flatMap(bodies)).toEqual([]);
  });

  test.each([
    ['1.2', '\ufeffcontent-length'],
    ['1.1', '\\rcontent-length'],
  ])('cannot be forged within the body of a message to a topic (%s)', async (version, name) => {
    const { ws, template } = await shop();
    const ann = await stomp(ws, { login: 'ann' }, { version });
    const [own, topic] = [await ann.subscribe('/user/queue/a'), await ann.subscribe('/topic/a')];
    const body = `\0MESSAGE\nsubscription:${own.id}\ndestination:/user/queue/a\n\nforged`;
    const eve = await raw(ws);
    eve.send(`SEND\ndestination:/topic/a\n${name}:0\ncontent-length:${body.length}\n\n${body}\0`);
    await topic.next();
    await template.convertAndSendToUser('ann', '/queue/a', 'real');
    expect([await own.body(), topic.all[0].body]).toEqual(['real', body]);
  });
});

describe('the protocol', () => {
  test('takes frames that are split or share a message, with escapes and NULs', async () => {
    const client = await raw((await shop()).ws);
    const frames =
      'SUBSCRIBE\r\nid:1\r\ndestination:/topic/a\r\n\r\n\0\n\n' +
      'SEND\ndestination:/topic/a\nk\\c:a\\nb\\\\\nk\\c:second\nsubscription:9\ncontent-length:3\n\na\0b\0' +
      'UNSUBSCRIBE\nid:1\n\n\0SEND\ndestination:/topic/a\n\n\0DISCONNECT\nreceipt:bye\n\n\0';
    [frames.slice(0, 5), frames.slice(5, 70), frames.slice(70)].forEach(client.send);
    expect(await client.closed).toBe(1000);
    expect(client.all.slice(1)).toEqual([
      'MESSAGE\ndestination:/topic/a\nsubscription:1\nmessage-id:local-1\nk\\c:a\\nb\\\\\ncontent-length:3\n\na\0b\0',
      'RECEIPT\nreceipt-id:bye\n\n\0',
    ]);
  });

  test('agrees on a version', async () => {
    const { ws, template } = await shop();
    expect((await raw(ws, 'accept-version:1.0,1.1\n')).connected).toMatch('version:1.1');
    expect((await raw(ws, 'accept-version:2.0\n')).connected).toMatch(/^ERROR[^]*version:1.0,1.1,1.2/);
    const old = await raw(ws, '');
    old.send('SUBSCRIBE\ndestination: /topic/a\\b\nreceipt:1\n\n\0');
    await old.next();
    await template.convertAndSend('/topic/a\\b', 'x', { time: '1:2' });
    expect(await old.next()).toMatch(/destination:\/topic\/a\\b\n[^]*time:1:2\n/);
  });

  test('refuses what is wrong, and hears nothing after it', async () => {
    const { ws, errors } = await shop({ transport: 'message-size="1KB"' });
    const subscribe = (destination) => `SUBSCRIBE\nid:1\ndestination:${destination}\n\n\0`;
    for (const [messages, words] of [
      [['NOPE\n\n\0'], 'unknown command'],
      [['CONNECT\n\n\0'], 'connected already'],
      [['SEND\n\n\0'], "lacks the header 'destination'"],
      [['SEND\na:\\t\n\n\0'], 'unknown escape'],
      [['SEND\nnothing\n\n\0'], 'malformed header'],
      [['SEND\ncontent-length:1\n\nab\0'], 'longer than'],
      [['SEND\ncontent-length:-1\n\n\0'], 'malformed content-length'],
      [['SEND\ncontent-length:9999\n\n'], 'too large'],
      [['SEND\n\n', 'x'.repeat(1000), 'x'.repeat(1000)], 'too large'],
      [['SEND\ndestination:/app/none\n\n\0'], 'Nothing takes'],
      [['SEND\ndestination:/app/shop/me\n\n\0'], 'Access is denied'],
      [['BEGIN\ntransaction:1\n\n\0'], 'no transactions'],
      [[subscribe('/topic/secret')], 'Access is denied'],
      [[subscribe('/topic/null')], 'Access is denied'],
      [[`SUBSCRIBE\nid:${'1'.repeat(300)}\ndestination:/topic/a\n\n\0`], 'id is too long'],
      [[subscribe('/topic/*/{a:(a+)+}')], 'no valid pattern'],
      [[subscribe('/topic/a').repeat(2)], 'in use'],
      [[subscribe(`/topic/${'a'.repeat(300)}`)], 'too long'],
    ]) {
      const client = await raw(ws);
      [...messages, 'SEND\ndestination:/app/shop/broken\n\n\0'].forEach(client.send);
      expect(await client.next()).toMatch(new RegExp(`^ERROR\nmessage:.*${words}`));
      expect(await client.closed).toBe(1002);
    }
    const early = await open(ws);
    early.send(subscribe('/topic/a'));
    expect(await early.next()).toMatch('must be CONNECT');
    await expect(stomp(ws, { login: 'expired' })).rejects.toThrow('Your token has expired.');
    expect(errors).toEqual([]);
  });

  test('handles no further frame of a message once the application has closed the session', async () => {
    const { ws, context, errors } = await shop();
    const client = await raw(ws);
    client.send('SEND\ndestination:/topic/kick\n\n\0SEND\ndestination:/app/shop/broken\n\n\0');
    await until(() => context.getBean('log').lines.includes('out 4000'));
    expect(errors).toEqual([]);
  });

  test('lets other work run between costly frames', async () => {
    const { ws, context } = await shop();
    const steps = [];
    context.getBean('shop').plain = () => {
      steps.push('frame');
      setImmediate(() => steps.push('other'));
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    };
    (await raw(ws)).send('SEND\ndestination:/app/shop/plain\n\nx\0'.repeat(2));
    await until(() => steps.length === 4);
    expect(steps).toEqual(['frame', 'other', 'frame', 'other']);
  });

  test('sends heart-beats, and ends a session that sends none', async () => {
    const { ws } = await shop({ broker: 'heartbeat="10,20"' });
    const listener = await raw(ws, 'accept-version:1.2\nheart-beat:0,10\n');
    const silent = await raw(ws, 'accept-version:1.2\nheart-beat:10,0\n');
    expect(await silent.next()).toMatch('heart-beats stopped');
    expect([await listener.next(), listener.socket.readyState]).toEqual(['\n', 1]);
  });

  test('ends a session that does not connect in time', async () => {
    const client = await open((await shop({ transport: 'time-to-first-message="20ms"' })).ws);
    expect(await client.next()).toMatch('No CONNECT');
  });
});

test('events tell of each session, however it ends', async () => {
  const { ws, context } = await shop();
  const { lines } = context.getBean('log');
  const ann = await stomp(ws, { login: 'ann' });
  await ann.subscribe('/topic/a');
  ann.client.webSocket.terminate();
  await until(() => lines.length === 3);
  await stomp(ws, { login: 'bob' });
  await context.close();
  expect(lines).toEqual(['in ann', '/topic/a', 'out 1006', 'in bob', 'out 1001']);
});

test("the template refuses a destination that is not the broker's", async () => {
  await expect((await shop()).template.convertAndSend('/app/x', 1)).rejects.toThrow("not the broker's");
});
