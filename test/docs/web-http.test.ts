import { gzipSync } from 'node:zlib';
import { expectResults, installed, typeErrors } from './examples.js';
import { controller, visit } from './fragments.js';
import { describePage } from './support.js';

const PETS = `pets = { find: (id: number) => ({ id, version: 3 }), versionOf: (id: number) => '3' };`;
const FILES = {
  'echo.ts': controller(`@RequestMapping('/**') echo(request: WebRequest) { return request.method; }`),
  'public/app.css': 'b { color: red }',
  'public/app.css.gz': gzipSync('b { color: red }'),
  'vendor/lib.js': 'export {}',
  'views/link.eta': `<%= url('/static/app.css') %>`,
};
const ECHO = '<bean class="./echo.ts"/>';
const LINK = `<mvc:view-resolvers><mvc:eta/></mvc:view-resolvers><mvc:view-controller path="/link" view-name="link"/>`;

describePage('docs/web-http.md', (page) => {
  const folder = installed({
    ...FILES,
    'cached.ts': controller(PETS + page.block('CacheControl.maxAge')),
    'conditional.ts': controller(PETS + page.block('checkNotModified')),
  });

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  test('the URI is as shown', async () => {
    expect(await expectResults(page.block('UriBuilder.from'))).toEqual({ shown: 1 });
  });

  test.each([
    ['cached.ts', 'max-age=60, private'],
    ['conditional.ts', undefined],
  ])('%s tags a pet, and does not send it twice', async (file, cacheControl) => {
    const mvc = await visit(folder, `<bean class="./${file}"/>`);
    await mvc
      .get('/pets/7')
      .expectJson({ id: 7 })
      .expectHeader('etag', '"3"')
      .expectHeader('cache-control', cacheControl);
    await mvc.get('/pets/7').header('if-none-match', '"3"').expectStatus(304);
  });

  test('the interceptor keeps the account out of caches', async () => {
    const mvc = await visit(folder, page.block('WebContentInterceptor') + ECHO);
    await mvc.get('/account/orders').expectHeader('cache-control', 'no-store');
    await mvc.get('/pets').expectHeader('cache-control', undefined);
  });

  test('files come from both folders, compressed and versioned', async () => {
    const mvc = await visit(folder, page.block('<mvc:resources') + LINK);
    await mvc
      .get('/static/lib.js')
      .expectText('export')
      .expectHeader('cache-control', 'max-age=3600, public');
    await mvc
      .get('/static/app.css')
      .header('accept-encoding', 'gzip')
      .expectHeader('content-encoding', 'gzip');
    const { text } = await mvc.get('/link').expectText(/^\/static\/app-\w+\.css$/);
    await mvc
      .get(text)
      .expectText('red')
      .expectHeader('cache-control', /immutable/);
  });

  test('the API is for one origin, and its public part for all', async () => {
    const mvc = await visit(folder, page.block('<mvc:cors>') + ECHO);
    const [app, other] = ['https://app.example.com', 'https://other.example.com'];
    const preflight = (method) =>
      mvc.options('/api/pets').header('origin', app).header('access-control-request-method', method);
    await preflight('DELETE').expectStatus(200).expectHeader('access-control-allow-credentials', 'true');
    await preflight('PUT').expectStatus(403);
    await mvc
      .get('/api/pets')
      .header('origin', app)
      .expectHeader('access-control-expose-headers', 'Location');
    await mvc.get('/api/pets').header('origin', other).expectStatus(403);
    await mvc
      .get('/api/public/pets')
      .header('origin', other)
      .expectHeader('access-control-allow-origin', '*');
  });

  test('the filters tag a body, and change the method of a form', async () => {
    const mvc = await visit(folder, page.block('HiddenHttpMethodFilter') + ECHO);
    const { headers } = await mvc.get('/pets');
    await mvc.get('/pets').header('if-none-match', headers.etag).expectStatus(304);
    await mvc.post('/pets').form({ _method: 'DELETE' }).expectText('DELETE');
  });
});
