import { once } from 'node:events';
import { Readable } from 'node:stream';
import { HttpClient, HttpTimeoutError } from 'beanwire/http';
import fc from 'fast-check';
import { collect, failureOf, json, listen } from './support.js';

const EVENTS = { 'content-type': 'text/event-stream' };

test('events are read as a browser reads them, however the bytes are cut', async () => {
  const bytes = Buffer.from(
    '\ufeff: hi\r\nid: 1\r\ndata: é\r\ndata:  b\r\n\r\nevent: visit\rretry: 5\rdata\r\revent: none\n\ndata:x:y\n\ndata: cut\n',
  );
  const { url } = await listen();
  await fc.assert(
    fc.asyncProperty(fc.uniqueArray(fc.nat(bytes.length)), async (places) => {
      const cuts = [0, ...places.sort((a, b) => a - b)];
      const chunks = cuts.map((cut, index) => bytes.subarray(cut, cuts[index + 1]));
      const intercept = () => new Response(ReadableStream.from(chunks), { headers: EVENTS });
      expect(await collect(new HttpClient({ interceptors: [{ intercept }] }).events(url))).toEqual([
        { event: 'message', data: 'é\n b', id: '1' },
        { event: 'visit', data: '', id: '1', retry: 5 },
        { event: 'message', data: 'x:y', id: '1', retry: 5 },
      ]);
    }),
    { seed: 1 },
  );
});

test.each(['stream', 'jsonLines', 'events'])('leaving %s early frees the connection', async (method) => {
  const { url, requests } = await listen((_, response) =>
    response.writeHead(200, EVENTS).write(method === 'events' ? 'data: 1\n\n' : '1\n'),
  );
  const seen = [];
  for await (const item of new HttpClient()[method](url)) if (seen.push(item)) break;
  expect(seen).toHaveLength(1);
  await requests[0].closed;
});

test('lines of JSON come one by one, each within the limit', async () => {
  const { url, requests } = await listen((_, response, { body }) => response.end(body));
  const lines = (body) => collect(new HttpClient({ maxResponseSize: 8 }).jsonLines(url, { body }));
  expect(await lines('{"a":1}\r\n\r\n{"a":2}\n3')).toEqual([{ a: 1 }, { a: 2 }, 3]);
  expect(requests[0].method).toBe('POST');
  await expect(lines('1\n{\n')).rejects.toThrow('not JSON in line 2');
  await expect(lines('123456789')).rejects.toThrow('a line of more than 8 bytes');
});

test('a stream fails by its status, its type, its silence or its signal', async () => {
  const { url } = await listen((request, response) =>
    request.url === '/'
      ? response.writeHead(200, EVENTS).write('data: 1\n\n')
      : json(response, {}, +request.url.slice(1)),
  );
  const client = new HttpClient({ baseUrl: url });
  expect((await failureOf(collect(client.stream('/404')))).status).toBe(404);
  await expect(collect(client.events('/200'))).rejects.toThrow(
    'application/json instead of text/event-stream',
  );
  expect(await failureOf(collect(client.events('/', { idleTimeout: 50 })))).toBeInstanceOf(HttpTimeoutError);

  const controller = new AbortController();
  const events = client.events('/', { signal: controller.signal });
  await events.next();
  controller.abort('enough');
  expect(await failureOf(events.next())).toBe('enough');
});

test('an upload goes out as it is made', async () => {
  const arrival = new EventTarget();
  const { url } = await listen(
    (request, response) => {
      let text = '';
      request.on('data', (chunk) => ((text += chunk), arrival.dispatchEvent(new Event('data'))));
      request.on('end', () => json(response, text));
    },
    { buffers: false },
  );
  async function* items() {
    const arrived = once(arrival, 'data');
    yield { a: 1 };
    await arrived;
    yield { a: 2 };
  }
  const send = (body, type) => new HttpClient().post(url, body, { headers: { 'content-type': type } });
  expect(await send(items(), 'application/x-ndjson')).toBe('{"a":1}\n{"a":2}\n');
  expect(await send(items(), 'application/json')).toBe('[{"a":1},{"a":2}]');
  expect(await send(Readable.from([Buffer.from('{}')]), 'application/json')).toBe('{}');
  expect(await send(Readable.from(['a', 'b']))).toBe('ab');
});

test('an upload fails with the error of its source, and cannot be repeated', async () => {
  const { url } = await listen();
  const failure = new TypeError('disk');
  async function* failing() {
    yield 'a';
    throw failure;
  }
  expect(await failureOf(new HttpClient().post(url, failing()))).toBe(failure);
  const twice = { intercept: (request, next) => next(request).then(() => next(request)) };
  await expect(new HttpClient({ interceptors: [twice] }).post(url, Readable.from(['a']))).rejects.toThrow(
    'cannot be repeated',
  );
});

test('an endless upload is closed when its call ends', async () => {
  const { url } = await listen((request) => request.once('data', () => request.socket.destroy()), {
    buffers: false,
  });
  const source = new Readable({ read() {} });
  source.push('a');
  const closed = new Promise((resolve) => source.on('close', resolve));
  expect((await failureOf(new HttpClient().post(url, source))).name).toBe('HttpConnectionError');
  await closed;
});
