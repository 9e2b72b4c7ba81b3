import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { ancestorIds, describeType, isSubtype } from '../../src/reflection/relations.js';
import { ownFile } from '../../src/resources/own-files.js';
import { EXPORT_SHAPES, SHAPE_FILES } from './export-shapes.js';
import { Project } from './project.js';

const USERS = 'export class Users {}';

describe('paths', () => {
  const project = new Project({
    'users.ts': USERS,
    'esm.mts': USERS,
    'cjs.cts': USERS,
    'view.tsx': `${USERS}\nexport const view = <p />;`,
    'lib/index.js': USERS,
    'c#/users.js': USERS,
    'c#1.js': USERS,
    'only.d.ts': USERS,
    'broken.ts': 'export class Users {\r\n  port: = 1;\r\n}',
  });

  test.each([
    ['./users.ts#Users', 'users.ts'],
    ['./users.js#Users', 'users.ts'],
    ['./users#Users', 'users.ts'],
    ['./users.js', 'users.ts'],
    ['./esm.mjs#Users', 'esm.mts'],
    ['./cjs.cjs#Users', 'cjs.cts'],
    ['./view.js#Users', 'view.tsx'],
    ['./lib#Users', 'lib/index.js'],
    ['./c#/users.js', 'c#/users.js'],
    ['./c#/users.js#Users', 'c#/users.js'],
    ['./c#1.js', 'c#1.js'],
    [`${project.root}/users.ts#Users`, 'users.ts'],
    [`${pathToFileURL(join(project.root, 'users.ts')).href}#Users`, 'users.ts'],
  ])('%s', (reference, file) => {
    expect(project.found(reference).reference).toEqual({ module: join(project.root, file), path: ['Users'] });
    expect(project.class(reference).instance.id).toBe(`${join(project.root, file)}#Users`);
  });

  test('a link leads to the real file, as it does for Node', () => {
    const linked = new Project({});
    symlinkSync(project.root, join(linked.root, 'folder'));
    symlinkSync(join(project.root, 'users.ts'), join(linked.root, 'file.ts'));
    expect(linked.found('./folder/users.ts').reference.module).toBe(join(project.root, 'users.ts'));
    expect(linked.found('./file.ts').reference.module).toBe(join(project.root, 'users.ts'));
  });

  test('a misspelt file or export gets a suggestion', () => {
    expect(project.missing('./usres.ts#Users')).toMatchObject({
      code: 'unknown-module',
      remedy: "Did you mean './users.ts#Users'?",
    });
    expect(project.missing('users.ts#Users').remedy).toBe("Did you mean './users.ts#Users'?");
    expect(project.missing('./users.ts#User')).toEqual({
      found: false,
      code: 'unknown-export',
      message: "names the class './users.ts#User', but the module has no export 'User'",
      remedy: "Did you mean 'Users'?",
    });
  });

  test('declarations alone cannot run', () => {
    expect(project.missing('./only.js#Users').message).toContain('only type declarations');
  });

  test('a syntax error has its position in the source', () => {
    expect(project.missing('./broken.ts#Users')).toMatchObject({
      code: 'syntax',
      position: { file: join(project.root, 'broken.ts'), line: 2, column: 9 },
    });
  });

  test.each(['', '#', ' ', './', '@', 'a..b', '\0', './\0', 'file://host/x.js', '/', 'node:', 'a b#c', '$'])(
    '%j is a problem, not a crash',
    (reference) => expect(project.missing(reference).code).toBe('unknown-module'),
  );
});

describe('exports', () => {
  const project = new Project({
    ...SHAPE_FILES,
    'esbuild.cjs': transformSync('export class Users { constructor(name) {} }\nexport default Users;', {
      format: 'cjs',
    }).code,
    'assigned.cts': 'class Users { constructor(name: string) {} }\nexport = Users;',
    'several.ts':
      'export class A {}\nexport class B {}\nexport interface Shape {}\nclass C {}\nexport type { C };',
    'functions.js': 'export function connect() {}',
    'loop.cjs': "for (const name of ['A']) exports[name] = class {};",
    'umd.cjs': "(function (make) { if (typeof module === 'object') module.exports = make(); })(() => ({}));",
    'branch.cjs': 'if (process.env.FAST) { exports.A = class {}; }',
    'alias.cjs': 'const api = (module.exports = {});\napi.B = 1;\nfill(api);',
    'patched.cjs': 'const api = { B: 1 };\nfill(api);\nmodule.exports = api;',
    'passed-on.js': "export { A } from './absent.js';",
    'getter.cjs': "exports.B = 1;\nexports.__defineGetter__('A', () => class {});",
    'star.js': "export * from './absent.js';",
    'ping.js': "export * from './pong.js';\nexport { X } from './pong.js';\nexport class Ping {}",
    'pong.js': "export * from './ping.js';\nimport { X } from './ping.js';\nexport { X };",
    'ring.cjs': "module.exports = require('./ring.cjs');",
  });

  test.each(EXPORT_SHAPES)('%s', (_title, file, name) => {
    expect(project.constructors(name ? `./${file}#${name}` : `./${file}`)).toEqual([
      '(name: unknown) => Users',
    ]);
  });

  test("esbuild's output and `export =`", () => {
    expect(project.class('./esbuild.cjs')).toBe(project.class('./esbuild.cjs#Users'));
    expect(project.missing('./esbuild.cjs#Usres').remedy).toBe("Did you mean 'Users'?");
    expect(project.constructors('./assigned.cts')).toEqual(['(name: string) => Users']);
  });

  test.each(['i.cjs', 'k.cjs', 'l.cjs', 'q.cjs', 's.cjs'])('a typo is seen in %s', (file) => {
    expect(project.missing(`./${file}#Usres`).remedy).toBe("Did you mean 'Users'?");
  });

  test.each([
    'loop.cjs',
    'umd.cjs',
    'branch.cjs',
    'alias.cjs',
    'patched.cjs',
    'getter.cjs',
    'star.js',
    'passed-on.js',
  ])('what %s exports is unknown, not missing', (file) =>
    expect(project.found(`./${file}#A`).type.kind).toBe('unknown'),
  );

  test('without a name there must be one class', () => {
    expect(project.missing('./several.ts').remedy).toBe("Name one after a '#': 'A' or 'B'.");
    expect(project.missing('./functions.js').remedy).toContain("'connect'");
  });

  test('a type is no value', () => {
    expect(project.missing('./several.ts#Shape').message).toContain("'Shape' is only a type");
    expect(project.missing('./several.ts#C').message).toContain("'C' is only a type");
    expect(project.missing('./c.mjs#Users').remedy).toBe("It is the default export: leave out '#Users'.");
  });

  test('modules may export each other', () => {
    expect(project.class('./pong.js#Ping').instance.name).toBe('Ping');
    expect(project.found('./ping.js#X').type.kind).toBe('unknown');
    expect(project.missing('./pong.js#Pang').code).toBe('unknown-export');
    expect(project.found('./ring.cjs').type.kind).toBe('unknown');
  });
});

describe('the classpath', () => {
  const project = new Project({
    'com/acme/Users.ts': 'export class Users {}\nexport namespace Users { export class Page {} }',
    'com/acme/Orders.js': 'export default class {}',
    'com/acme/db.ts': 'export function connect(): number { return 1; }',
    'Plain.ts': 'export class Plain {}',
  });

  test.each([
    ['com.acme.Users', ['Users']],
    ['com.acme.Users$Page', ['Users', 'Page']],
    ['com.acme.Users.Page', ['Users', 'Page']],
    ['com.acme.Orders', ['default']],
    ['Plain', ['Plain']],
  ])('%s', (reference, path) => {
    expect(project.found(reference)).toMatchObject({ reference: { path }, type: { kind: 'class' } });
  });

  test("a file's functions serve as static methods", () => {
    expect(project.found('com.acme.db', 'connect').reference.path).toEqual(['connect']);
  });

  test('a misspelt name gets a suggestion', () => {
    expect(project.missing('com.acme.Usres').remedy).toBe("Did you mean 'com.acme.Users'?");
    expect(project.missing('org.other.Thing').remedy).toContain('--classpath');
  });
});

describe('packages', () => {
  const project = new Project({
    'package.json': JSON.stringify({ imports: { '#app/*': './src/*.js' } }),
    'tsconfig.json': '{ /* aliases */ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    'src/users.ts': USERS,
    'typed.ts': 'export class Hides {}',
    'consumer.ts': `
      import { Pool } from 'dynamic';
      import dynamic from 'dynamic';
      import type { Absent } from 'not-installed';
      import type { Users } from '@/users.js';
      export class Consumer { a!: Pool; b!: dynamic.Pool; c!: Absent; d!: Users }`,
    'node_modules/@acme/db/package.json': JSON.stringify({
      exports: { './pool': { types: './types/pool.d.ts', require: './pool.cjs', import: './pool.mjs' } },
    }),
    'node_modules/@acme/db/pool.mjs': 'export class Pool {}\nexport class Undeclared {}',
    'node_modules/@acme/db/types/pool.d.ts': 'export declare class Pool { constructor(size: number); }',
    'node_modules/typed/package.json': JSON.stringify({ main: 'lib/main.js', types: 'types.d.ts' }),
    'node_modules/typed/lib/main.js': 'module.exports = make();',
    'node_modules/typed/types.d.ts': `
      declare function typed(options?: typed.Options): typed.App;
      declare namespace typed { interface Options { port: number } class App { listen(): void } }
      export = typed;`,
    'node_modules/socket.io/package.json': '{}',
    'node_modules/socket.io/index.js': 'exports.Server = class {};',
    'node_modules/socket.io/index.d.ts':
      "declare module 'socket.io' { class Server { constructor(port: number); } }",
    'node_modules/dynamic/package.json': '{}',
    'node_modules/dynamic/index.js': 'module.exports = build();',
    'node_modules/@types/dynamic/index.d.ts': 'export class Pool { constructor(wrong: string); }',
  });

  test('a subpath runs its `import` file and is read from its `types`', () => {
    expect(project.found('@acme/db/pool#Pool').reference).toEqual({
      module: join(project.root, 'node_modules/@acme/db/pool.mjs'),
      package: '@acme/db/pool',
      path: ['Pool'],
    });
    expect(project.constructors('@acme/db/pool#Pool')).toEqual(['(size: number) => Pool']);
  });

  test('an export that the declarations forget is still found', () => {
    expect(project.class('@acme/db/pool#Undeclared').instance.open).toBe(true);
  });

  test('a function merged with a namespace, whose name a local file does not hide', () => {
    expect(describeType(project.found('typed', 'default').type)).toBe('(options?: Options) => App');
    expect(project.members('typed#App')).toEqual({ listen: '() => void' });
  });

  test('a dotted package name', () => {
    expect(project.constructors('socket.io#Server')).toEqual(['(port: number) => Server']);
    expect(project.found('socket.io').reference.package).toBe('socket.io');
  });

  test.each(['#app/users#Users', '#app/users', '@/users#Users', '@/users.js'])('%s', (reference) => {
    expect(project.found(reference).reference).toEqual({
      module: join(project.root, 'src/users.ts'),
      path: ['Users'],
    });
  });

  test('a class without source is one type for its bean and for its importers, and @types is not read', () => {
    const pool = project.class('dynamic#Pool');
    expect(pool).toMatchObject({ constructors: [], instance: { id: 'dynamic#Pool', open: true } });
    const fields = [...project.class('./consumer.ts').instance.members.values()].map(({ type }) => type);
    expect(fields.flatMap(ancestorIds)).toEqual([
      'dynamic#Pool',
      'dynamic#Pool',
      'not-installed#Absent',
      `${join(project.root, 'src/users.ts')}#Users`,
    ]);
    expect(isSubtype(pool.instance, fields[0]!)).toBe(true);
    expect(project.reflector.filesRead.filter((file) => file.includes('@types'))).toEqual([]);
  });

  test('a missing package or subpath says what to do', () => {
    expect(project.missing('@acme/mail/smtp#Mailer').remedy).toBe('Install it: npm install @acme/mail');
    expect(project.missing('@acme/db/other').message).toContain("offers no module '@acme/db/other'");
    expect(project.missing('#other/users').remedy).toContain("'imports'");
  });

  test('`beanwire` is this package, wherever the document lies', () => {
    expect(ownFile('src', 'reflection')).toBe(join(process.cwd(), 'src', 'reflection'));
    expect(project.missing('beanwire/nonesuch#X').message).toContain(
      "beanwire has no module 'beanwire/nonesuch'",
    );
  });
});

describe('built-ins', () => {
  const project = new Project({
    'bus.ts': "import EventEmitter from 'events';\nexport class Bus extends EventEmitter {}",
  });

  test('a class has its superclasses, under one id each', () => {
    expect(ancestorIds(project.class('node:http#Server').instance)).toEqual([
      'node:http#Server',
      'node:net#Server',
      'node:events#EventEmitter',
    ]);
    expect(project.class('url#URL').instance.id).toBe('global#URL');
    expect(project.found('events#EventEmitter').reference).toEqual({
      module: 'node:events',
      path: ['EventEmitter'],
    });
  });

  test('a subclass of EventEmitter has its methods, and unknown constructors', () => {
    const bus = project.class('./bus.ts');
    expect(bus).toMatchObject({ constructors: [], instance: { open: false } });
    expect(bus.instance.members.has('emit')).toBe(true);
    expect(ancestorIds(bus.instance)).toContain('node:events#EventEmitter');
  });

  test('names are checked', () => {
    expect(project.found('node:http', 'createServer').type.kind).toBe('function');
    expect(project.missing('node:events#EventEmiter').remedy).toBe("Did you mean 'EventEmitter'?");
    expect(project.missing('node:evnets').remedy).toBe("Did you mean 'node:events'?");
  });
});

describe('members', () => {
  const project = new Project({
    'db.js': 'export function connect(url = "") {}\nexport default function open() {}',
    'pool.ts': `
      class Base { static inherited(): void {} }
      export class Pool extends Base { static readonly SIZE = 8; static create(): Pool { return new Pool(); } end() {} }
      export enum Mode { Read = 1, Write }`,
    'main.cjs': 'module.exports = class Main { static create() { return new Main(); } };',
    'late.js': 'export class Late {}\nLate.create = () => new Late();',
    'mixed.js': 'export class Mixed {}\nObject.assign(Mixed, helpers());',
  });

  test.each([
    ['./db.js', 'connect', ['connect'], '(url?: string) => void'],
    ['./db.js', 'default', ['default'], '() => void'],
    ['./pool.ts#Pool', 'create', ['Pool', 'create'], '() => Pool'],
    ['./pool.ts', 'create', ['Pool', 'create'], '() => Pool'],
    ['./pool.ts#Pool', 'inherited', ['Pool', 'inherited'], '() => void'],
    ['./pool.ts#Pool', 'SIZE', ['Pool', 'SIZE'], '8'],
    ['./pool.ts#Mode', 'Write', ['Mode', 'Write'], '2'],
    ['./main.cjs', 'create', ['create'], '() => Main'],
    ['./late.js#Late', 'create', ['Late', 'create'], '() => Late'],
    ['./mixed.js#Mixed', 'anything', ['Mixed', 'anything'], 'unknown'],
  ])('%s %s', (reference, member, path, type) => {
    const result = project.found(reference, member);
    expect([result.reference.path, describeType(result.type)]).toEqual([path, type]);
  });

  test.each([
    ['./db.js', 'conect', "Did you mean 'connect'?"],
    ['./pool.ts#Pool', 'craete', "Did you mean 'create'?"],
    ['./pool.ts', 'craete', "Did you mean 'create'?"],
    ['./late.js#Late', 'craete', "Did you mean 'create'?"],
    ['./pool.ts#Mode', 'write', "Did you mean 'Write'?"],
  ])('%s lacks %s', (reference, member, remedy) => {
    expect(project.missing(reference, member)).toMatchObject({ code: 'unknown-method', remedy });
  });
});

test('a file is read only when something in it is needed', () => {
  const project = new Project({
    'a.ts': "import type { B } from './b.js';\nexport class A { b?: B }",
    'b.ts': 'export class B {}',
  });
  const field = project.class('./a.ts').instance.members.get('b')!;
  expect(project.reflector.filesRead).toEqual([join(project.root, 'a.ts')]);
  expect(field.type).toBe(project.class('./b.ts').instance);
  expect(project.reflector.filesRead).toHaveLength(2);
});
