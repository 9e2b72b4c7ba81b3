import { getEventListeners } from 'node:events';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import {
  HttpClient,
  HttpClientError,
  HttpConnectionError,
  HttpServerError,
  HttpStatusError,
  HttpTimeoutError,
  ResponseEntity,
} from 'beanwire/http';
import fc from 'fast-check';
import { failureOf, json, listen } from './support.js';

describe('URIs', () => {
  test('go after the base, with their variables and query encoded', async () => {
    const { url, requests } = await listen();
    const client = new HttpClient({ baseUrl: `${url}/v1/?key=k` });
    const query = { tag: ['a&b', '{id}'], none: undefined, at: new Date(0) };
    await client.get('/pets/{id}?q={q}', { variables: { id: 'a/b ?#', q: 'x=y' }, query });
    await client.get('pets/{a}/{b}', { variables: [1, 2] });
    await client.get('');
    await client.get(new URL(`${url}/as/{is}`));
    expect(requests.map((each) => each.url)).toEqual([
      '/v1/pets/a%2Fb%20%3F%23?key=k&q=x%3Dy&tag=a%26b&tag=%7Bid%7D&at=1970-01-01T00%3A00%3A00.000Z',
      '/v1/pets/1/2?key=k',
      '/v1/?key=k',
      '/as/%7Bis%7D',
    ]);
  });

  test('keep their host and segments, whatever a variable holds', async () => {
    const { url } = await listen();
    const echo = { intercept: (request) => new Response(request.url.href) };
    const client = new HttpClient({ baseUrl: `${url}/v1`, interceptors: [echo] });
    const piece = fc.constantFrom('/', '\\', '.', '%2e', '@', ':', '?', '#', 'http:', 'a', '\t', 'é', '{id}');
    const values = fc.string({ unit: piece, minLength: 1 }).filter((id) => !/^\.\.?$/.test(id));
    await fc.assert(
      fc.asyncProperty(values, async (id) => {
        const sent = new URL(await client.get('{id}/end', { variables: { id } }));
        expect(sent.origin + sent.search).toBe(url);
        expect(sent.pathname.split('/').map(decodeURIComponent)).toEqual(['', 'v1', id, 'end']);
      }),
      { seed: 1 },
    );
    for (const id of ['..', '.', '', undefined])
      await expect(client.get('/pets/{id}', { variables: { id } })).rejects.toThrow(/Give/);
  });

  test('must come to http or https', async () => {
    await expect(new HttpClient().get('/pets')).rejects.toThrow('give the client a base-url');
    await expect(new HttpClient().get('data:,a')).rejects.toThrow('no http or https URL');
    expect(() => new HttpClient({ baseUrl: 'me:hunter2@host' })).toThrow(
      /^The URL of the server is not valid/,
    );
  });
});

describe('bodies', () => {
  const FORM = 'application/x-www-form-urlencoded';
  test.each([
    [{ n: 1n, tags: new Set(['a']) }, undefined, 'application/json', '{"n":"1","tags":["a"]}'],
    [null, undefined, undefined, ''],
    ['é', undefined, 'text/plain; charset=utf-8', 'é'],
    ['{"raw":1}', 'application/json', 'application/json', '{"raw":1}'],
    [{ a: 1 }, 'application/merge-patch+json', 'application/merge-patch+json', '{"a":1}'],
    [Buffer.from('abc'), undefined, 'application/octet-stream', 'abc'],
    [new Blob(['a,b'], { type: 'text/csv' }), undefined, 'text/csv', 'a,b'],
    [new URLSearchParams({ a: 'b&c' }), undefined, FORM, 'a=b%26c'],
    [{ a: [1, 2], b: null }, FORM, FORM, 'a=1&a=2'],
  ])('are written: %p as %s', async (value, given, type, body) => {
    const { url, requests } = await listen();
    await new HttpClient().post(url, value, { headers: { 'Content-Type': given } });
    expect(requests.map((each) => [each.headers['content-type'], each.body])).toEqual([[type, body]]);
  });

  test('may be multipart, both ways', async () => {
    const { url } = await listen((request, response, { body }) =>
      response.writeHead(200, { 'content-type': request.headers['content-type'] }).end(body),
    );
    const client = new HttpClient({ baseUrl: url });
    const fields = { name: 'Rex', photo: new File(['woof'], 'rex.txt') };
    const first = await client.put('/', fields, { headers: { 'content-type': 'multipart/form-data' } });
    const form = await client.patch('/', first);
    expect([form.get('name'), form.get('photo').name, await form.get('photo').text()]).toEqual([
      'Rex',
      'rex.txt',
      'woof',
    ]);
  });

  test.each([
    ['application/hal+json', '\ufeff{"a":1,"__proto__":{"b":2}}', undefined, { a: 1 }],
    ['text/html; charset=iso-8859-1', Buffer.from([0xe9]), undefined, 'é'],
    ['image/png', 'png', undefined, Buffer.from('png')],
    ['application/json', '', undefined, undefined],
    ['text/plain', '[1]', 'json', [1]],
    ['application/json', '[1]', 'text', '[1]'],
    ['application/json', '[1]', 'bytes', Buffer.from('[1]')],
  ])('are read: %s %p as %s', async (type, body, as, value) => {
    const { url } = await listen((_, response) =>
      response.writeHead(200, { 'content-type': type }).end(body),
    );
    expect(await new HttpClient().get(url, { as })).toEqual(value);
  });

  test('go through converters first', async () => {
    const { url, requests } = await listen((_, response) =>
      response.writeHead(200, { 'content-type': 'text/csv' }).end('c,d'),
    );
    const csv = {
      getSupportedMediaTypes: () => ['text/csv'],
      canWrite: Array.isArray,
      write: (row) => row.join(),
      read: (body) => body.toString().split(','),
    };
    const client = new HttpClient({ baseUrl: url, converters: [csv] });
    expect(await client.post('/', ['a', 'b'])).toEqual(['c', 'd']);
    expect(requests[0]).toMatchObject({
      body: 'a,b',
      headers: { accept: expect.stringMatching(/^text\/csv/) },
    });
    await expect(client.post('/', {}, { headers: { 'content-type': 'text/csv' } })).rejects.toThrow(
      'cannot be written as text/csv',
    );
  });

  test('are limited once they are decompressed', async () => {
    const { url } = await listen((_, response) =>
      response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(Buffer.alloc(11 * 2 ** 20))),
    );
    await expect(new HttpClient().get(url)).rejects.toThrow('a body of more than 10485760 bytes');
    expect((await new HttpClient().get(url, { maxResponseSize: 0 })).length).toBe(11 * 2 ** 20);
  });
});

test('exchange gives an entity, and calls share connections', async () => {
  const { url, sockets } = await listen((request, response) =>
    json(response.setHeader('set-cookie', ['a=1', 'b=2']), { a: 1 }, Number(request.url.slice(1))),
  );
  const client = new HttpClient({ baseUrl: url });
  const entity = await client.exchange('post', '/201', { body: {} });
  expect(entity).toBeInstanceOf(ResponseEntity);
  expect([entity.getStatusCode(), entity.getBody()]).toEqual([201, { a: 1 }]);
  expect(entity.getHeaders()['set-cookie']).toEqual(['a=1', 'b=2']);
  expect((await client.exchange('GET', '/404', { tolerate: [404] })).getStatusCode()).toBe(404);
  expect((await client.exchange('GET', '/304')).getStatusCode()).toBe(304);
  expect(await failureOf(client.get('/304'))).toBeInstanceOf(HttpStatusError);
  expect(await failureOf(client.exchange('GET', '/999', { tolerate: 'all' }))).toBeInstanceOf(
    HttpServerError,
  );
  for (let count = 0; count < 20; count++) await client.delete('/200');
  expect(sockets.length).toBeLessThan(5);
});

describe('errors', () => {
  const secretly = (url) =>
    new HttpClient({ baseUrl: url.replace('//', '//me:hunter2@'), headers: { 'X-Key': 'hunter2' } });

  test('of status have the response, and print no secret', async () => {
    const { url } = await listen((_, response) =>
      json(
        response.setHeader('set-cookie', 'hunter2'),
        { detail: 'hunter2' },
        404,
        'application/problem+json',
      ),
    );
    const error = await failureOf(secretly(url).get('/pets?q=hunter2'));
    expect(error).toBeInstanceOf(HttpClientError);
    expect(error.message).toBe(`GET ${url}/pets was answered with 404 Not Found`);
    expect([error.status, error.problem, error.headers['set-cookie']]).toEqual([
      404,
      { detail: 'hunter2' },
      ['hunter2'],
    ]);
    expect(inspect(error)).not.toContain('hunter2');
  });

  test('of status survive a body that is broken or too large', async () => {
    const { url } = await listen((request, response) =>
      response.writeHead(Number(request.url.slice(1)), { 'content-type': 'application/json' }).end('<html>'),
    );
    const client = new HttpClient({ baseUrl: url });
    const broken = await failureOf(client.get('/502'));
    expect([broken.name, broken.body, broken.problem]).toEqual(['HttpServerError', '<html>', undefined]);
    expect((await failureOf(client.get('/502', { maxResponseSize: 2 }))).status).toBe(502);
    await expect(client.get('/200')).rejects.toThrow('cannot be read as application/json');
  });

  test.each([
    ['no response', (request) => request.socket.destroy()],
    ['no HTTP', (request) => request.socket.end(`${request.url}\r\n\r\n`)],
    ['half a body', (request, response) => response.write('a', () => request.socket.destroy())],
  ])('of connection print no secret: %s', async (_, handle) => {
    const { url } = await listen(handle);
    const error = await failureOf(secretly(url).get('/pets?q=hunter2'));
    expect(error).toBeInstanceOf(HttpConnectionError);
    expect(error.message).toContain(`GET ${url}/pets failed: `);
    expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
  });

  test('refuse a line break in a header, without its value', async () => {
    const { url, requests } = await listen();
    const error = await failureOf(new HttpClient().get(url, { headers: { 'x-key': 'hunter2\r\nx: y' } }));
    expect(error.message).toMatch(/^The header 'x-key' has a character/);
    expect(inspect(error)).not.toContain('hunter2');
    expect(requests).toEqual([]);
  });

  test.each([
    ['the server', () => {}, []],
    ['the body', (_, response) => response.write('a'), []],
    ['an interceptor', () => {}, [{ intercept: () => new Promise(() => {}) }]],
  ])('a call times out waiting for %s', async (_, handle, interceptors) => {
    const { url } = await listen(handle);
    const error = await failureOf(new HttpClient({ timeout: 100, interceptors }).get(url));
    expect(error).toBeInstanceOf(HttpTimeoutError);
    expect(error.message).toBe(`GET ${url}/ timed out after 100 ms`);
  });

  test('a signal ends a call with its reason, and is let go', async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const reason = new TypeError('enough');
    const { url, requests } = await listen((request, response) =>
      request.url === '/ok' ? response.end() : controller.abort(reason),
    );
    await new HttpClient().get(`${url}/ok`, { signal });
    expect(getEventListeners(signal, 'abort')).toEqual([]);
    expect(await failureOf(new HttpClient().get(url, { signal }))).toBe(reason);
    await requests[1].closed;
    expect(await failureOf(new HttpClient().get(url, { signal }))).toBe(reason);
    expect(requests).toHaveLength(2);
  });
});

describe('credentials', () => {
  async function twoOrigins() {
    const other = await listen();
    const home = await listen((request, response) => {
      const [, status, where] = request.url.split('/');
      const location = { other: `${other.url}/there`, home: '/200', loop: request.url, data: 'data:,a' }[
        where
      ];
      response.writeHead(Number(status), location && { location }).end();
    });
    const signer = {
      intercept(request, next) {
        request.headers.set('x-auth-token', 'secret');
        return next(request);
      },
    };
    const client = new HttpClient({
      baseUrl: home.url.replace('//', '//me:p%40ss@'),
      headers: { 'X-Shop': 'secret', 'User-Agent': 'shop' },
      interceptors: [signer],
    });
    return { home, other, client };
  }

  test('stay with their origin', async () => {
    const { home, other, client } = await twoOrigins();
    await client.get('/302/home');
    expect(home.requests[1].headers).toMatchObject({
      authorization: `Basic ${btoa('me:p@ss')}`,
      'x-shop': 'secret',
      'x-auth-token': 'secret',
    });
    await client.get('/302/other', { headers: { 'x-mine': 'secret' } });
    await client.get(`${other.url}/there`);
    await client.get(other.url.replace('http:', ''));
    expect(other.requests.map(({ headers }) => headers['user-agent'])).toEqual(['shop', 'shop', 'shop']);
    expect(JSON.stringify(other.requests)).not.toMatch(/secret|Basic/);
    await client.get(other.url, { headers: { authorization: 'meant' } });
    expect(other.requests[3].headers.authorization).toBe('meant');
  });

  test('need a base URL', () => {
    expect(() => new HttpClient({ headers: { Authorization: 'a' } })).toThrow('would go to any server');
  });

  test('redirects change the method as browsers do, and end', async () => {
    const { home, client } = await twoOrigins();
    for (const status of [302, 303, 307]) await client.post(`/${status}/home`, 'a');
    expect(
      home.requests.filter(({ url }) => url === '/200').map(({ method, body }) => method + body),
    ).toEqual(['GET', 'GET', 'POSTa']);
    await expect(client.get('/302/loop')).rejects.toThrow('redirected more than 5 times');
    await expect(client.get('/302/data')).rejects.toThrow('no http or https URL');
    const staying = new HttpClient({ baseUrl: home.url, maxRedirects: 0 });
    expect((await staying.exchange('GET', '/302/home')).getHeaders().location).toBe('/200');
  });
});

test('interceptors repeat a request as it was, and what they drop is closed', async () => {
  const { url, requests } = await listen((_, response) =>
    requests.length === 1 ? response.writeHead(503).write('endless') : json(response, 'done'),
  );
  const retry = { intercept: (request, next) => next(request).then(() => next(request)) };
  const mark = {
    intercept(request, next) {
      request.headers.append('x-mark', 'a');
      request.url.searchParams.append('n', '1');
      return next(request);
    },
  };
  expect(await new HttpClient({ interceptors: [retry, mark] }).post(url, { a: 1 })).toBe('done');
  const same = { url: '/?n=1', body: '{"a":1}', headers: { 'x-mark': 'a' } };
  expect(requests).toMatchObject([same, same]);
  await requests[0].closed;

  class Forgetful {
    intercept() {}
  }
  await expect(new HttpClient({ interceptors: [new Forgetful()] }).get(url)).rejects.toThrow(
    'got no response from Forgetful',
  );
});

test('refuses an option that would do nothing, and sends no header that is null', async () => {
  const { url, requests } = await listen();
  expect(() => new HttpClient({ baseURL: url })).toThrow("no option 'baseURL'. Did you mean 'baseUrl'?");
  const client = new HttpClient({ baseUrl: url, headers: { 'x-id': 'a' } });
  await expect(client.get('/', { params: { a: 1 } })).rejects.toThrow("get() has no option 'params'");
  await expect(client.delete('/', { body: 'a' })).rejects.toThrow("delete() has no option 'body'");
  await expect(client.exchange('POST', '/', { json: {} })).rejects.toThrow("no option 'json'");
  await expect(client.stream('/', { tolerate: 'all' }).next()).rejects.toThrow("no option 'tolerate'");
  await expect(client.get('/', { as: 'blob' })).rejects.toThrow("cannot read a body as 'blob'");
  await client.exchange('GET', '/', { body: null, headers: { 'x-id': null } });
  expect(requests.map(({ headers }) => headers['x-id'])).toEqual([undefined]);
});
