import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { serve } from '../web/support.js';
import { document, open, until } from './support.js';

const APP = `
import { setTimeout as delay } from 'node:timers/promises';
export class Echo {
  log = [];
  gate;
  async afterConnectionEstablished(session) {
    await delay(5);
    this.session = session;
    this.log.push('open');
  }
  async handleTextMessage(session, text) {
    if (text === 'throw') throw new Error('disk full');
    if (text === 'leave') return session.close(4000, 'é'.repeat(100));
    if (text === 'wait') await new Promise((resolve) => (this.gate = resolve));
    if (text === '0') await delay(20);
    this.log.push(text);
    session.sendMessage(text);
  }
  handleTransportError() { this.log.push('error'); }
  afterConnectionClosed(session, { code }) { this.log.push(code); }
  destroy() { this.log.push('destroyed'); }
  post(request) { return request.readBody().then(String); }
}
export class Guard {
  beforeHandshake(request, response, handshake) {
    if (request.cookies.who === 'nobody') return false;
    if (request.cookies.who === 'stranger') return response.send(401);
    if (request.cookies.who === 'broken') throw new Error('disk full');
    handshake.user = { name: request.cookies.who };
    request.getSession().setAttribute('colour', 'red');
  }
}
export class Gate {
  async doFilter(request, response, chain) {
    if (request.query.has('before')) return response.send(401);
    await chain.doFilter();
    response.setHeader('x-gate', 'passed');
    if (request.query.has('after')) response.send(402);
  }
}
export class Porter {
  preHandle(request, response) {
    if (request.query.has('porter')) response.send(418);
    if (request.query.has('thrown')) throw new RangeError('no');
  }
  refuse() { return 'no'; }
}
export class Hook {
  register(fastify) {
    fastify.addHook('onRequest', async (request, reply) => { if ('hook' in request.query) return reply.code(429).send(); });
  }
}
export class Tally {
  count = 0;
  constructor(echo) { this.echo = echo; }
  add() { return ++this.count; }
  async destroy() { await delay(5); this.echo.log.push('tally ' + this.count); }
}
export class Counter {
  constructor(tally) { this.tally = tally; }
  handleMessage(session) { session.sendMessage(String(this.tally.add())); }
}`;

async function echo({ attributes = '', children = '', others = '' } = {}, options) {
  const beans = document(
    '<bean id="echo" class="./app.js#Echo" destroy-method="destroy"/>',
    `<websocket:handlers ${attributes}>
      <websocket:mapping path="/echo, /rooms/{room:\\w{1,9}}" handler="echo" sub-protocols="b,a"/>${children}
    </websocket:handlers>`,
    others,
  );
  const app = await serve({ 'beans.xml': beans, 'app.js': APP }, options);
  return { ...app, ws: `${app.url}/echo`, bean: app.context.getBean('echo') };
}

const transport = (attributes) => ({ children: `<websocket:transport ${attributes}/>` });

describe('a handler', () => {
  test.each([false, true])('gets the messages of a session in order (compiled: %s)', async (compiled) => {
    const { url, bean } = await echo({}, { compiled });
    const client = await open(`${url}/rooms/lobby?x=1`, { protocols: ['a', 'b'] });
    const texts = Array.from({ length: 500 }, (_, index) => String(index));
    texts.forEach(client.send);
    client.socket.close(1000);
    await until(() => bean.log.includes(1000));
    expect(bean.log).toEqual(['open', ...texts, 1000]);
    expect(bean.session).toMatchObject({ protocol: 'b', pathVariables: { room: 'lobby' }, isOpen: false });
    expect(bean.session.query.get('x')).toBe('1');
  });

  test.each([
    ['throw', 1011, ['socket-failed']],
    ['leave', 4000, []],
    [Buffer.of(1), 1003, []],
  ])('closes after %p with %d, and hears no more', async (message, code, codes) => {
    const { ws, bean, errors } = await echo();
    const client = await open(ws);
    [message, 'more'].forEach(client.send);
    expect(await client.closed).toBe(code);
    await until(() => bean.log.length > 1);
    expect(bean.log).toEqual(['open', code]);
    expect(errors.map((error) => error.code)).toEqual(codes);
  });

  test('has beans of the websocket scope, which end with their session', async () => {
    const { url, bean } = await echo({
      children: '<websocket:mapping path="/count" handler="counter"/>',
      others: `<bean id="counter" class="./app.js#Counter"><constructor-arg ref="tally"/></bean>
        <bean id="tally" class="./app.js#Tally" scope="websocket" destroy-method="destroy">
          <constructor-arg ref="echo"/><aop:scoped-proxy/>
        </bean>`,
    });
    const [a, b] = [await open(`${url}/count`), await open(`${url}/count`)];
    for (const client of [a, b, a]) client.send('');
    expect([await a.next(), await a.next(), await b.next()]).toEqual(['1', '2', '1']);
    a.socket.terminate();
    await until(() => bean.log.length > 0);
    expect(bean.log).toEqual(['tally 2']);
  });

  test('is awaited at shutdown, after its client is told 1001', async () => {
    const { ws, bean, context } = await echo();
    const client = await open(ws);
    client.send('wait');
    await until(() => bean.gate);
    const closing = context.close();
    expect(await client.closed).toBe(1001);
    bean.gate();
    await closing;
    expect(bean.log).toEqual(['open', 'wait', 1001, 'destroyed']);
  });

  test('serves again after a stop and a start', async () => {
    const { context } = await echo();
    await context.stop();
    await context.start();
    const client = await open(`${context.getBean('webServer').url}/echo`);
    client.send('again');
    expect(await client.next()).toBe('again');
  });
});

describe('limits', () => {
  test('close a session whose message is too large', async () => {
    const { ws, bean } = await echo(transport('message-size="1KB"'));
    const client = await open(ws);
    client.send('x'.repeat(1024));
    await client.next();
    client.send('x'.repeat(1025));
    expect(await client.closed).toBe(1009);
    await until(() => bean.log.length === 4);
    expect(bean.log.slice(2)).toEqual(['error', 1009]);
  });

  test('cut a client that does not read', async () => {
    const { ws, bean } = await echo(transport('send-buffer-size="64KB"'));
    (await open(ws)).socket.pause();
    await until(() => bean.session);
    let sent = 0;
    while (sent < 2000 && bean.session.sendMessage(Buffer.alloc(65_536))) sent++;
    await until(() => bean.log.includes(4500));
    expect(sent).toBeLessThan(2000);
  });

  test('keep one pong at most for a client that does not read', async () => {
    const { ws, bean } = await echo(transport('send-buffer-size="1GB"'));
    const { socket, send } = await open(ws);
    const pongs = [];
    socket.on('pong', (data) => pongs.push(String(data))).pause();
    await until(() => bean.session);
    bean.session.sendMessage(Buffer.alloc(32 * 1024 * 1024));
    for (let count = 1; count <= 100; count++) socket.ping(String(count));
    send('pinged');
    await until(() => bean.log.includes('pinged'));
    socket.resume();
    await until(() => pongs.includes('100'));
    expect(pongs).toEqual(['1', '100']);
  });

  test('give a handler bytes that hold on to nothing else', async () => {
    const { ws, bean } = await echo();
    bean.handleBinaryMessage = (session, bytes) => session.sendMessage(String(bytes.buffer.byteLength));
    const client = await open(ws);
    client.send(Buffer.of(1, 2));
    expect(await client.next()).toBe('2');
  });

  test('close a session whose message has too many fragments', async () => {
    const { ws, bean } = await echo();
    const { socket, closed } = await open(ws);
    for (let count = 0; count < 2000; count++) socket.send('x', { fin: false });
    expect(await closed).toBe(1008);
    await until(() => bean.log.includes(1008));
  });

  test('cut a client that answers no ping', async () => {
    const { ws, bean } = await echo(transport('ping-interval="20ms"'));
    expect(await (await open(ws, { autoPong: false })).closed).toBe(1006);
    await until(() => bean.log.includes(4500));
  });
});

describe('a handshake', () => {
  test('is admitted from the same origin, and from those that are listed', async () => {
    const { url, ws } = await echo({
      attributes: 'allowed-origins="https://a.example" allowed-origin-patterns="https://*.b.example"',
    });
    for (const origin of [url, 'https://a.example', 'https://x.b.example']) await open(ws, { origin });
    for (const origin of ['null', 'http://a.example', 'https://xb.example', 'http://127.0.0.1:1'])
      await expect(open(ws, { origin })).rejects.toThrow('403');
    await expect(open((await echo()).ws, { origin: 'https://a.example' })).rejects.toThrow('403');
  });

  test('is admitted from the same origin behind a proxy that calls its protocol wss', async () => {
    const beans = document(
      '<bean id="echo" class="./app.js#Echo"/>',
      '<websocket:handlers><websocket:mapping path="/echo" handler="echo"/></websocket:handlers>',
    ).replace('<mvc:server', '<mvc:server trust-proxy="127.0.0.1"');
    const { url } = await serve({ 'beans.xml': beans, 'app.js': APP });
    const headers = { 'x-forwarded-proto': 'wss', 'x-forwarded-host': 'a.example' };
    await open(`${url}/echo`, { origin: 'https://a.example', headers });
    await expect(open(`${url}/echo`, { origin: 'http://a.example', headers })).rejects.toThrow('403');
  });

  test.each([
    'beanwire/websocket#HttpSessionHandshakeInterceptor',
    'org.springframework.web.socket.server.support.HttpSessionHandshakeInterceptor',
  ])('passes its interceptors, which see cookies and the HTTP session (%s)', async (copier) => {
    const { ws, bean, errors } = await echo({
      children: `<websocket:handshake-interceptors>
        <bean class="./app.js#Guard"/><bean class="${copier}"/>
      </websocket:handshake-interceptors>`,
    });
    const as = (who) => open(ws, { headers: { cookie: `who=${who}` } });
    await expect(as('nobody')).rejects.toThrow('403');
    await expect(as('stranger')).rejects.toThrow('401');
    await expect(as('broken')).rejects.toThrow('500');
    expect((await as('ann')).headers['set-cookie']).toHaveLength(1);
    await until(() => bean.session);
    expect([bean.session.user, [...bean.session.attributes]]).toEqual([{ name: 'ann' }, [['colour', 'red']]]);
    expect(errors.map(({ code }) => code)).toEqual(['request-failed']);
  });

  test('passes all that guards its path', async () => {
    const { url, ws, bean } = await echo({
      others: `<bean id="gate" class="./app.js#Gate"/><mvc:filter ref="gate" path="/echo"/>
        <bean id="hook" class="./app.js#Hook"/><mvc:plugin ref="hook"/>
        <bean id="porter" class="./app.js#Porter"/><mvc:interceptors><ref bean="porter"/></mvc:interceptors>
        <mvc:exception-handler ref="porter" handler="refuse" error="RangeError" status="451"/>`,
    });
    for (const [query, status] of Object.entries({
      before: '401',
      after: '402',
      porter: '418',
      thrown: '451',
      hook: '429',
    }))
      await expect(open(`${ws}?${query}`)).rejects.toThrow(status);
    await expect(open(`${url}/ech%6f;x?before`)).rejects.toThrow('401');
    await expect(open(`${url}/other`)).rejects.toThrow('404');
    expect(bean.log).toEqual([]);
    expect((await open(ws)).headers['x-gate']).toBe('passed');
  });

  test('that is malformed or pipelined does no harm', async () => {
    const { ws, context, errors } = await echo();
    const upgrade = 'GET /echo HTTP/1.1\r\nHost: x\r\nConnection: upgrade\r\nUpgrade: websocket\r\n\r\n';
    const exchange = (bytes) => {
      const socket = connect(context.getBean('webServer').port, '127.0.0.1');
      socket.write(bytes);
      return text(socket).catch(() => '');
    };
    expect(await exchange(upgrade)).toMatch(/^HTTP\/1.1 400/);
    await exchange(`GET /none HTTP/1.1\r\nHost: x\r\n\r\n${upgrade}`);
    await open(ws);
    expect(errors).toEqual([]);
  });

  test('with more headers than Node keeps is refused, so that its body is never read as a request', async () => {
    const { context } = await echo({ others: '<mvc:route path="/post" ref="echo" handler="post"/>' });
    const body = 'GET /hidden HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n';
    const head = `POST /post HTTP/1.1\r\nHost: x\r\nConnection: upgrade\r\nUpgrade: h2c\r\n${'a:b\r\n'.repeat(2100)}`;
    const socket = connect(context.getBean('webServer').port, '127.0.0.1');
    socket.write(`${head}Content-Length: ${body.length}\r\n\r\n${body}`);
    expect((await text(socket)).match(/HTTP\/1.1 \d+/g)).toEqual(['HTTP/1.1 431']);
  });

  test('for another protocol is served as a plain request, body and all', async () => {
    const { url } = await echo({ others: '<mvc:route path="/post" ref="echo" handler="post"/>' });
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    const headers = { connection: 'Upgrade', upgrade: 'h2c' };
    for (let size = 1; size < 600_000; size *= 3) {
      const body = 'x'.repeat(size);
      const [response] = await once(
        request(`${url}/post`, { method: 'POST', headers, agent }).end(body),
        'response',
      );
      expect(await text(response)).toBe(body);
    }
    agent.destroy();
  });
});
