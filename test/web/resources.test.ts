import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { StaticResources } from '../../src/modules/web/resources/static-resources.js';
import { project } from '../support/project.js';
import { raw } from './raw-request.js';
import { mvc, serve } from './support.js';

const FILES = {
  'public/app.css': 'body{}',
  'public/app.css.br': 'brotli',
  'public/app.css.gz': 'gzipped',
  'public/empty.txt': '',
  'public/50% é.txt': 'odd',
  'public/docs/index.html': '<h1>Docs</h1>',
  'public/admin/report.txt': 'secret',
  'public/.env': 'secret',
  'public/.git/config': 'secret',
  'public/.well-known/security.txt': 'contact',
  'vendor/app.css': 'hidden',
  'vendor/lib.js': 'lib',
  'public-not/key.txt': 'secret',
  'beans.ts': `
    export class Guard {
      doFilter(request, response) { response.send(401); }
    }
    export class Links {
      of(request) { return request.services.resourcePath(request.getParameter('path')); }
    }`,
};

const site = (elements, options) =>
  serve({ 'beans.xml': mvc(`<mvc:server port="0" quiet="true"/>${elements}`), ...FILES }, options);
const resources = (attributes = '', content = '') =>
  `<mvc:resources mapping="/static/**" location="public, vendor" ${attributes}>${content}</mvc:resources>`;

test.each([false, true])(
  'files come from the first location that has them (compiled: %s)',
  async (compiled) => {
    const app = await site(resources(), { compiled });
    expect(await raw(app, '/static/app.css')).toMatchObject({
      status: 200,
      text: 'body{}',
      headers: {
        'content-type': 'text/css; charset=utf-8',
        'content-length': '6',
        'cache-control': 'no-cache',
        'x-content-type-options': 'nosniff',
      },
    });
    const others = {
      'lib.js': 'lib',
      '50%25%20%C3%A9.txt': 'odd',
      'empty.txt': '',
      '.well-known/security.txt': 'contact',
    };
    for (const [name, text] of Object.entries(others))
      expect(await raw(app, `/static/${name}`)).toMatchObject({ status: 200, text });
  },
);

test('conditions, ranges and methods', async () => {
  const app = await site(resources('cache-period="60"'));
  const get = (headers, method) => raw(app, '/static/app.css', headers, method);
  const head = await get({}, 'HEAD');
  expect(head).toMatchObject({ status: 200, text: '', headers: { 'content-length': '6' } });
  const { etag, 'last-modified': modified } = head.headers;
  expect(await get({ 'if-none-match': etag })).toMatchObject({
    status: 304,
    headers: { etag, 'cache-control': 'max-age=60' },
  });
  expect((await app.fetch('/static/app.css', { headers: { 'if-modified-since': modified } })).status).toBe(
    304,
  );
  expect((await get({ 'if-match': '"other"' })).status).toBe(412);
  expect(await get({ range: 'bytes=1-3' })).toMatchObject({
    status: 206,
    text: 'ody',
    headers: { 'content-range': 'bytes 1-3/6' },
  });
  expect(await get({ range: 'bytes=9-' })).toMatchObject({
    status: 416,
    headers: { 'content-range': 'bytes */6' },
  });
  expect(await get({}, 'DELETE')).toMatchObject({ status: 405, headers: { allow: 'GET, HEAD, OPTIONS' } });
  expect((await raw(app, '/static/none.css', {}, 'DELETE')).status).toBe(404);
});

test('OPTIONS says what a file allows', async () => {
  expect(await raw(await site(resources()), '/static/app.css', {}, 'OPTIONS')).toMatchObject({
    status: 200,
    headers: { allow: 'GET, HEAD, OPTIONS' },
  });
});

test('a folder gives its index, and no listing', async () => {
  const app = await site(resources());
  expect(await raw(app, '/static/docs?a=1')).toMatchObject({
    status: 301,
    headers: { location: '/static/docs/?a=1' },
  });
  expect((await raw(app, '/static/docs/')).text).toBe('<h1>Docs</h1>');
  for (const path of ['/static', '/static/', '/static/admin/', '/static/app.css/'])
    expect((await raw(app, path)).status).toBe(404);
});

test('a mapping may name one file, or files of a kind', async () => {
  const app = await site(`
    <mvc:resources mapping="/lib.js" location="vendor" cache-period="0"/>
    <mvc:resources mapping="/text/**/*.txt" location="public">
      <mvc:cache-control max-age="5" cache-public="true" s-maxage="9" no-transform="false"/>
    </mvc:resources>`);
  expect(await raw(app, '/lib.js')).toMatchObject({ text: 'lib', headers: { 'cache-control': 'no-store' } });
  expect((await raw(app, '/text/admin/report.txt')).headers['cache-control']).toBe(
    'max-age=5, public, s-maxage=9',
  );
  expect((await raw(app, '/text/app.css')).status).toBe(404);
});

test('nothing hidden, outside or guarded is served, however its path is spelled', async () => {
  const app = await site(`${resources()}
    <bean id="guard" class="./beans.ts#Guard"/><mvc:filter ref="guard" path="/static/admin/**"/>`);
  const link = (target, name) => symlinkSync(join(app.folder, target), join(app.folder, 'public', name));
  link('public-not', 'out');
  link('public/.env', 'env.txt');
  link('public/app.css', 'alias.css');
  const expected = {
    'alias.css': 200,
    '.env': 404,
    '%2Egit/config': 404,
    'out/key.txt': 404,
    'env.txt': 404,
    '../public-not/key.txt': 400,
    '%2e%2e/public-not/key.txt': 400,
    'docs%2F..%2F..%2Fpublic-not%2Fkey.txt': 404,
    'docs%5C..%5C.env': 404,
    'app.css%00': 400,
    ['a'.repeat(5000)]: 404,
    'admin/report.txt': 401,
    '%61dmin/report.txt': 401,
    'admin;x/report.txt': 401,
    '/admin/report.txt': 401,
    'admin%2Freport.txt': 401,
    '%2561dmin/report.txt': 404,
    'ADMIN/report.txt': 404,
  };
  const actual = {};
  for (const path of Object.keys(expected)) actual[path] = (await raw(app, `/static/${path}`)).status;
  expect(actual).toEqual(expected);
  expect(app.errors).toEqual([]);
});

test('a compressed file goes to those who take it', async () => {
  const app = await site(resources('precompressed="true"'));
  for (const [accepted, text, coding] of [
    ['gzip, br', 'brotli', 'br'],
    ['br;q=0.5, gzip', 'gzipped', 'gzip'],
    ['*, br;q=0', 'gzipped', 'gzip'],
    ['identity', 'body{}', undefined],
  ]) {
    const { headers, ...response } = await raw(app, '/static/app.css', { 'accept-encoding': accepted });
    expect([response.text, headers['content-encoding']]).toEqual([text, coding]);
    expect(headers).toMatchObject({ vary: 'Accept-Encoding', 'content-type': 'text/css; charset=utf-8' });
  }
});

test('a versioned path follows the content', async () => {
  const app = await site(`${resources('versioned="true"')}
    <bean id="links" class="./beans.ts#Links"/>
    <mvc:route path="/link" ref="links" handler="of"><mvc:argument from="request"/></mvc:route>`);
  const linkTo = async (path) => (await raw(app, `/link?path=${encodeURIComponent(path)}`)).text;
  const first = await linkTo('/static/app.css');
  expect(first).toMatch(/^\/static\/app-[\da-f]{16}\.css$/);
  expect(await linkTo('/static/app.css?a#b')).toBe(`${first}?a#b`);
  for (const path of ['/static/none.css', '/static/docs/', 'https://example.com/a.css', 'app.css'])
    expect(await linkTo(path)).toBe(path);
  expect(await raw(app, first)).toMatchObject({
    text: 'body{}',
    headers: { 'cache-control': 'max-age=31536000, immutable' },
  });
  expect((await raw(app, '/static/app.css')).headers['cache-control']).toBe('no-cache');

  writeFileSync(join(app.folder, 'public/app.css'), 'main{color:red}');
  expect((await raw(app, first)).status).toBe(404);
  expect((await raw(app, await linkTo('/static/app.css'))).text).toBe('main{color:red}');
});

test.each([
  ['<mvc:resources mapping="/**" location="assets"/>', /'assets' does not exist/],
  ['<mvc:resources mapping="/**" location="vendor/lib.js"/>', /is a file\. Name the folder/],
  [resources('cache-period="-1"'), /whole number of seconds/],
  [
    resources('cache-period="1"', '<mvc:cache-control no-cache="true"/>'),
    /both cache-period and cache-control/,
  ],
])('%s does not start', async (element, message) => {
  await expect(site(element)).rejects.toThrow(message);
});

test('a folder that went missing after planning stops the start too', async () => {
  const files = new StaticResources([
    { mapping: '/**', location: [join(project({ 'a.txt': '' }), 'assets')] },
  ]);
  await expect(files.open()).rejects.toThrow(/assets.*does not exist\. Create that folder/);
});
