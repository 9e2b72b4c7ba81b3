import { SERVER, TOKEN, beans, manage, variants } from './support.js';

const MAILER = `type Duration = number;
  export class Mailer {
    size = 5;
    sent = 0;
    level: 'low' | 'high' = 'low';
    hidden = 'not exported';
    readonly name = 'main';
    #pause = 0;
    getPause(): Duration { return this.#pause; }
    async setPause(pause: Duration) { await 0; this.#pause = pause; }
    get broken(): number { throw new Error('No reading'); }
    async plan(at: Date, options: { copies: number }, big?: bigint, ...ids: number[]) {
      return [at.getUTCFullYear(), options.copies, typeof big, ids];
    }
    self() { return this; }
    wipe() { this.size = 0; }
  }`;
const [ATTRIBUTES, OPERATIONS] = ['size, level, name, pause, broken', 'plan, self'];
const XML = beans(
  SERVER,
  `<management:export ref="post" attributes="${ATTRIBUTES}" read-only="sent" operations="${OPERATIONS}"/>`,
  '<bean id="mailer" name="post" class="./app.ts#Mailer" lazy-init="true"/>',
);
const YAML = `management:
  server: { port: 0, quiet: true, token: ${TOKEN} }
  export: [{ ref: mailer, attributes: '${ATTRIBUTES}', read-only: sent, operations: '${OPERATIONS}' }]
beans: { mailer: { class: ./app.ts#Mailer } }`;
const mailer = () => manage({ 'beans.xml': XML, 'app.ts': MAILER });

test.each(variants(XML, YAML))(
  'reads, writes and calls by declared types in %s',
  async (_, document, options) => {
    const { get, put, post, context } = await manage({ ...document, 'app.ts': MAILER }, options);
    expect((await get('/exports/mailer')).body).toEqual({
      attributes: { sent: 0, size: 5, level: 'low', name: 'main', pause: 0, broken: null },
      errors: { broken: 'No reading' },
    });
    expect((await put('/exports/mailer/pause', '"2s"')).body).toEqual({ value: 2000 });
    await put('/exports/mailer/size', '"7"');
    expect(context.getBean('mailer').size).toBe(7);
    expect((await post('/exports/mailer/plan', ['2030-05-06', { copies: '2' }, '9', '1', 2])).body).toEqual({
      result: [2030, 2, 'bigint', [1, 2]],
    });
    expect(
      (await post('/exports/mailer/plan', { options: { copies: 1 }, at: '2031-05-06', ids: [4] })).body,
    ).toEqual({ result: [2031, 1, 'undefined', [4]] });
    expect((await get('/exports')).body.mailer.attributes).toContainEqual({
      name: 'size',
      takes: 'a number',
    });
  },
);

test('nothing else of a bean is reachable', async () => {
  const { get, put, post, context } = await mailer();
  for (const member of ['hidden', 'wipe', 'constructor', '__proto__', 'size/toFixed', 'setPause']) {
    const answers = await Promise.all([get, put, post].map((ask) => ask(`/exports/mailer/${member}`)));
    expect(answers.map(({ status }) => status)).toEqual([404, 404, 404]);
  }
  expect((await get('/exports/managementServer')).status).toBe(404);
  for (const member of ['sent', 'name', 'broken'])
    expect(await put(`/exports/mailer/${member}`, 1)).toMatchObject({
      status: 405,
      headers: { allow: 'GET' },
    });
  expect((await get('/exports/mailer/self')).status).toBe(405);
  expect((await post('/exports/mailer/self')).body).toEqual({ result: '[bean mailer]' });
  expect(context.getBean('mailer')).toMatchObject({ size: 5, sent: 0 });
});

test('bad values are refused with a reason, and change nothing', async () => {
  const { get, put, post, context } = await mailer();
  const refusals = [
    [put, 'size', '"many"', 'is not a number'],
    [put, 'size', 'null', 'cannot be null'],
    [put, 'size', '', 'is missing'],
    [put, 'size', '9007199254740993', 'too large'],
    [put, 'level', 'high', 'not JSON'],
    [put, 'level', '"loud"', "'low' or 'high'"],
    [post, 'plan', [], "'at' is missing"],
    [post, 'plan', 3, 'JSON array'],
    [post, 'plan', ['2030-01-01', { copies: null }], 'at .copies'],
    [post, 'plan', { option: {} }, "Did you mean 'options'?"],
    [post, 'plan', '{"__proto__":{}}', '__proto__'],
    [post, 'self', [1], 'Too many'],
  ];
  for (const [ask, member, body, reason] of refusals)
    expect(await ask(`/exports/mailer/${member}`, body)).toMatchObject({
      status: 400,
      body: { error: expect.stringContaining(reason) },
    });
  expect((await put('/exports/mailer/size', ' '.repeat(70_000))).status).toBe(413);
  expect((await get('/exports/%E0')).status).toBe(400);
  expect(context.getBean('mailer')).toMatchObject({ size: 5, level: 'low' });
  expect((await put('/exports/mailer/size', '\ufeff6\r\n')).body).toEqual({ value: 6 });
});

test.each([
  ['standard decorators', {}, {}],
  ['decorators in a compiled module', {}, { compiled: true }],
  [
    'experimentalDecorators',
    { 'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }' },
    {},
  ],
])('exports by %s', async (_, files, options) => {
  const app = `import { ManagedAttribute, ManagedOperation, ManagedResource } from 'beanwire/management';
    @ManagedResource({ description: 'A pool' })
    class Base { @ManagedOperation({ description: 'Doubles' }) twice(n: number) { return 2 * n; } }
    export class Pool extends Base {
      @ManagedAttribute size = 1;
      other = 2;
      @ManagedAttribute() isOpen() { return true; }
      setOpen(open: boolean) {}
      @ManagedAttribute() getLimit() { return this.other; }
      @ManagedAttribute() setLimit(limit: number) { this.other = limit; }
    }`;
  const document = beans(SERVER, '<bean id="pool" class="./app.ts#Pool"/>');
  const { get, put, post } = await manage({ ...files, 'beans.xml': document, 'app.ts': app }, options);
  expect((await put('/exports/pool/open', false)).status).toBe(405);
  await put('/exports/pool/limit', '"3"');
  expect((await get('/exports/pool')).body.attributes).toEqual({ size: 1, open: true, limit: 3 });
  expect((await post('/exports/pool/twice', ['4'])).body.result).toBe(8);
  expect((await get('/exports')).body.pool).toMatchObject({
    description: 'A pool',
    operations: [{ description: 'Doubles' }],
  });
});

test('the shutdown waits for an operation before it destroys the bean', async () => {
  const { get, post, context } = await manage({
    'beans.xml': beans(
      SERVER,
      '<management:export ref="job" attributes="gone" operations="work"/><bean id="job" class="./app.js#Job" destroy-method="end"/>',
    ),
    'app.js': `export class Job {
      gone = false;
      begun = new Promise((resolve) => (this.begin = resolve));
      async work() { await new Promise((resolve) => this.begin(resolve)); return this.gone; }
      end() { this.gone = true; }
    }`,
  });
  const working = post('/exports/job/work');
  const finish = await context.getBean('job').begun;
  const closing = context.close();
  expect((await get('/exports/job/gone')).status).toBe(503);
  finish();
  expect((await working).body).toEqual({ result: false });
  await closing;
});

test.each([[false], [true]])('masks secrets by name and by value (compiled: %s)', async (compiled) => {
  const { get, put, post } = await manage(
    {
      'beans.xml': beans(
        SERVER,
        '<management:export ref="vault" attributes="password, config, note" operations="login, leak, getApiKey"/>',
        '<bean id="vault" class="./app.js#Vault" p:note="${db.password}" p:clientSecret="in-the-document"/>',
      ),
      'app.js': `export class Vault {
        password = 'first-word';
        clientSecret = '';
        note = '';
        get config() {
          const config = {
            deep: [new Map([['accessKey', { id: 1 }]])], url: new URL('redis://me:in-a-url@host'),
            headers: [['Authorization', 'Basic abc']], echo: this.password + ' ' + this.clientSecret + ' ${TOKEN}',
            'from-a-property': 1, bytes: Buffer.from('xy'), size: 5n,
          };
          return Object.assign(config, { again: config });
        }
        login(user, passphrase) { throw new Error(user + ' is not ' + passphrase + ' or ' + this.note); }
        leak() { throw { token: 'thrown-in-an-object' }; }
        getApiKey() { return 'made-just-now'; }
        health() { return { status: 'UP', details: this.note }; }
      }`,
    },
    { compiled, properties: { 'db.password': 'from-a-property' } },
  );
  const MASK = '******';
  expect((await put('/exports/vault/password', '"second-word"')).body).toEqual({ value: MASK });
  expect((await get('/exports/vault/config')).body.value).toEqual({
    deep: [{ accessKey: MASK }],
    url: `redis://me:${MASK}@host`,
    headers: [['Authorization', MASK]],
    echo: `${MASK} ${MASK} ${MASK}`,
    [MASK]: 1,
    bytes: '[2 bytes]',
    size: '5',
    again: '[circular]',
  });
  expect((await get('/exports/vault')).body.attributes).toMatchObject({ password: MASK, note: MASK });
  expect(await post('/exports/vault/login', ['ann', 'open sesame'])).toMatchObject({
    status: 500,
    body: { error: `ann is not ${MASK} or ${MASK}` },
  });
  expect((await post('/exports/vault/leak')).body.error).toBe(`{"token":"${MASK}"}`);
  expect((await post('/exports/vault/getApiKey')).body.result).toBe(MASK);
  expect((await get('/health')).body.components.vault.details).toBe(MASK);
});
