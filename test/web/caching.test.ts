import { CacheControl } from '../../src/modules/web/http/cache-control.js';
import { raw } from './raw-request.js';
import { mvc, serve } from './support.js';

const [BEFORE, THEN] = ['Tue, 31 Dec 2024 00:00:00 GMT', 'Wed, 01 Jan 2025 00:00:00 GMT'];
const PETS = `
  import { CacheControl, GetMapping, RequestMapping, ResponseEntity, RestController, UriBuilder } from 'beanwire/web';
  import type { WebRequest } from 'beanwire/web';

  @RestController
  export class Pets {
    @RequestMapping('/checked')
    checked(request: WebRequest) {
      if (request.checkNotModified('7', new Date('2025-01-01T00:00:00.500Z'))) return;
      return 'fresh';
    }

    @RequestMapping('/pets/{id:\\\\d+}')
    show(id: number, request: WebRequest) {
      return { id, method: request.method, fields: [...request.parameters.keys()] };
    }

    @GetMapping('/pets/secret')
    secret() { return ResponseEntity.ok('secret').cacheControl(CacheControl.noStore()); }

    @GetMapping('/links')
    links(request: WebRequest) {
      return [
        UriBuilder.fromRequest(request).replaceQueryParam('page', 2).build(),
        UriBuilder.fromHandler(request, 'pets.show').build({ id: 7 }),
      ];
    }
  }`;

const pets = (beans = '', options) =>
  serve(
    {
      'beans.xml': mvc(`<mvc:server port="0" quiet="true"/><mvc:annotation-driven/>
        <bean id="pets" class="./pets.ts#Pets"/>${beans}`),
      'pets.ts': PETS,
    },
    options,
  );

test('a later directive replaces an earlier one, in a copy', () => {
  const shared = CacheControl.maxAge(60).cachePublic().sMaxAge(1);
  expect(String(shared.cachePrivate().sMaxAge(2).mustRevalidate())).toBe(
    'max-age=60, private, s-maxage=2, must-revalidate',
  );
  expect(String(shared)).toBe('max-age=60, public, s-maxage=1');
});

test('conditions are weighed in their order', async () => {
  const app = await pets();
  expect((await raw(app, '/checked')).headers).toMatchObject({ etag: '"7"', 'last-modified': THEN });
  const rows = [
    [{ 'if-none-match': '"a,b", W/"7"' }, 304, 412],
    [{ 'if-none-match': '*' }, 304, 412],
    [{ 'if-none-match': '"6"', 'if-modified-since': THEN }, 200, 200],
    [{ 'if-modified-since': THEN }, 304, 200],
    [{ 'if-modified-since': 'Wed Jan  1 00:00:00 2025' }, 304, 200],
    [{ 'if-modified-since': BEFORE }, 200, 200],
    [{ 'if-modified-since': '3000' }, 200, 200],
    [{ 'if-match': '"7"', 'if-unmodified-since': BEFORE }, 200, 200],
    [{ 'if-match': 'W/"7"' }, 412, 412],
    [{ 'if-match': '"6"', 'if-none-match': '"7"' }, 412, 412],
    [{ 'if-unmodified-since': BEFORE }, 412, 412],
    [{ 'if-unmodified-since': THEN }, 200, 200],
  ];
  for (const [headers, ...statuses] of rows) {
    const [read, change] = [await raw(app, '/checked', headers), await raw(app, '/checked', headers, 'PUT')];
    expect([headers, read.status, change.status]).toEqual([headers, ...statuses]);
  }
});

test.each([false, true])('ShallowEtagHeaderFilter tags bodies (compiled: %s)', async (compiled) => {
  const app = await pets('<bean class="beanwire/web#ShallowEtagHeaderFilter"/>', { compiled });
  const { etag } = (await raw(app, '/pets/1')).headers;
  expect(etag).toMatch(/^"[\w-]+"$/);
  expect(await raw(app, '/pets/1', { 'if-none-match': etag })).toMatchObject({
    status: 304,
    text: '',
    headers: { etag },
  });
  expect((await raw(app, '/pets/2', { 'if-none-match': etag })).status).toBe(200);
  expect((await raw(app, '/checked', {}, 'HEAD')).headers.etag).toBe('"7"');
  for (const [path, method] of [['/pets/1', 'POST'], ['/pets/secret'], ['/none']])
    expect((await raw(app, path, {}, method)).headers.etag).toBeUndefined();
});

test('ShallowEtagHeaderFilter writes weak tags when asked', async () => {
  const app = await pets(
    '<bean class="beanwire/web#ShallowEtagHeaderFilter"><property name="writeWeakETag" value="true"/></bean>',
  );
  expect((await raw(app, '/pets/1', {}, 'HEAD')).headers.etag).toMatch(/^W\/"/);
});

test('WebContentInterceptor fills in Cache-Control for its paths', async () => {
  const app = await pets(`<mvc:interceptors><mvc:interceptor><mvc:mapping path="/pets/**"/>
    <bean class="beanwire/web#WebContentInterceptor"><constructor-arg value="max-age=60, private"/></bean>
  </mvc:interceptor></mvc:interceptors>`);
  const headerOf = async (path, method) => (await raw(app, path, {}, method)).headers['cache-control'];
  expect(await headerOf('/pets/1')).toBe('max-age=60, private');
  expect(await headerOf('/pets/secret')).toBe('no-store');
  expect(await headerOf('/pets/1', 'POST')).toBeUndefined();
  expect(await headerOf('/checked')).toBeUndefined();
});

test('HiddenHttpMethodFilter turns a posted form into PUT, PATCH or DELETE', async () => {
  const app = await pets('<bean class="beanwire/web#HiddenHttpMethodFilter"/>');
  const send = async (method, form, query = '') =>
    (await app.fetch(`/pets/1${query}`, { method, body: new URLSearchParams(form) })).json();
  expect(await send('POST', '_method=delete&a=1')).toEqual({ id: 1, method: 'DELETE', fields: ['a'] });
  expect((await send('POST', '_method=GET')).method).toBe('POST');
  expect((await send('POST', 'a=1', '?_method=PUT')).method).toBe('POST');
  expect((await send('PUT', '_method=DELETE')).method).toBe('PUT');
});

test('links start from the request, whose text stays text', async () => {
  const app = await pets();
  const linksFor = async (host) => JSON.parse((await raw(app, '/links?page=1&q={id}', { host })).text);
  expect(await linksFor('example.com:81')).toEqual([
    'http://example.com:81/links?q=%7Bid%7D&page=2',
    'http://example.com:81/pets/7',
  ]);
  expect(await linksFor('{id}/x')).toEqual(['/links?q=%7Bid%7D&page=2', '/pets/7']);
});
