import { SERVER, beans, manage } from './support.js';

const MASK = '******';
const properties = { 'shop.url': 'https://me:in%20a-url@shop.example' };

const client = (compiled = false) =>
  manage(
    {
      'beans.xml': beans(
        `${SERVER}<management:metrics process="false"/>`,
        '<management:export ref="client" description="Calls ${shop.url}" operations="say, renew, login, box, gather, garble"/>',
        '<bean id="client" class="./app.js#Client" p:url="${shop.url}" p:registry-ref="metricsRegistry"/>',
        '<bean id="late" class="./app.js#Late" lazy-init="true"/>',
      ),
      'app.js': `import { Gauge } from 'prom-client';
      export class Late { apiKey = 'of-a-lazy-bean'; }
      export class Client {
        url = '';
        registry;
        accessToken = '';
        rows = Array.from({ length: 20_000 }, (_, id) => ({ id }));
        options = { hosts: [{ auth: { pass: 'deep-inside' } }] };
        afterPropertiesSet() {
          this.registry.setDefaultLabels({ shop: this.url });
          new Gauge({ name: 'calls', help: 'Calls to ' + this.url, registers: [this.registry] });
        }
        say(text) { return text; }
        renew(count) { this.accessToken = 'fetched-' + count; throw new Error('Refused ' + this.accessToken); }
        login(credentials) { throw new Error('Refused ' + credentials.password); }
        box() { return new String(this.url); }
        gather() { throw new AggregateError([{ token: 'in-an-aggregate' }]); }
        garble() { throw Object.assign(new Error(), { message: 404 }); }
      }`,
    },
    { properties, compiled },
  );

test('knows secrets that are nested, in URLs, or in beans that were built later', async () => {
  const { post, context } = await client();
  await context.getBeanAsync('late');
  for (const secret of ['deep-inside', 'in a-url', 'in%20a-url', 'of-a-lazy-bean'])
    expect((await post('/exports/client/say', [`It is ${secret}.`])).body.result).toBe(`It is ${MASK}.`);
});

test('knows a token that a bean has just fetched, and the one before it', async () => {
  const { post } = await client();
  for (const count of [1, 2])
    expect((await post('/exports/client/renew', [count])).body.error).toBe(`Refused ${MASK}`);
  expect((await post('/exports/client/say', ['fetched-1'])).body.result).toBe(MASK);
});

test('masks secrets inside secret arguments, String objects and aggregated errors', async () => {
  const { post } = await client();
  expect((await post('/exports/client/login', [{ password: 'typed-in' }])).body.error).toBe(
    `Refused ${MASK}`,
  );
  expect((await post('/exports/client/box')).body.result).toBe(`https://me:${MASK}@shop.example`);
  expect((await post('/exports/client/gather')).body.error).toBe(`{"token":"${MASK}"}`);
});

test.each([[false], [true]])(
  'masks descriptions, default labels and help (compiled: %s)',
  async (compiled) => {
    const { get } = await client(compiled);
    const url = `https://me:${MASK}@shop.example`;
    expect((await get('/exports')).body.client.description).toBe(`Calls ${url}`);
    const lines = (await get('/metrics')).text.split('\n');
    expect(lines).toContain(`beanwire_ready{shop="${url}"} 1`);
    expect(lines).toContain(`# HELP calls Calls to ${url}`);
  },
);

test('answers even when an error cannot be read', async () => {
  const { post } = await client();
  expect(await post('/exports/client/garble')).toMatchObject({
    status: 500,
    body: { error: expect.stringContaining('cannot be read') },
  });
});
