import { HttpClient } from 'beanwire/http';
import { mockServer } from 'beanwire/testing';
import { collect, failureOf, listen } from './support.js';

let real, client, server;

beforeEach(async () => {
  real = await listen();
  client = new HttpClient({ baseUrl: `${real.url}/v1`, headers: { authorization: 'hunter2' } });
  server = mockServer(client);
});

test('answers what it expects', async () => {
  server
    .expect('POST', '/pets/{id}?a=1', { variables: [1], query: { b: 2 }, body: { at: new Date(0) } })
    .andRespond(({ body }) => body, { status: 201, headers: { location: '/1' } });
  server.expect('PUT', '/form', { body: { a: 'b' }, times: 2 });
  server.expect('GET', '/gone').andRespond({ a: 1 }, { status: 404 });
  server.expect('GET', '/down').andFail();
  server
    .expect('GET', '/events')
    .andRespond('data: 1\n\n', { headers: { 'content-type': 'text/event-stream' } });

  const created = await client.exchange('POST', '/pets/1?b=2&a=1', { body: { at: new Date(0) } });
  expect([created.getStatusCode(), created.getBody()]).toEqual([201, { at: '1970-01-01T00:00:00.000Z' }]);
  await client.put('/form', new URLSearchParams('a=b'));
  expect(() => server.verify()).toThrow(
    `Expected PUT ${real.url}/v1/form (1 of 2 times), which did not come.`,
  );
  await client.put('/form', new URLSearchParams('a=b'));
  expect((await failureOf(client.get('/gone'))).body).toEqual({ a: 1 });
  expect(await failureOf(client.get('/down'))).toMatchObject({
    name: 'HttpConnectionError',
    code: 'ECONNREFUSED',
  });
  expect(await collect(client.events('/events'))).toMatchObject([{ data: '1' }]);
  server.verify();
  expect([server.requests.length, real.requests.length]).toEqual([6, 0]);
});

test.each([
  ['GET', '/a', {}, 'the method differs'],
  ['POST', '/b', {}, 'the URL differs'],
  ['POST', '/a?x=1', {}, 'the query differs'],
  ['POST', '/a', { headers: { 'x-id': /./ } }, 'the header x-id is missing'],
  ['POST', '/a', { headers: { authorization: 'other' } }, 'the header authorization differs'],
  ['POST', '/a', { body: { a: 2 } }, 'the body is {"a":1}, not {"a":2}'],
  ['POST', '/a', { match: ({ body }) => body.a === 2 }, 'its match gave false'],
])('says how a request differs from %s %s %j', async (method, uri, expected, reason) => {
  server.expect(method, uri, expected);
  const message = `Unexpected POST ${real.url}/v1/a\n  Expected ${method} ${real.url}/v1${uri}, but ${reason}.`;
  expect((await failureOf(client.post('/a', { a: 1 }))).message).toBe(message);
  expect(() => server.verify()).toThrow(message);
  expect(real.requests).toEqual([]);
});

test('keeps to the order, unless told not to', async () => {
  for (const path of ['/a', '/b']) server.expect('GET', path);
  await expect(client.get('/b')).rejects.toThrow('Unexpected');
  server = mockServer(client, { ordered: false });
  for (const path of ['/a', '/b']) server.expect('GET', path, { times: path === '/a' ? 'any' : 1 });
  for (const path of ['/b', '/a', '/a']) await client.get(path);
  server.verify();
});

test('lets nothing out until it is restored', async () => {
  server.expect('GET', '/a').andRespond(undefined, { status: 302, headers: { location: '/b' } });
  await expect(client.get('/a')).rejects.toThrow('No further request is expected');
  server.reset();
  server.verify();
  expect(real.requests).toEqual([]);
  server.restore();
  await client.get('/a');
  expect(real.requests).toHaveLength(1);
});

test('takes no redirect from https to http', async () => {
  const secure = real.url.replace('http', 'https');
  server.expect('GET', secure).andRespond(undefined, { status: 302, headers: { location: real.url } });
  await expect(client.get(secure)).rejects.toThrow('redirected from https to http');
});

function multipart(text, file = 'a') {
  const form = new FormData();
  form.append('text', text);
  form.append('file', new Blob([file]), 'a.txt');
  return form;
}

test.each([
  ['forms', new URLSearchParams('a=1'), new URLSearchParams('a=2')],
  ['fields', multipart('a'), multipart('b')],
  ['files', multipart('a'), multipart('a', 'longer')],
  ['bytes', Buffer.from([0xfe]), Buffer.from([0xff])],
  ['no body and one', null, { a: 1 }],
])('tells %s apart', async (_, body, other) => {
  server.expect('POST', '/a', { body, times: 'any' });
  await client.post('/a', body);
  await expect(client.post('/a', other)).rejects.toThrow('Unexpected');
});

test('gives one Response as often as it is asked for', async () => {
  server.expect('GET', '/a', { times: 2 }).andRespond(Response.json([1]));
  expect([await client.get('/a'), await client.get('/a')]).toEqual([[1], [1]]);
});

test('refuses an option that would test nothing', () => {
  expect(() => server.expect('GET', '/a', { header: {} })).toThrow("Did you mean 'headers'?");
  expect(() => server.expect('GET', '/a').andRespond('', { statusCode: 500 })).toThrow('no option');
});
