import { register } from 'prom-client';
import { SERVER, beans, manage, variants } from './support.js';

const APP = `export class Pets {
  count = 3; label = 'x'; secretCount = 4;
  get broken() { throw new Error('no'); }
  show(id) { if (id === 'bad') throw new Error('no'); return { id }; }
}
export class Plugin { register(fastify) { fastify.get('/own/:id', async () => 'own'); } }`;

test.each(
  variants(
    beans(
      '<mvc:server port="0" quiet="true"/><mvc:route path="/pets/{id}" ref="pets" handler="show"/>',
      '<mvc:resources mapping="/files/**" location="public"/><mvc:plugin ref="plugin"/>',
      `${SERVER}<management:metrics/><management:export ref="pets" attributes="count, label, secretCount, broken"/>`,
      '<jdbc:data-source id="db" url="sqlite::memory:" pool-size="4"/>',
      '<bean id="pets" class="./app.js#Pets"/><bean id="plugin" class="./app.js#Plugin"/>',
    ),
    `management:
  server: { port: 0, quiet: true }
  metrics: {}
  export: { ref: pets, attributes: 'count, label, secretCount, broken' }
mvc:
  server: { port: 0, quiet: true }
  route: { path: '/pets/{id}', ref: pets, handler: show }
  resources: { mapping: /files/**, location: public }
  plugin: { ref: plugin }
jdbc: { data-source: { id: db, url: 'sqlite::memory:', pool-size: 4 } }
beans: { pets: { class: ./app.js#Pets }, plugin: { class: ./app.js#Plugin } }`,
  ),
)('serves metrics in %s', async (_, document, options) => {
  const { get, context } = await manage(
    { ...document, 'app.js': APP, 'public/a.txt': 'a' },
    { ...options, onError() {} },
  );
  for (const path of ['/pets/1', '/pets/2', '/pets/bad', '/nowhere/1', '/files/a.txt', '/own/1'])
    await (await fetch(context.getBean('webServer').url + path)).text();
  context.getBean('pets').count = -2;

  const { text, headers } = await get('/metrics');
  const lines = (start) =>
    text.split('\n').flatMap((line) => (line.startsWith(start) ? line.slice(start.length) : []));
  expect(headers['content-type']).toContain('text/plain; version=0.0.4');
  expect(lines('http_server_request_duration_seconds_count').sort()).toEqual([
    '{method="GET",route="(file)",status="200"} 1',
    '{method="GET",route="(none)",status="404"} 1',
    '{method="GET",route="/own/:id",status="200"} 1',
    '{method="GET",route="/pets/{id}",status="200"} 2',
    '{method="GET",route="/pets/{id}",status="500"} 1',
  ]);
  expect(lines('beanwire_')).toEqual([
    'ready 1',
    'pool_connections_active{bean="db"} 0',
    'pool_connections_max{bean="db"} 4',
    'attribute{bean="pets",attribute="count"} -2',
  ]);
  expect(lines('process_cpu_seconds_total')).toHaveLength(1);
});

test('each context has its own registry, whose labels are masked', async () => {
  const files = {
    'beans.xml': beans(
      SERVER,
      '<management:metrics id="meters" process="false"/><bean class="./app.js#Calls" c:registry-ref="meters" c:peer="${peer}"/>',
    ),
    'app.js': `import { Counter } from 'prom-client';
      export class Calls {
        constructor(registry, peer) {
          new Counter({ name: 'calls', help: 'Calls.', labelNames: ['peer'], registers: [registry] }).inc({ peer });
        }
      }`,
  };
  const first = await manage(files, { properties: { peer: 'amqp://me:hunter22@host "a"' } });
  const second = await manage(files, { properties: { peer: 'b' } });
  expect((await first.get('/metrics')).text.match(/^(?:calls|process).*/gm)).toEqual([
    'calls{peer="amqp://me:******@host \\"a\\""} 1',
  ]);
  expect((await second.get('/metrics')).text.match(/^calls.*/gm)).toEqual(['calls{peer="b"} 1']);
  expect(register.getMetricsAsArray()).toEqual([]);
  expect(first.context.containsBean('beanwire.web')).toBe(false);
});

test('counts what the caches do', async () => {
  const { get, context } = await manage({
    'beans.xml': beans(SERVER, '<management:metrics/><cache:manager/>'),
  });
  const cache = context.getBean('cacheManager').getCache('pets');
  await cache.put(1, 'Leo');
  for (const key of [1, 1, 2]) await cache.get(key);
  await get('/metrics');
  expect((await get('/metrics')).text.match(/(?<=^beanwire_cache_).*/gm)).toEqual([
    'hits_total{bean="cacheManager",cache="pets"} 2',
    'misses_total{bean="cacheManager",cache="pets"} 1',
    'puts_total{bean="cacheManager",cache="pets"} 1',
    'evictions_total{bean="cacheManager",cache="pets"} 0',
  ]);
});

test('metrics are off unless asked for', async () => {
  const { get } = await manage({ 'beans.xml': beans(SERVER) });
  expect(await get('/metrics')).toMatchObject({
    status: 404,
    body: { error: 'Metrics are off. Add <management:metrics/>.' },
  });
});
