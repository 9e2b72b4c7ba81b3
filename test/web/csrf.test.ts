import { browser, onStores } from './session-support.js';
import { mvc, serve } from './support.js';

const FORMS = `
import { GetMapping, HttpSession, RequestMapping, RestController, WebRequest, csrfTokenOf } from 'beanwire/web';
import type { FilterChain, WebResponse } from 'beanwire/web';

export class Override {
  doFilter(request: WebRequest, response: WebResponse, chain: FilterChain) {
    if (request.path === '/from-filter') return response.send(200, csrfTokenOf(request)?.token ?? 'none');
    request.method = request.query.get('_method') ?? request.method;
    return chain.doFilter();
  }
}

@RestController()
export class Forms {
  @GetMapping('/token') token(request: WebRequest) { return csrfTokenOf(request) ?? 'none'; }
  @GetMapping('/sign-in') signIn(session: HttpSession) { session.changeId(); }
  @RequestMapping('/**') act() { return 'done'; }
}`;

async function start(elements = '<mvc:csrf exclude="/hooks/**"/>', options) {
  const app = await serve(
    {
      'beans.xml': mvc(`<mvc:server port="0" quiet="true"/><mvc:annotation-driven/><mvc:multipart/>${elements}
        <bean class="./forms.ts#Forms"/><bean class="./forms.ts#Override"/>`),
      'forms.ts': FORMS,
    },
    options,
  );
  return { app, client: browser(app) };
}

const form = (fields) => ({ method: 'POST', body: new URLSearchParams(fields) });
const typed = (method, type) => ({ method, headers: { 'content-type': type }, body: '{}' });

onStores((store) => {
  test.each([false, true])(
    'every token of a session serves, in a field or a header (compiled: %s)',
    async (compiled) => {
      const { client } = await start(`<mvc:csrf/><mvc:sessions ${store()}/>`, { compiled });
      const [first, second] = [await client.get('/token'), await client.get('/token')];
      expect(first).toMatchObject({ parameterName: '_csrf', headerName: 'X-CSRF-Token' });
      expect(second.token).not.toBe(first.token);
      const multipart = new FormData();
      multipart.set('_csrf', first.token);
      for (const init of [
        form({ _csrf: first.token }),
        { method: 'POST', body: multipart },
        { method: 'POST', headers: { 'x-csrf-token': second.token } },
      ]) {
        expect((await client.send('/act', init)).body).toBe('done');
      }
    },
  );
});

test('a token is needed for what another site could have sent, and checking makes no session', async () => {
  const { client } = await start();
  const cases = [
    [403, '/act', form({ a: '1' })],
    [403, '/act', { method: 'POST' }],
    [403, '/act', { method: 'POST', body: new FormData() }],
    [403, '/act', typed('POST', 'TEXT/Plain; x="application/json"')],
    [403, '/act', typed('PUT', 'application/x-www-form-urlencoded')],
    [403, '/act?_method=GET', form({})],
    [403, '/act?_method=DELETE', { method: 'POST' }],
    [403, '/act?_method=DELETE', {}],
    [200, '/act', {}],
    [200, '/act', typed('POST', 'application/json')],
    [200, '/act', { method: 'DELETE' }],
    [200, '/hooks/pay', form({})],
  ];
  for (const [status, path, init] of cases)
    expect([path, init, await client.send(path, init)]).toMatchObject([path, init, { status }]);
  expect(client.jar.cookie).toBeUndefined();
});

test('a refusal says what is missing', async () => {
  const { app, client } = await start();
  const { token } = await client.get('/token');
  const detail = async (sender, path, fields) => (await sender.send(path, form(fields))).body.detail;
  expect(await detail(client, `/act?_csrf=${token}`, {})).toContain(
    "field '_csrf' or the header 'X-CSRF-Token'",
  );
  expect(await detail(browser(app), '/act', { _csrf: token })).toContain('but no session');
  const others = (await browser(app).get('/token')).token;
  for (const wrong of [others, 'x', `${token.slice(0, -1)}é`, token + token])
    expect(await detail(client, '/act', { _csrf: wrong })).toContain('not valid for this session');
  await client.send('/sign-in');
  expect(await detail(client, '/act', { _csrf: token })).toContain('not valid for this session');
});

test('the field and header can be renamed', async () => {
  const { client } = await start('<mvc:csrf parameter="proof" header="X-Proof"/>');
  const { token, ...names } = await client.get('/token');
  expect(names).toEqual({ parameterName: 'proof', headerName: 'X-Proof' });
  expect((await client.send('/act', form({ _csrf: token }))).status).toBe(403);
  expect((await client.send('/act', form({ proof: token }))).status).toBe(200);
  await expect(start('<mvc:csrf header="X Proof"/>')).rejects.toThrow('no name of a header');
});

test('a filter gets a token, also in the very first request', async () => {
  const { client } = await start();
  expect((await client.send('/act', form({ _csrf: await client.get('/from-filter') }))).status).toBe(200);
});

test('without the element there are no tokens', async () => {
  const { client } = await start('');
  expect(await client.send('/token')).toMatchObject({ body: 'none', setCookie: undefined });
  expect((await client.send('/act', form({}))).status).toBe(200);
});
