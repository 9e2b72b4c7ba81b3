import { join } from 'node:path';
import { beans } from '../docs/support.js';
import { ioc, start } from '../support/project.js';
import { application } from '../tx/support.js';
import { serve } from '../web/support.js';
import { listen } from './support.js';

const PARTS = `
export class Mark { intercept(request, next) { request.headers.set('x-mark', 'a'); return next(request); } }
export class Csv { getSupportedMediaTypes() { return ['text/csv']; } write(row) { return row.join(); } }`;

const XML = beans(`
<http:client id="api" base-url="\${url}/v1" timeout="\${time:20s}" max-response-size="1KB" max-redirects="0">
  <http:header name="X-Api-Key" value="\${key}"/>
  <http:message-converters><bean class="./parts.js#Csv"/></http:message-converters>
  <http:interceptors><bean class="./parts.js#Mark"/></http:interceptors>
</http:client>`);

const YAML = `
http:
  client:
    id: api
    base-url: \${url}/v1
    max-response-size: 1KB
    header: [{ name: X-Api-Key, value: '\${key}' }]
    message-converters: { values: [{ bean: { class: ./parts.js#Csv } }] }
    interceptors: { values: [{ bean: { class: ./parts.js#Mark } }] }`;

test.each([
  ['beans.xml', XML, false],
  ['beans.yaml', YAML, false],
  ['beans.xml', XML, true],
])('a client is set up by %s (%#)', async (name, document, compiled) => {
  const { url, requests } = await listen((_, response) => response.end('a'.repeat(2000)));
  const properties = { url, key: 'k' };
  const { context } = await serve({ [name]: document, 'parts.js': PARTS }, { compiled, properties });
  await expect(context.getBean('api').post('/rows', [1, 2])).rejects.toThrow('more than 1024 bytes');
  expect(requests).toMatchObject([
    { url: '/v1/rows', body: '1,2', headers: { 'x-api-key': 'k', 'x-mark': 'a' } },
  ]);
});

test('check finds bad settings', async () => {
  const folder = application({
    'idle.ts': 'export class Idle {}',
    'beans.xml': beans(`
<http:client id="a" base-url="example.com" timeout="soon" max-redirects="-1"/>
<http:client id="b">
  <http:header name="Authorization" value="a"/><http:header name="a b" value="a"/>
  <http:interceptors><bean class="./idle.ts#Idle"/></http:interceptors>
</http:client>`),
  });
  const { status, stdout } = await ioc(folder, ['check']);
  expect(status).toBe(1);
  for (const text of [
    'The URL of the server',
    "'soon'",
    'cannot be -1',
    'would go to any',
    "header 'a'",
    'intercept',
  ])
    expect(stdout.match(/^beans.*/gm).join('\n')).toContain(text);
});

test('importing the module loads neither Fastify, the dispatcher nor planning', async () => {
  const folder = application({
    'hooks.js': `import { writeSync } from 'node:fs';
      export function load(url, context, next) { writeSync(1, url + '\\n'); return next(url, context); }`,
    'main.js': `import { register } from 'node:module';
      register('./hooks.js', import.meta.url);
      await import('beanwire/http');`,
  });
  const { stdout } = await start(folder, [join(folder, 'main.js')]).ended;
  const loaded = stdout.replaceAll(/^.*\/(?=dist\/|node_modules\/)/gm, '');
  expect(loaded).toContain('dist/http.js');
  expect(loaded).not.toMatch(/fastify|dispatcher|planning|dist\/web\.js/);
});
