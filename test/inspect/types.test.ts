import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, ioc, project, start, write, xml } from '../support/project.js';
import { HOSTILE, HOSTILE_NAMES } from './shop.js';

const SOURCES = {
  'src/app.ts': `export class Orders { place(): number { return 1; } }
export class Box<Item> { item?: Item }
export class Connection { open = true }
export class ConnectionFactory {
  getObjectType() { return Connection; }
  async getObject() { return new Connection(); }
}
export class Registry {
  private constructor() {}
  static create() { return new Registry(); }
  async orders() { return new Orders(); }
}
export class Query { then(done: (rows: string[]) => void) { done([]); } }
export const query = () => new Query();
export const connect = async () => new Connection();
export function parse(): Orders;
export function parse(text: string): Connection;
export function parse(text?: string): unknown { return text; }
export const LIMIT: number = 3;
`,
  'src/mailer.mts': 'export default class Mailer { send(): void {} }',
  'src/untyped.js': 'export class Untyped {}',
  'node_modules/queue/package.json': '{ "name": "queue", "main": "index.js" }',
  'node_modules/queue/index.js': 'module.exports = class Queue {};',
  'node_modules/queue/index.d.ts': 'declare class Queue { size: number }\nexport = Queue;',
  'node_modules/bare/package.json': '{ "name": "bare", "main": "index.js" }',
  'node_modules/bare/index.js': 'module.exports = load();',
  'node_modules/@types/bare/package.json': '{ "types": "index.d.ts" }',
  'node_modules/@types/bare/index.d.ts': 'export class Client { end(): void }',
};

const BEANS = xml(`<context:property-placeholder/>
<bean id="orders" name="checkout,order-desk" class="../src/app.ts#Orders"/>
<bean id="template" abstract="true" class="../src/app.js#Orders"/>
<bean id="child" parent="template" scope="prototype"><aop:scoped-proxy/></bean>
<bean id="box" class="../src/app.ts#Box" p:item="\${unset}"/>
<bean id="connection" name="link" class="../src/app.ts#ConnectionFactory"/>
<bean id="registry" class="../src/app.ts#Registry" factory-method="create"/>
<bean id="made" factory-bean="registry" factory-method="orders"/>
<bean id="connected" class="../src/app.ts" factory-method="connect"/>
<bean id="query" class="../src/app.ts" factory-method="query"/>
<bean id="parsed" class="../src/app.ts" factory-method="parse"/>
<bean id="mailer" class="../src/mailer.mts"/>
<bean id="untyped" class="../src/untyped.js"/>
<bean id="queue" class="queue"/>
<bean id="client" class="bare#Client"/>
<bean id="events" class="node:events#EventEmitter"/>
<bean id="greeting" class="java.lang.String" c:_0="hello"/>
<util:constant id="limit" static-field="../src/app.ts#LIMIT"/>
<util:list id="ports" value-type="number"><value>1</value><value>\${port}</value></util:list>
<util:set id="desks"><ref bean="checkout"/><bean class="../src/app.ts#ConnectionFactory"/></util:set>
<util:map id="byName"><entry key="a" value-ref="orders"/></util:map>
<util:properties id="settings"/>`);

const EXPECTED = {
  orders: 'app.Orders',
  checkout: 'app.Orders',
  'order-desk': 'app.Orders',
  child: 'app.Orders',
  box: 'app.Box<any>',
  connection: 'app.Connection',
  '&connection': 'app.ConnectionFactory',
  '&link': 'app.ConnectionFactory',
  registry: 'app.Registry',
  made: 'app.Orders',
  connected: 'app.Connection',
  query: 'app.Query',
  parsed: 'app.Orders',
  mailer: 'Mailer',
  untyped: 'unknown',
  queue: 'Queue',
  client: 'Client',
  events: 'EventEmitter<any>',
  greeting: 'string',
  limit: 'number',
  ports: 'number[]',
  desks: 'Set<app.Orders | app.Connection>',
  byName: 'Map<string, app.Orders>',
  settings: 'Record<string, string>',
  environment: 'Environment',
  ...Object.fromEntries(HOSTILE_NAMES.map((name) => [name, 'unknown'])),
};
const WRONG = [
  "getBean('ordres')",
  "getBeanAsync('ordres')",
  "getBean('template')",
  "getBean('&orders')",
  "getBean('orders').plaec()",
];

const GOOD = `import { type Environment, loadContext } from 'beanwire';
import type { EventEmitter } from 'node:events';
import type { Client } from 'bare';
import type Queue from 'queue';
import type * as app from './app.js';
import type Mailer from './mailer.mjs';
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
export const context = await loadContext([]);
(await context.getBeanAsync('connection')).open satisfies boolean;
${Object.entries(EXPECTED)
  .map(
    ([name, type]) =>
      `{ const bean = context.getBean(${JSON.stringify(name)}); true satisfies Same<typeof bean, ${type}>; }`,
  )
  .join('\n')}
`;

test('the compiler knows the type of every name, and refuses other names', async () => {
  const folder = project(
    {
      ...SOURCES,
      ...HOSTILE,
      'config/beans.xml': BEANS,
      'src/good.ts': GOOD,
      'src/wrong.ts': `import { context } from './good.js';\n${WRONG.map((call) => `context.${call};\n`).join('')}`,
    },
    'a #1 100%',
  );
  symlinkSync(ROOT, join(folder, 'node_modules/beanwire'), 'junction');
  symlinkSync(join(ROOT, 'node_modules/@types/node'), join(folder, 'node_modules/@types/node'), 'junction');
  const written = await ioc(folder, [
    'types',
    'config/beans.xml',
    'beans.json',
    '--out',
    'types/deep/beans.d.ts',
  ]);
  expect(written).toEqual({ status: 0, stdout: '', stderr: '' });

  for (const [module, moduleResolution] of [
    ['nodenext', 'nodenext'],
    ['esnext', 'bundler'],
  ]) {
    const compilerOptions = {
      module,
      moduleResolution,
      target: 'esnext',
      types: ['node'],
      strict: true,
      noEmit: true,
    };
    write(folder, { 'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src', 'types'] }) });
    const { stdout } = await start(folder, [
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--pretty',
      'false',
    ]).ended;
    const errors = stdout.split('\n').filter((line) => /^\S/.test(line));
    expect(errors).toEqual(WRONG.map((_, index) => expect.stringContaining(`src/wrong.ts(${index + 2},`)));
  }
});

test('it writes beside the first document, and --check notices a change', async () => {
  const beans = (name) => ({ 'config/beans.yaml': `beans: { ${name}: { class: ../src/app.ts#Orders } }` });
  const folder = project({ ...SOURCES, ...beans('orders') });
  const types = (...flags) => ioc(folder, ['types', 'config/beans.yaml', ...flags]);
  const read = () => readFileSync(join(folder, 'config/beans.d.ts'), 'utf8');

  await types();
  const first = read();
  expect(first).toContain("orders: Instance<typeof import('../src/app.js').Orders>;");
  expect((await types('--out', '-')).stdout).toBe(first);
  expect((await types('--check')).status).toBe(0);

  write(folder, beans('sales'));
  expect(await types('--check')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('is out of date'),
  });
  write(folder, { 'config/beans.yaml': 'imports: lost.yaml\nbeans: { a: { class: ../src/app.ts#Orders } }' });
  expect(await types()).toMatchObject({ status: 1, stderr: expect.stringContaining('would lack the beans') });
  expect(read()).toBe(first);
});

test("it neither replaces a user's file nor poses as the declarations of one", async () => {
  const folder = project({ 'beans.yaml': 'beans: {}', 'beans.ts': '', 'mine.d.ts': 'export {};' });
  mkdirSync(join(folder, 'folder'));
  const results = await Promise.all(
    [[], ['--out', 'mine.d.ts'], ['--out', 'folder']].map((flags) => ioc(folder, ['types', ...flags])),
  );
  expect(results.map(({ status, stderr }) => [status, stderr.split('\n')[0]])).toEqual([
    [1, "error: 'beans.d.ts' would be taken for the declarations of 'beans.ts'"],
    [1, "error: 'mine.d.ts' was not written by 'ioc types', so it is left alone"],
    [1, "error: cannot write 'folder' (EISDIR)"],
  ]);
  expect(readFileSync(join(folder, 'mine.d.ts'), 'utf8')).toBe('export {};');
});
