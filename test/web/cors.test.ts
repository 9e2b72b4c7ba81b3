import { raw } from './raw-request.js';
import { mvc, serve } from './support.js';

const [APP, OTHER] = ['https://app.example.com', 'https://example.org'];
const API = `
  import { CrossOrigin, DeleteMapping, GetMapping, RequestMapping, RestController } from 'beanwire/web';

  @RestController
  export class Api {
    calls = 0;

    @RequestMapping('/api/{*rest}')
    any() { return ++this.calls; }

    @CrossOrigin({ origins: 'https://partner.example.com', allowCredentials: true, maxAge: 5 })
    @DeleteMapping('/api/shared')
    shared() { return 'gone'; }

    @CrossOrigin
    @GetMapping('/open')
    open() { return 'open'; }

    @GetMapping('/closed')
    closed() { return 'closed'; }
  }`;

const api = (mappings, options) =>
  serve(
    {
      'beans.xml': mvc(`<mvc:server port="0" quiet="true"/><mvc:annotation-driven/>
        <bean class="./api.ts#Api"/>${mappings && `<mvc:cors>${mappings}</mvc:cors>`}`),
      'api.ts': API,
    },
    options,
  );

function preflight(app, path, origin, method, headers) {
  const asked = headers && { 'access-control-request-headers': headers };
  return raw(app, path, { origin, 'access-control-request-method': method, ...asked }, 'OPTIONS');
}

/** The status and the CORS headers, without their common start. */
function corsOf({ status, headers }) {
  const own = Object.entries(headers).filter(([name]) => name.startsWith('access-control-'));
  return { status, ...Object.fromEntries(own.map(([name, value]) => [name.slice(15), value])) };
}

test.each([false, true])('a mapping lets its origins in, and no others (compiled: %s)', async (compiled) => {
  const app = await api(
    `<mvc:mapping path="/api/**" allowed-origins="HTTPS://app.example.com:443/" allowed-methods="GET, put"
       allowed-headers="X-Token" exposed-headers="Location" allow-credentials="true"/>
     <mvc:mapping path="/api/public/**"/>`,
    { compiled },
  );
  const allowed = {
    status: 200,
    'allow-origin': APP,
    'allow-credentials': 'true',
    'expose-headers': 'Location',
  };
  const answer = await preflight(app, '/api/a', APP, 'PUT', 'x-token, x-other');
  expect(corsOf(answer)).toEqual({
    ...allowed,
    'allow-methods': 'GET, PUT',
    'allow-headers': 'x-token',
    'max-age': '1800',
  });
  expect(answer.headers.vary).toBe('Origin, Access-Control-Request-Method, Access-Control-Request-Headers');
  for (const refused of [
    await preflight(app, '/api/a', OTHER, 'PUT'),
    await preflight(app, '/api/a', APP, 'DELETE'),
    await preflight(app, '/api/a', APP, 'PUT', 'x-other'),
    await raw(app, '/%61pi/a', { origin: OTHER }),
    await raw(app, '/api/a', { origin: 'null' }),
    await raw(app, '/api/a', { origin: APP }, 'POST'),
  ]) {
    expect(corsOf(refused)).toEqual({ status: 403 });
    expect(refused.headers.vary).toContain('Origin');
  }
  const first = await raw(app, '/api/a', { origin: APP });
  expect([corsOf(first), first.text]).toEqual([allowed, '1']);
  expect(corsOf(await raw(app, '/api/public/a', { origin: OTHER }))).toEqual({
    status: 200,
    'allow-origin': '*',
  });
});

test('requests from the same origin pass, and still vary', async () => {
  const app = await api(`<mvc:mapping path="/api/**" allowed-origins="${APP}"/>`);
  for (const headers of [
    { origin: new URL(app.url).origin },
    { origin: OTHER, 'sec-fetch-site': 'same-origin' },
  ]) {
    const response = await raw(app, '/api/a', headers, 'PUT');
    expect(corsOf(response)).toEqual({ status: 200 });
    expect(response.headers.vary).toContain('Origin');
  }
});

test('a response varies by Origin even if the request has none', async () => {
  const app = await api('<mvc:mapping path="/api/**"/>');
  expect((await raw(app, '/api/a')).headers.vary).toContain('Origin');
});

test('origin patterns', async () => {
  const app = await api(
    '<mvc:mapping path="/**" allowed-origin-patterns="https://*.example.com, http://localhost:[80,3000], http://a.test:*"/>',
  );
  const good = [
    APP,
    'https://a.b.example.com',
    'http://localhost',
    'http://localhost:3000',
    'http://a.test:1',
  ];
  const bad = [
    `${APP}.example.org`,
    `${APP}:1`,
    'https://appexample.com',
    'http://app.example.com',
    'http://localhost:30',
  ];
  for (const origin of good)
    expect(corsOf(await raw(app, '/closed', { origin }))).toEqual({ status: 200, 'allow-origin': origin });
  for (const origin of bad) expect((await raw(app, '/closed', { origin })).status).toBe(403);
});

test('@CrossOrigin opens its own route alone', async () => {
  const app = await api('');
  expect(corsOf(await raw(app, '/open', { origin: OTHER }))).toEqual({ status: 200, 'allow-origin': '*' });
  expect(corsOf(await raw(app, '/closed', { origin: OTHER }))).toEqual({ status: 200 });
  expect(corsOf(await preflight(app, '/closed', OTHER, 'GET'))).toEqual({ status: 403 });
});

test('@CrossOrigin adds to a mapping, and any origin never gets its credentials', async () => {
  const app = await api('<mvc:mapping path="/api/**" allowed-origins="*" allowed-methods="GET"/>');
  const partner = 'https://partner.example.com';
  const both = { status: 200, 'allow-methods': 'GET, DELETE', 'max-age': '5' };
  expect(corsOf(await preflight(app, '/api/shared', partner, 'DELETE'))).toEqual({
    ...both,
    'allow-origin': partner,
    'allow-credentials': 'true',
  });
  expect(corsOf(await preflight(app, '/api/shared', OTHER, 'DELETE'))).toEqual({
    ...both,
    'allow-origin': '*',
  });
});

test.each([
  ['allow-credentials="true"', 'any origin'],
  ['allow-credentials="true" allowed-origins="null"', 'any origin'],
  ['allow-credentials="true" allowed-origin-patterns="https://*"', 'any origin'],
  ['allowed-origins="example.com"', 'is not an origin'],
  ['allowed-origins="https://*.example.com"', 'origin patterns'],
  ['allowed-origin-patterns="*.example.com"', 'is not an origin pattern'],
  ['allowed-methods="GET POST"', 'name of a method'],
  ['max-age="-1"', 'whole number'],
])('%s does not start', async (attributes, message) => {
  await expect(api(`<mvc:mapping path="/**" ${attributes}/>`)).rejects.toThrow(message);
});
