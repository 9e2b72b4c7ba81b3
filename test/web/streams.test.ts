import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer, get as httpGet } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { jest } from '@jest/globals';
import { ResponseEntity, ResponseStatusError, ServerSentEvent } from 'beanwire/web';
import { reading, until } from './stream-support.js';
import { mvc, serve } from './support.js';

const FEED = `import { GetMapping, RestController } from 'beanwire/web';
  export const steps: string[] = [];
  export class Visit {
    count = 0;
    next(): number { return ++this.count; }
    close(): void { steps.push('bean destroyed at ' + this.count); }
  }
  @RestController
  export class Feed {
    readonly steps = steps;
    result: (signal: AbortSignal, visit: Visit) => unknown = () => {};
    constructor(readonly visit: Visit) {}
    @GetMapping('/any') any(signal: AbortSignal): unknown { return this.result(signal, this.visit); }
    @GetMapping('/csv', { produces: 'text/csv' }) csv(signal: AbortSignal): unknown { return this.any(signal); }
    @GetMapping('/typed') async *typed(to: number): AsyncGenerator<{ n: number }> { for (let n = 1; n <= to; n++) yield { n }; }
  }`;
const BEANS = `<mvc:server port="0" quiet="true"/><mvc:annotation-driven/>
  <bean id="visit" class="./feed.ts#Visit" scope="request" destroy-method="close"><aop:scoped-proxy/></bean>
  <bean id="feed" class="./feed.ts#Feed" autowire="constructor"/>`;

/** An application whose handlers return what `result` does. */
async function feeding(result, options = {}) {
  const app = await serve({ 'beans.xml': mvc(BEANS), 'feed.ts': FEED, 'style.css': 'a {}' }, options);
  const feed = Object.assign(app.context.getBean('feed'), { result });
  const get = (accept = '*/*') => app.fetch('/any', { headers: { accept } });
  return { ...app, feed, steps: feed.steps, get, read: () => reading(`${app.url}/any`) };
}

async function* itemsOf(...items) {
  yield* items;
}

const summaryOf = async (response) => [
  response.status,
  response.headers.get('content-type'),
  await response.text(),
];

describe('bytes', () => {
  test.each([
    ['a Readable', () => Readable.from(['a', '', Buffer.from('b')]), 'application/octet-stream', 'ab'],
    ['an empty Readable', () => new PassThrough().end(), 'application/octet-stream', ''],
    ['a ReadableStream', () => new Blob(['ab']).stream(), 'application/octet-stream', 'ab'],
    ['a Blob', () => new Blob(['ab'], { type: 'image/png' }), 'image/png', 'ab'],
    ['a File', () => new File(['ab'], 'a.pdf'), 'application/pdf', 'ab'],
    [
      'an entity',
      () => ResponseEntity.ok(Readable.from(['{}'])).contentType('application/json'),
      'application/json; charset=utf-8',
      '{}',
    ],
  ])('%s is sent as it is', async (_, result, type, text) => {
    const app = await feeding(result);
    expect(await summaryOf(await app.get())).toEqual([200, type, text]);
  });

  test('a Resource has its length and type, also for HEAD, and a missing one is a 404', async () => {
    const app = await feeding(() => app.context.getResource('style.css'));
    expect(await summaryOf(await app.get())).toEqual([200, 'text/css; charset=utf-8', 'a {}']);
    expect((await app.fetch('/any', { method: 'HEAD' })).headers.get('content-length')).toBe('4');
    app.feed.result = () => app.context.getResource('none.css');
    expect((await app.get()).status).toBe(404);
  });

  test('a fetched Response keeps its status and headers, but not the encoding that fetch has undone', async () => {
    const body = gzipSync('hello');
    const headers = {
      'content-encoding': 'gzip',
      'content-length': body.length,
      'set-cookie': ['a=1', 'b=2'],
    };
    const upstream = createServer((_, response) =>
      response
        .writeHead(201, { ...headers, 'content-type': 'x/y', connection: 'close, x-hop', 'x-hop': '1' })
        .end(body),
    );
    await once(upstream.listen(0, '127.0.0.1'), 'listening');
    const app = await feeding(() => fetch(`http://127.0.0.1:${upstream.address().port}`));
    const response = await app.get().finally(() => upstream.close());
    expect(await summaryOf(response)).toEqual([201, 'x/y', 'hello']);
    expect([response.headers.getSetCookie(), response.headers.has('x-hop')]).toEqual([['a=1', 'b=2'], false]);
    app.feed.result = () => new Response(null, { status: 204 });
    expect(await summaryOf(await app.get())).toEqual([204, null, '']);
  });

  test('a failure before the first byte is an ordinary error', async () => {
    const app = await feeding(() => createReadStream(join(app.folder, 'secret-name')));
    const [status, type, text] = await summaryOf(await app.get());
    expect([status, type]).toEqual([500, expect.stringContaining('application/problem+json')]);
    expect(text).not.toContain('secret-name');
    expect(app.errors).toHaveLength(1);
  });

  test('a stream that a 304 makes needless is destroyed', async () => {
    const stream = new PassThrough();
    const app = await feeding(() => ResponseEntity.ok(stream).eTag('1'));
    expect((await app.fetch('/any', { headers: { 'if-none-match': '"1"' } })).status).toBe(304);
    await until(() => stream.destroyed);
  });

  test('a web stream that fails in the middle is reported once', async () => {
    let controller;
    const app = await feeding(
      () => new ReadableStream({ start: (given) => (controller = given).enqueue('a') }),
    );
    const body = await app.read();
    await body.upTo('a');
    controller.error(new Error('lost'));
    await expect(body.upTo()).rejects.toThrow('aborted');
    await app.context.close();
    expect(app.errors.map(String)).toEqual([expect.stringContaining('lost')]);
  });

  test.each([true, false])('a hang-up destroys a stream that waits (has begun: %s)', async (hasBegun) => {
    const stream = new PassThrough();
    const app = await feeding(() => (app.steps.push('asked'), stream));
    if (hasBegun) stream.write('a');
    const request = httpGet(`${app.url}/any`, { agent: false }).on('error', () => {});
    await (hasBegun ? once(request, 'response') : until(() => app.steps.length > 0));
    request.destroy();
    await until(() => stream.destroyed);
    await app.context.close();
    expect(app.errors).toEqual([]);
  });
});

describe('items', () => {
  const items = () =>
    itemsOf('a', { b: 1 }, new ServerSentEvent({ id: 1, data: [2] }), new ServerSentEvent({ retry: 5 }));

  test.each([
    ['*/*', 'text/event-stream', 'data: a\n\ndata: {"b":1}\n\nid: 1\ndata: [2]\n\nretry: 5\n\n'],
    ['application/x-ndjson', 'application/x-ndjson', '"a"\n{"b":1}\n[2]\n'],
    ['application/json, text/plain, */*', 'application/json; charset=utf-8', '["a",{"b":1},[2]]'],
    ['text/plain', 'text/plain; charset=utf-8', 'a{"b":1}\n[2]\n'],
  ])('for %s they are %s', async (accept, type, text) => {
    const response = await (await feeding(items)).get(accept);
    expect(await summaryOf(response)).toEqual([200, type, text]);
    expect(response.headers.get('vary')).toMatch(/accept/i);
  });

  test('a generator method works compiled', async () => {
    const app = await feeding(undefined, { compiled: true });
    expect(await (await app.fetch('/typed?to=2')).text()).toBe('data: {"n":1}\n\ndata: {"n":2}\n\n');
  });

  test('produces decides, a cursor is items, none is an empty array, and another type is a 406', async () => {
    const app = await feeding(() => itemsOf('a,b\n', '1,2\n'));
    expect(await summaryOf(await app.fetch('/csv'))).toEqual([200, 'text/csv; charset=utf-8', 'a,b\n1,2\n']);
    expect((await app.get('image/png')).status).toBe(406);
    for (const rows of [[{ a: 1 }, { a: 2 }], []]) {
      app.feed.result = () => Readable.from(rows);
      expect(await (await app.get('application/json')).json()).toEqual(rows);
    }
  });

  test('line breaks cannot forge a field', async () => {
    const forged = 'a\nevent: x\r\n\rid: 9';
    const app = await feeding(() =>
      itemsOf(forged, new ServerSentEvent({ comment: 'c\ndata: d', event: 'e', data: '' })),
    );
    expect(await (await app.get()).text()).toBe(
      'data: a\ndata: event: x\ndata: \ndata: id: 9\n\n: c\n: data: d\nevent: e\ndata: \n\n',
    );
    expect(() => new ServerSentEvent({ event: forged })).toThrow('cannot hold a line break');
    expect(() => new ServerSentEvent({ id: 'a\r' })).toThrow('cannot hold a line break');
    expect(() => new ServerSentEvent({ retry: '1\ndata: x' })).toThrow('whole number');
  });

  test('headers do not wait for an event, and an idle stream has a heartbeat', async () => {
    const app = await feeding(async function* (signal) {
      yield await once(signal, 'abort');
    });
    const timers = jest.spyOn(globalThis, 'setInterval');
    const body = await app.read();
    expect(body.headers['cache-control']).toContain('no-cache');
    const [beat] = timers.mock.calls.find(([, period]) => period === 15_000);
    timers.mockRestore();
    beat();
    expect(await body.upTo('\n\n')).toBe(':\n\n');
    beat();
    expect(await body.upTo(':\n\n:\n\n')).toBe(':\n\n:\n\n');
    body.hangUp();
  });

  test('a client that does not read holds the generator back', async () => {
    let count = 0;
    const app = await feeding(async function* () {
      try {
        while (++count < 5000) yield 'x'.repeat(65_536);
      } finally {
        app.steps.push('ended');
      }
    });
    const socket = connect(Number(new URL(app.url).port), '127.0.0.1').pause();
    socket.write('GET /any HTTP/1.1\r\nHost: a\r\n\r\n');
    let last = 0;
    await until(() => count > 0 && last === (last = count));
    socket.destroy();
    await until(() => app.steps.length > 0);
    expect(count).toBeLessThan(1000);
  });

  test('a failure in the middle is reported, and breaks the connection', async () => {
    const app = await feeding(async function* () {
      yield 1;
      await until(() => app.steps.length > 0);
      throw new Error('secret');
    });
    const body = await app.read();
    expect(await body.upTo('\n\n')).toBe('data: 1\n\n');
    app.steps.push('read');
    await expect(body.upTo()).rejects.toThrow('aborted');
    expect(app.errors.map(String)).toEqual([expect.stringContaining('secret')]);
  });

  test('an array that fails before its first item is an ordinary error', async () => {
    const app = await feeding(async function* () {
      yield await Promise.reject(new ResponseStatusError(404));
    });
    expect((await app.get('application/json')).status).toBe(404);
  });
});

describe('the end of a generator', () => {
  /** It first uses its request-scoped bean after the handler has returned. */
  async function waiting() {
    const app = await feeding(async function* (signal, visit) {
      try {
        yield visit.next();
        yield visit.next();
        await once(new PassThrough(), 'never', { signal });
      } finally {
        await new Promise((resolve) => setTimeout(resolve, 20));
        app.steps.push(`finally at ${visit.next()}`);
      }
    });
    return app;
  }

  test('a hang-up runs its finally, in its own request, before the beans are destroyed', async () => {
    const app = await waiting();
    const bodies = [await app.read(), await app.read()];
    for (const body of bodies) {
      expect(await body.upTo('2')).toBe('data: 1\n\ndata: 2\n\n');
      body.hangUp();
      await until(() => app.steps.length === 2);
      expect(app.steps.splice(0)).toEqual(['finally at 3', 'bean destroyed at 3']);
    }
    expect(app.errors).toEqual([]);
  });

  test('HEAD ends it', async () => {
    const app = await waiting();
    const head = (path) => app.fetch(path, { method: 'HEAD' }).then(summaryOf);
    expect(await head('/any')).toEqual([200, 'text/event-stream', '']);
    expect(await head('/csv')).toEqual([200, 'text/csv; charset=utf-8', '']);
    await until(() => app.steps.length === 2);
    expect(app.steps).toEqual(['finally at 2', 'bean destroyed at 2']);
  });

  test('a shutdown ends it, and the client sees a proper end', async () => {
    const app = await waiting();
    const body = await app.read();
    await body.upTo('2');
    await app.context.close();
    expect(app.steps).toEqual(['finally at 3', 'bean destroyed at 3']);
    expect(await body.upTo()).toBe('data: 1\n\ndata: 2\n\n');
    expect(app.errors).toEqual([]);
  });

  test('a shutdown also ends an event stream whose handler was still running', async () => {
    const app = await feeding(async (signal) => {
      app.steps.push('asked');
      await until(() => app.steps.includes('closing'));
      await new Promise((resolve) => setTimeout(resolve, 50));
      return (async function* () {
        if (!signal.aborted) yield await once(signal, 'abort');
      })();
    });
    const body = app.read();
    await until(() => app.steps.length > 0);
    app.steps.push('closing');
    await app.context.close();
    expect(await (await body).upTo()).toBe('');
  });

  test('one that ignores the signal does not keep its beans for ever', async () => {
    const app = await feeding(async function* (_, visit) {
      yield visit.next();
      await new Promise(() => {});
    });
    const body = await app.read();
    await body.upTo('1');
    body.hangUp();
    await until(() => app.steps.length > 0);
    expect(app.steps).toEqual(['bean destroyed at 1']);
  }, 20_000);
});
