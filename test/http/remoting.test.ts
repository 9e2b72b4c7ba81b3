import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { closeTestContexts, mockServer, testContext } from 'beanwire/testing';
import { beans } from '../docs/support.js';
import { IOC, ioc, start } from '../support/project.js';
import { serve, webProject } from '../web/support.js';
import { failureOf, json, listen } from './support.js';

const API = `
export class Money {
  constructor(readonly cents: bigint, readonly currency: 'EUR' | 'USD') {}
  get text() { return this.cents + ' ' + this.currency; }
}
export type Payment = { kind: 'cash'; at: Date } | { kind: 'card'; digits: Set<number> };
export interface Order {
  id: number; total: Money; notes: Map<string, Date>; payments: Payment[];
  gift: string | undefined; link?: URL; pair: [bigint, RegExp]; parent: Order | null;
}
export class NoFundsError extends Error { constructor(readonly lacking: Money) { super('No funds'); } }
export class UnlistedError extends Error {}
interface Machine { start(): Promise<void>; stop(): Promise<void>; isRunning(): Promise<boolean>; }
export interface Orders extends Machine {
  echo(order: Order): Promise<Order>;
  describe(a: Date, b?: bigint | null, c?: string, ...rest: Money[]): Promise<string>;
  getOrder(id: number): Promise<{ id: number } | undefined>;
  forget(): Promise<void>;
  fail(how: string): Promise<number>;
}`;

const SERVICE = `
import { ResponseStatusError } from 'beanwire/web';
import { Money, NoFundsError, UnlistedError, type Order } from './api.ts';
class Overdrawn extends NoFundsError { pin = 'hunter2'; }
export class Service {
  calls: string[] = [];
  async echo(order: Order) { return order; }
  async describe(...args: any[]) { return args.map((each) => each?.text ?? each?.constructor.name ?? String(each)).join(); }
  async getOrder(id: number) { return id ? { id, pin: 'hunter2' } : undefined; }
  async forget() { return 'hunter2'; }
  async start() { this.calls.push('start'); }
  async stop() { this.calls.push('stop'); }
  async isRunning() { return false; }
  async fail(how: string) {
    if (how === 'declared') throw new Overdrawn(new Money(5n, 'EUR'));
    if (how === 'unlisted') throw new UnlistedError('Not now');
    if (how === 'status') throw new ResponseStatusError(404, 'No such order');
    if (how === 'nan') return NaN;
    throw new Error('hunter2');
  }
  async wipe() {}
}
export class Watcher {
  seen: string[] = [];
  doFilter(request: any, _response: any, chain: any) { this.seen.push('filter ' + request.path); return chain.doFilter(); }
  preHandle(_request: any, _response: any, handler: any) { this.seen.push('interceptor ' + handler.methodName); }
  advise() { this.seen.push('advice'); }
  tell(error: Error) { return error.message; }
}`;

const SHOP = `
import { Money, NoFundsError, type Orders } from './api.ts';
export class Shop {
  classes = { Money, NoFundsError };
  constructor(readonly orders: Orders) {}
  async run() { console.log(await this.orders.describe(new Date(), 1n)); }
}`;

const SOURCES = { 'api.ts': API, 'service.ts': SERVICE, 'shop.ts': SHOP };
const SERVER = beans(`
<mvc:server port="0" host="127.0.0.1"/><mvc:csrf/>
<mvc:cors><mvc:mapping path="/**" allowed-origins="*"/></mvc:cors>
<bean id="service" class="./service.ts#Service"/>
<bean id="watcher" class="./service.ts#Watcher"/>
<mvc:interceptors><ref bean="watcher"/></mvc:interceptors>
<mvc:exception-handler ref="watcher" handler="tell"/>
<aop:config><aop:aspect ref="watcher"><aop:before pointcut="execution(* forget(..))" method="advise"/></aop:aspect></aop:config>
<http:exporter ref="service" interface="./api.ts#Orders" path="\${at:/remote}" token="\${token}"
               errors="./api.ts#NoFundsError, ./api.ts#UnlistedError"/>`);
const CALLER = beans(`
<http:proxy interface="./api.ts#Orders" url="\${url}/remote" token="\${token}" errors="./api.ts#NoFundsError"/>
<bean id="shop" class="./shop.ts#Shop" autowire="constructor"/>`);
const YAML_SERVER = `
beans: { service: { class: ./service.ts#Service } }
mvc: { server: { port: 0, host: 127.0.0.1 } }
http:
  exporter: { ref: service, interface: ./api.ts#Orders, path: remote/, token: '\${token}', errors: ./api.ts#NoFundsError }`;
const YAML_CALLER = `
beans: { shop: { class: ./shop.ts#Shop, autowire: constructor } }
http:
  client: { id: api, base-url: '\${url}' }
  proxy: { interface: ./api.ts#Orders, client: api, url: /remote/, token: '\${token}', timeout: 20s, errors: ./api.ts#NoFundsError }`;

async function connect({ yaml = false, compiled = false } = {}) {
  const document = (inXml, inYaml) => (yaml ? { 'beans.yaml': inYaml } : { 'beans.xml': inXml });
  const server = await serve(
    { ...SOURCES, ...document(SERVER, YAML_SERVER) },
    { compiled, properties: { token: 't0ken' } },
  );
  const properties = { token: 't0ken', url: server.url };
  const caller = await serve({ ...SOURCES, ...document(CALLER, YAML_CALLER) }, { compiled, properties });
  const post = (method, body, headers) =>
    server.fetch(`/remote/${method}`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json', authorization: 'Bearer t0ken', ...headers },
    });
  const { orders, classes } = caller.context.getBean('shop');
  return { server, caller, post, orders, ...classes };
}

test.each([{}, { yaml: true }, { compiled: true }])(
  'values and errors keep their types: %j',
  async (options) => {
    const { orders, Money, NoFundsError } = await connect(options);
    const order = {
      id: 1,
      total: new Money(2n ** 70n, 'EUR'),
      notes: new Map([['a', new Date(5)]]),
      payments: [
        { kind: 'cash', at: new Date(7) },
        { kind: 'card', digits: new Set([1, 2]) },
      ],
      gift: undefined,
      pair: [1n, /a\/b/i],
      parent: null,
    };
    const echoed = await orders.echo({ ...order, link: new URL('https://example.com/a'), parent: order });
    expect(echoed).toEqual({ ...order, link: new URL('https://example.com/a'), parent: order });
    expect(echoed.total).toBeInstanceOf(Money);
    expect(await orders.describe(new Date())).toBe('Date');
    expect(
      await orders.describe(new Date(), null, undefined, new Money(1n, 'USD'), new Money(2n, 'EUR')),
    ).toBe('Date,null,undefined,1 USD,2 EUR');
    expect(await orders.getOrder(0)).toBeUndefined();

    const error = await failureOf(orders.fail('declared'));
    expect(error).toBeInstanceOf(NoFundsError);
    expect([error.name, error.message, error.lacking.text, error.pin]).toEqual([
      'NoFundsError',
      'No funds',
      '5 EUR',
      undefined,
    ]);
  },
);

test('nothing crosses that the interface does not declare', async () => {
  const { server, orders, post } = await connect();
  for (const [method, body] of [
    ['getOrder', '[1]'],
    ['forget', '[]'],
    ['fail', '["other"]'],
    ['fail', '["declared"]'],
  ])
    expect(await (await post(method, `{"args":${body}}`)).text()).not.toContain('hunter2');
  expect(server.errors).toHaveLength(1);
  expect((await failureOf(orders.fail('other'))).problem).toEqual({
    type: 'about:blank',
    title: 'Internal Server Error',
    status: 500,
  });
  expect((await failureOf(orders.fail('nan'))).status).toBe(500);
  expect((await failureOf(orders.fail('status'))).problem).toMatchObject({
    status: 404,
    detail: 'No such order',
  });
  expect((await failureOf(orders.fail('unlisted'))).problem).toMatchObject({
    status: 422,
    detail: 'Not now',
  });
});

test('only the methods of the interface are routes, and only for those with the token', async () => {
  const { post } = await connect({ yaml: true });
  const statusOf = async (...args) => (await post(...args)).status;
  for (const method of ['wipe', 'constructor', 'toString', '__proto__', 'calls'])
    expect(await statusOf(method, '{"args":[]}')).toBe(404);
  for (const authorization of ['', 'Bearer', 'Bearer other', 't0ken'])
    expect(await statusOf('forget', '{"args":[]}', { authorization })).toBe(401);
  expect(await statusOf('forget', '{"args":[]}', { 'content-type': 'text/plain' })).toBe(415);
  for (const body of ['', '{', '[]', 'null', '{"args":[]}', '{"args":[null]}', '{"args":[1,2]}'])
    expect([body, await statusOf('getOrder', body)]).toEqual([body, 400]);
  expect((await (await post('getOrder', '{"args":["x"]}')).json()).detail).toBe(
    "The argument 'id' of Orders.getOrder() must be a number.",
  );
});

test('calls pass filters, interceptors and advice, and none comes from a web page', async () => {
  const { server, orders, post } = await connect();
  expect(await orders.forget()).toBeUndefined();
  expect(server.context.getBean('watcher').seen).toEqual([
    'filter /remote/forget',
    'interceptor forget',
    'advice',
  ]);
  expect((await post('forget', '{"args":[]}', { origin: 'https://example.com' })).status).toBe(403);
});

test('a proxy is no thenable and has no roles', async () => {
  const { server, caller, orders } = await connect();
  expect(await orders).toBe(await caller.context.getBeanAsync('orders'));
  await caller.context.start();
  await caller.context.close();
  expect(server.context.getBean('watcher').seen).toEqual([]);
});

test('a proxy refuses what cannot be sent, and an answer of anything else', async () => {
  const { url, requests } = await listen((_, response) => json(response, {}));
  const { context } = await serve({ ...SOURCES, 'beans.xml': CALLER }, { properties: { url, token: 't' } });
  const orders = context.getBean('orders');
  const loop = { id: 1 };
  loop.parent = loop;
  await expect(orders.echo(loop)).rejects.toThrow('holds itself');
  await expect(orders.describe(new Date(NaN))).rejects.toThrow("The argument 'a' of Orders.describe()");
  expect(requests).toEqual([]);
  await expect(orders.forget()).rejects.toThrow("is not an exporter's");
});

test('in a test context, a proxy calls through the mock of its client', async () => {
  const { url } = await listen();
  const folder = webProject({ ...SOURCES, 'beans.yaml': YAML_CALLER });
  const context = await testContext(join(folder, 'beans.yaml'), { properties: { url, token: 't' } });
  const server = mockServer(context.getBean('api'));
  server
    .expect('POST', '/remote/getOrder', { body: { args: [1] } })
    .andRespond({ returned: true, result: { id: 1 } });
  expect(await context.getBean('shop').orders.getOrder(1)).toEqual({ id: 1 });
  await closeTestContexts();
});

test('a JavaScript class serves as the interface', async () => {
  const files = {
    'sums.js': `export class Sums {
      base = 1;
      async add(a, b = 0) { return this.base + a + b; }
      /** @param {Date} date */
      async year(date) { return date.getUTCFullYear(); }
      async _reset() {}
    }`,
  };
  const exporter = `<mvc:server port="0" host="127.0.0.1"/><bean id="sums" class="./sums.js#Sums"/>
    <http:exporter ref="sums" interface="./sums.js#Sums" path="/"/>`;
  const { url } = await serve({ ...files, 'beans.xml': beans(exporter) });
  const proxy = beans(`<http:proxy interface="./sums.js#Sums" url="${url}"/>`);
  const sums = (await serve({ ...files, 'beans.xml': proxy })).context.getBean('sums');
  expect(Object.keys(sums)).toEqual(['add', 'year']);
  expect([await sums.add(2), await sums.year(new Date(0))]).toEqual([3, 1970]);
});

test('an empty token stops the start', async () => {
  await expect(
    serve({ ...SOURCES, 'beans.yaml': YAML_SERVER }, { properties: { token: '' } }),
  ).rejects.toThrow('The token is empty');
});

test('two processes talk, and the tools show both ends', async () => {
  const caller = CALLER.replace('autowire=', 'run-method="run" autowire=');
  const folder = webProject({ ...SOURCES, 'server.xml': SERVER, 'caller.xml': caller });
  const server = start(folder, [IOC, 'run', 'server.xml'], { TOKEN: 't0ken' });
  await server.printed('http://');
  const env = { TOKEN: 't0ken', URL: /http:\/\/[\d.:]+/.exec(server.output.stderr)[0] };
  expect(await ioc(folder, ['run', 'caller.xml'], env)).toMatchObject({ status: 0, stdout: 'Date,BigInt\n' });
  server.child.kill();
  await server.ended;

  expect((await ioc(folder, ['routes', 'server.xml'], env)).stdout).toMatch(
    /POST +\/remote\/echo +ordersExporter\.echo/,
  );
  await ioc(folder, ['types', 'caller.xml', '--out', 'beans.d.ts'], env);
  expect(readFileSync(join(folder, 'beans.d.ts'), 'utf8')).toMatch(
    /orders: import\(.\.\/api\.[jt]s.\)\.Orders/,
  );
}, 60_000);

test('check reports what cannot be called or cannot travel', async () => {
  const folder = webProject({
    'bad.ts': `import type { Readable } from 'node:stream';
export class Stamp { readonly id: string = String(Math.random()); }
export class Safe { #pin: string; constructor(pin: string) { this.#pin = pin; } }
export interface Bad {
  name: string;
  count(): number;
  then(): Promise<void>;
  twice(a: string): Promise<void>;
  twice(a: number): Promise<void>;
  listen(callback: () => void): Promise<void>;
  upload(file: { parts: { bytes: Uint8Array }[] }): Promise<void>;
  read(): Promise<Readable>;
  buffer(bytes: Buffer, signal?: AbortSignal): Promise<AsyncIterable<string>>;
  when(at: Date | string): Promise<Stamp>;
  open(safe: Safe, thing: { run(): void }): Promise<void>;
}
export interface Good { ping(a: unknown, b: object, c: Record<string, 1 | 'a'>): Promise<void> }
export class Empty {}`,
    'beans.xml': beans(`<bean id="empty" class="./bad.ts#Empty"/>
<http:proxy id="bad" interface="./bad.ts#Bad" url="\${url:/}" errors="./bad.ts#Stamp"/>
<http:proxy id="lost" interface="./bad.ts#Lost" url="nowhere"/>
<http:exporter ref="empty" interface="./bad.ts#Good" path="/a" token=""/>
<http:exporter ref="emtpy" interface="./bad.ts#Good" path="/a"/>`),
  });
  const { stdout } = await ioc(folder, ['check']);
  expect(stdout.match(/^\S+ error .*/gm)).toMatchInlineSnapshot(`
   [
     "beans.xml:3:62 error invalid-remoting: Stamp is no error class",
     "beans.xml:4:23 error invalid-remoting: './bad.ts#Lost' is no interface that source shows",
     "beans.xml:4:49 error invalid-value: The URL of the server is not valid",
     "beans.xml:5:16 error invalid-remoting: bean 'empty' is exported as Good, but Empty lacks ping()",
     "beans.xml:5:64 error invalid-value: The token is empty, or has a space or what is not ASCII",
     "beans.xml:6:16 error unknown-bean: bean 'goodExporter2' refers to 'emtpy', which is not defined",
     "beans.xml:6:54 error ambiguous-route: the route POST /a/ping (goodExporter2.ping) takes the same requests as POST /a/ping (goodExporter.ping)",
     "bad.ts:5:3 error invalid-remoting: Bad.name is no method, so it cannot be called",
     "bad.ts:6:3 error invalid-remoting: Bad.count() is not async, and a remote call must be awaited",
     "bad.ts:7:3 error invalid-remoting: Bad.then() has a name that a remote method cannot have",
     "bad.ts:8:3 error invalid-remoting: Bad.twice() does not have exactly one signature",
     "bad.ts:10:3 error invalid-remoting: the parameter 'callback' of Bad.listen() has the type () => void, which cannot travel as JSON",
     "bad.ts:11:3 error invalid-remoting: the parameter 'file' of Bad.upload() has in parts.bytes the type Uint8Array, which cannot travel as JSON",
     "bad.ts:12:3 error invalid-remoting: the result of Bad.read() has the type Readable, which cannot travel as JSON",
     "bad.ts:13:3 error invalid-remoting: the parameter 'bytes' of Bad.buffer() has the type Buffer, which cannot travel as JSON",
     "bad.ts:13:3 error invalid-remoting: the parameter 'signal' of Bad.buffer() has the type AbortSignal, which cannot travel as JSON",
     "bad.ts:13:3 error invalid-remoting: the result of Bad.buffer() has the type AsyncIterable<string>, which cannot travel as JSON",
     "bad.ts:14:3 error invalid-remoting: the parameter 'at' of Bad.when() has the type Date | string, whose members look alike in JSON",
     "bad.ts:14:3 error invalid-remoting: the result of Bad.when() has the type Stamp, whose 'id' would be lost on the way",
     "bad.ts:15:3 error invalid-remoting: the parameter 'safe' of Bad.open() has the type Safe, whose 'pin' would be lost on the way",
     "bad.ts:15:3 error invalid-remoting: the parameter 'thing' of Bad.open() has in run the type () => void, which cannot travel as JSON",
   ]
  `);
});

test.each([
  ['', true],
  ['<mvc:server port="0" host="127.0.0.1"/>', false],
  ['<mvc:annotation-driven/>', true],
])('check warns of an exporter that nothing serves (%s)', async (web, warns) => {
  const exporter = `${web}<bean id="service" class="./service.ts#Service"/>
    <http:exporter ref="service" interface="./api.ts#Orders" path="/remote"/>`;
  const { status, stdout } = await ioc(webProject({ ...SOURCES, 'beans.xml': beans(exporter) }), ['check']);
  expect([status, stdout.includes('Orders is exported, but no server listens')]).toEqual([0, warns]);
});
