import { once } from 'node:events';
import { connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { events } from '../support/context.js';
import { mvc, serve } from './support.js';

const LARGE = 24 * 1024 * 1024;
const ROUTES = 'wait quick large endless unchanged ignored sip count bare own native'.split(' ');
const FILES = {
  'app.ts': `
    import { once } from 'node:events';
    import { Readable } from 'node:stream';
    import { ResponseEntity, type WebRequest, type WebResponse } from 'beanwire/web';
    const endless = () => new Readable({ read() { this.push('x'.repeat(1000)); }, destroy(error, done) { log('destroyed'); done(error); } });
    export class Later { register(fastify) { fastify.addHook('onSend', async (request) => { if (request.url === '/native') { log('sending'); await new Promise(setImmediate); } }); } }
    export class Pages {
      async wait(request: WebRequest, signal: AbortSignal) { request.onEnd(() => log('ended')); log('waiting'); await once(signal, 'abort'); }
      quick(request: WebRequest) { request.onEnd(() => log('ended')); log('quick'); return endless(); }
      large() { log('large'); return Buffer.alloc(${LARGE}); }
      endless(status: number, response: WebResponse) { response.send(status, endless()); }
      unchanged() { return ResponseEntity.ok(endless()).eTag('v1'); }
      ignored(request: WebRequest) { request.checkNotModified('v1'); return endless(); }
      async sip(body: Readable) { await once(body, 'readable'); return 'enough'; }
      async count(body: Readable, request: WebRequest) { request.onEnd(() => log('ended')); log('counting'); return Buffer.concat(await body.toArray()).length; }
      bare(response: WebResponse) { response.send(202, null); }
      own(response: WebResponse, fail = false) {
        const { raw } = response.fastify;
        raw.writeHead(200).write('a');
        if (fail) throw new Error('broken');
        setImmediate(() => raw.end('b'));
      }
      native(response: WebResponse) { return response.fastify.send('native'); }
    }`,
  'beans.xml': mvc(`<mvc:server port="0" quiet="true" shutdown-timeout="1h"/>
    <bean id="later" class="./app.ts#Later"/><mvc:plugin ref="later"/><bean id="pages" class="./app.ts#Pages"/>
    ${ROUTES.map((name) => `<mvc:route path="/${name}" ref="pages" handler="${name}"/>`).join('')}`),
};

const head = (line, ...headers) => [`${line} HTTP/1.1`, 'Host: localhost', ...headers, '', ''].join('\r\n');
async function open({ url }, text = '') {
  const socket = connect(new URL(url).port, '127.0.0.1').on('error', () => {});
  await once(socket, 'connect');
  socket.write(text);
  return socket;
}
async function logged(event, times = 1) {
  while (events.filter((each) => each === event).length < times) await delay(5);
}

describe('a client that hangs up', () => {
  test('ends the requests that it had pipelined too', async () => {
    const app = await serve(FILES);
    const socket = await open(app, head('GET /wait') + head('GET /wait') + head('GET /quick'));
    await logged('quick');
    socket.destroy();
    await logged('ended', 3);
    await logged('destroyed');
    await app.context.close();
    expect(app.errors).toEqual([]);
  });

  test('in the middle of a streamed body is no failure of the handler', async () => {
    const app = await serve(FILES);
    const socket = await open(app, `${head('POST /count', 'Content-Length: 9')}abc`);
    await logged('counting');
    socket.destroy();
    await logged('ended');
    expect(app.errors).toEqual([]);
  });
});

describe('a shutdown', () => {
  test('does not wait for connections without a request', async () => {
    const app = await serve(FILES);
    const sockets = [await open(app), await open(app, 'GET /bare HT'), await open(app, head('GET /bare'))];
    await once(sockets[2], 'data');
    sockets[2].write('GET /ba');
    const closed = Promise.all(sockets.map((each) => new Promise((done) => each.resume().on('close', done))));
    await app.context.close();
    expect(await closed).toHaveLength(3);
  });

  test('lets a slow client have all of a large response', async () => {
    const app = await serve(FILES);
    const socket = await open(app, head('GET /large'));
    await once(socket, 'readable');
    const closing = app.context.close();
    while (await app.fetch('/bare').catch(() => false));
    expect(Buffer.concat(await socket.toArray()).length).toBeGreaterThan(LARGE);
    await closing;
  });
});

describe('a stream that is not sent is destroyed', () => {
  test.each([
    ['/endless?status=204', {}, 204],
    ['/endless?status=304', {}, 304],
    ['/unchanged', { 'if-none-match': '"v1"' }, 304],
    ['/unchanged', { 'if-match': '"v0"' }, 412],
    ['/ignored', { 'if-none-match': '"v1"' }, 304],
  ])('%s %j', async (path, headers, status) => {
    const response = await (await serve(FILES)).fetch(path, { headers });
    await logged('destroyed');
    expect([response.status, await response.text()]).toEqual([status, '']);
  });
});

test('a connection whose body was read in part is not kept', async () => {
  const socket = await open(await serve(FILES), `${head('POST /sip', 'Content-Length: 900000')}abc`);
  expect(String(await once(socket, 'data'))).toMatch(/connection: close/i);
  socket.destroy();
});

test('a stream has the body even if that was read as a form', async () => {
  const { fetch } = await serve(FILES);
  const count = (body) => fetch('/count', { method: 'POST', body });
  expect(await (await count(new URLSearchParams('a=123'))).json()).toBe(5);
  const upload = new FormData();
  upload.set('a', '1');
  expect((await count(upload)).status).toBe(415);
});

test('a handler may send null, or answer through Fastify or Node', async () => {
  const { fetch, errors } = await serve(FILES);
  expect((await fetch('/bare')).status).toBe(202);
  expect(await (await fetch('/own')).text()).toBe('ab');
  expect(await (await fetch('/native')).text()).toBe('native');
  expect([events, errors]).toEqual([['sending'], []]);
  await expect(fetch('/own?fail=true').then((response) => response.text())).rejects.toThrow(/./);
  expect(errors).toHaveLength(1);
});

test('in HTTP/2 a body needs no length, and an idle session holds up no shutdown', async () => {
  const { url, context } = await serve({
    'app.js': 'export class Pages { echo(body) { return body; } }',
    'beans.xml':
      mvc(`<mvc:server port="0" quiet="true" shutdown-timeout="1h"><property name="http2" value="true" type="boolean"/></mvc:server>
      <bean id="pages" class="./app.js#Pages"/><mvc:route path="/" ref="pages" handler="echo"/>`),
  });
  const client = connectHttp2(url).on('error', () => {});
  const stream = client.request({ ':method': 'POST', ':path': '/', 'content-type': 'application/json' });
  expect(String(Buffer.concat(await stream.end('{"a":2}').toArray()))).toBe('{"a":2}');
  await context.close();
  client.destroy();
});
