import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { ApplicationContext } from 'beanwire';
import { beansWith, codesOf, failure } from '../support/context.js';
import { ROOT, project } from '../support/project.js';

const BOX = { 'box.ts': 'export class Box { value: unknown; port = 0; password = ""; pin = 0 }' };
const box = (value, property = 'value') =>
  `<bean id="box" class="./box.ts"><property name="${property}" value="${value}"/></bean>`;
const load = beansWith(BOX);

const saved = { ...process.env };
afterEach(() => void (process.env = { ...saved }));

describe("Spring's table", () => {
  const { placeholders } = JSON.parse(readFileSync(join(ROOT, 'fixtures/tables/properties.json'), 'utf8'));
  test.each(placeholders)('$group: $text', ({ text, properties, ignoreUnresolvable, result, error }) => {
    process.env = {};
    const environment = new ApplicationContext({ properties }).getEnvironment();
    let outcome;
    try {
      outcome = {
        result: environment[ignoreUnresolvable ? 'resolvePlaceholders' : 'resolveRequiredPlaceholders'](text),
      };
    } catch (thrown) {
      outcome = { error: thrown.code.includes('placeholder') };
    }
    expect(outcome).toEqual(error ? { error } : { result });
  });
});

describe('without a configurer', () => {
  test('-D wins over a variable, which is found by its usual spelling', async () => {
    Object.assign(process.env, { DB_HOST: 'variable', DB_MAX_SIZE: '7', DB_NAME: 'variable' });
    const context = await load(box('${db.host} ${db.max-size} ${db.maxSize} ${db.name}'), {
      properties: { 'db.name': 'flag' },
    });
    expect(context.getBean('box').value).toBe('variable 7 7 flag');
  });

  test('env files come after real variables, later files first', async () => {
    process.env.A = 'real';
    const folder = project({ 'one.env': 'A=one\nB=one\nC=one', 'two.env': 'B=two' });
    const context = await load(box('${a} ${b} ${c}'), {
      envFiles: [join(folder, 'one.env'), join(folder, 'two.env')],
    });
    expect(context.getBean('box').value).toBe('real two one');
  });

  test('a backslash makes a placeholder literal', async () => {
    expect((await load(box('\\${a} ${b:\\${c}}'))).getBean('box').value).toBe('${a} ${c}');
  });

  test('a default is not looked at when the key has a value', async () => {
    expect((await load(box('${a:${unset}}'), { properties: { a: 1 } })).getBean('box').value).toBe('1');
  });

  test('placeholders that multiply are refused', async () => {
    const properties = Object.fromEntries(
      Array.from({ length: 40 }, (_, n) => [`k${n}`, n === 39 ? '' : `\${k${n + 1}}\${k${n + 1}}`]),
    );
    expect(await codesOf(load(box('${k0}'), { properties }))).toEqual(['limit-exceeded']);
  });
});

describe('property files', () => {
  test.each([
    ['app.yaml', 'db:\n  port: 5432'],
    ['app.json', '{ "db": { "port": 5432 } }'],
    ['.env', 'DB_PORT=5432'],
    ['app.properties', '\ufeffdb.port=5432\r\n'],
  ])('%s', async (name, text) => {
    const context = await beansWith({ ...BOX, [name]: text })(
      `<context:property-placeholder location="${name}"/>${box('${db.port}', 'port')}`,
    );
    expect(context.getBean('box').port).toBe(5432);
  });

  test('a location may be a list, and hold placeholders', async () => {
    const files = { ...BOX, 'a.properties': 'x=a\ny=a', 'live.properties': 'y=live' };
    const context = await beansWith(files)(
      `<context:property-placeholder location="a.properties, \${stage}.properties, optional:none.properties"/>${box('${x} ${y}')}`,
      { properties: { stage: 'live' } },
    );
    expect(context.getBean('box').value).toBe('a live');
  });

  test('a missing file is one problem, not one for each key', async () => {
    expect(
      await codesOf(load(`<context:property-placeholder location="none.properties"/>${box('${x}')}`)),
    ).toEqual(['missing-file']);
  });

  test('properties may come from a bean that is built first, asynchronously', async () => {
    const context = await beansWith({
      ...BOX,
      'vault.js': 'export async function fetchAll() { return { "db.port": 99 }; }',
    })(`
      <context:property-placeholder properties-ref="vault"/>${box('${db.port}', 'port')}
      <bean id="vault" class="./vault.js" factory-method="fetchAll"/>`);
    expect(context.getBean('box').port).toBe(99);
  });
});

describe('the value of a variable is data', () => {
  test('whatever it holds, in text and in expressions', async () => {
    const pieces = fc.constantFrom(
      "'",
      '"',
      '${',
      '#{',
      '}',
      '{',
      '#',
      '\\',
      'a',
      ' + ',
      'box',
      'T(Math)',
      '\ufdd0',
      '0',
      '\ufdd1',
    );
    const values = fc.sample(
      fc.array(pieces, { minLength: 1, maxLength: 6 }).map((parts) => `x${parts.join('')}`),
      { seed: 7, numRuns: 60 },
    );
    values.forEach((value, index) => (process.env[`V${index}`] = value));
    const uses = (key) => [
      `\${${key}}`,
      `#{'\${${key}}'}`,
      `#{"\${${key}}"}`,
      `#{\${${key}}}`,
      `\${${key}}#{''}`,
    ];
    const items = values.flatMap((_, index) => uses(`v${index}`)).map((text) => `<value>${text}</value>`);
    const context = await load(
      `<bean id="box" class="./box.ts"><property name="value"><list>${items.join('')}</list></property></bean>`,
    );
    expect(context.getBean('box').value).toEqual(values.flatMap((value) => Array(5).fill(value)));
  });

  test('a number is still a number in an expression', async () => {
    process.env.WORKERS = '4';
    expect((await load(box('#{${workers} * 2}'))).getBean('box').value).toBe(8);
  });

  test('expressions reach the environment', async () => {
    process.env.REGION = 'eu';
    const context = await load(
      box("#{environment['region'] + environment.getProperty('a') + systemEnvironment.REGION}"),
      { properties: { a: '-' } },
    );
    expect(context.getBean('box').value).toBe('eu-eu');
  });
});

describe('secrets', () => {
  test.each([
    ['from a secret key', box('${db.password}', 'port'), { 'db.password': 'hunter2' }],
    ['as a default', box('${api.token:hunter2}', 'port'), {}],
    ['in a URL, with a slash', box('postgres://ada:hunter2/x@db/x', 'port'), {}],
    ['in a URL', box('postgres://ada:hunter2@db/x', 'port'), {}],
    [
      'on the line of another mistake',
      '<bean id="box" class="./box.ts" p:password="hunter2" p:prot="1"/>',
      {},
    ],
    [
      'in an element',
      '<bean id="box" class="./box.ts"><property name="secret"><value>hunter2</value></property></bean>',
      {},
    ],
    ['in YAML', 'beans:\n  box: { class: ./box.ts, properties: { password: hunter2, prot: 1 } }', {}],
    [
      'in the place of a name',
      '<bean class="./box.ts" scope="${db.password}" p:value-ref="${db.password}"/><bean class="${db.password}"/>',
      { 'db.password': 'hunter2' },
    ],
    ['in a broken expression', box("#{'${db.password}' +}"), { 'db.password': 'hunter2' }],
  ])('are masked %s', async (_, body, properties) => {
    expect(inspect(await failure(load(body, { properties })), { depth: 9 })).not.toContain('hunter2');
  });

  test('are not shown by logging a context', async () => {
    const context = await load(box('${db.password}'), { properties: { 'db.password': 'hunter2' } });
    expect(
      inspect([context, context.getBeanFactory(), context.getEnvironment()], { depth: 9 }),
    ).not.toContain('hunter2');
  });
});

describe('profiles', () => {
  test.each([
    ['a & b', ['a', 'b'], true],
    ['a & b', ['a'], false],
    ['a & (b | !c)', ['a'], true],
    ['!(a | b)', ['b'], false],
    ['x, a & b', ['x'], true],
  ])('%s with %j', async (expression, profiles, holds) => {
    const context = await load(`<beans profile="${expression.replaceAll('&', '&amp;')}">${box('')}</beans>`, {
      profiles,
    });
    expect(context.containsBean('box')).toBe(holds);
  });

  test('SPRING_PROFILES_ACTIVE names them', async () => {
    process.env.SPRING_PROFILES_ACTIVE = 'a, b';
    expect((await load(box(''))).getEnvironment().getActiveProfiles()).toEqual(['a', 'b']);
  });

  test.each(['a &amp; b | c', '(a', 'a &amp;', '!'])('%s does not parse', async (expression) => {
    const error = await failure(load(`<beans profile="${expression}"/>`));
    expect(error).toMatchObject({ code: 'invalid-profile', position: { line: 2 } });
  });
});

describe('binding a prefix', () => {
  const files = {
    'db.ts': `type Duration = number;
      export class Pool { size = 1; idle: Duration = 5 }
      export class Db { host = ''; port = 0; tags: string[] = []; pool = new Pool(); retry?: { times: number }; labels = new Map<string, number>() }`,
    'app.yaml': 'db: { host: file, tags: [a, b], pool: { idle: 2s }, retry: { times: 3 }, labels: { x: 1 } }',
  };
  test.each([
    '<context:property-placeholder location="app.yaml"/><bean id="db" class="./db.ts#Db" p:host="explicit"><context:bind prefix="db"/></bean>',
    'context: { property-placeholder: { location: app.yaml } }\nbeans:\n  db: { class: ./db.ts#Db, context:bind: { prefix: db }, properties: { host: explicit } }',
  ])('fills a typed object %#', async (body) => {
    process.env.DB_PORT = '81';
    expect((await beansWith(files)(body)).getBean('db')).toEqual({
      host: 'explicit',
      port: 81,
      tags: ['a', 'b'],
      pool: { size: 1, idle: 2000 },
      retry: { times: 3 },
      labels: new Map([['x', 1]]),
    });
  });
});
