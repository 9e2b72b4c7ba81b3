import { execFile } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { MemoryStore } from '../../fixtures/container/classes/fixture/MemoryStore.js';
import { ModuleLoader } from '../../src/reflection/module-loader.js';
import { EXPORT_SHAPES, SHAPE_FILES } from './export-shapes.js';
import { Project, writeProject, type Files } from './project.js';

const bundle = join(writeProject({}), 'loader.mjs');

beforeAll(() => {
  buildSync({
    entryPoints: ['src/reflection/module-loader.ts'],
    outfile: bundle,
    bundle: true,
    format: 'esm',
    platform: 'node',
  });
  symlinkSync(resolve('node_modules'), join(bundle, '../node_modules'));
});

/** Runs the body of a function in a process of its own, outside Jest's module registry, and gives its result. */
async function inNode(files: Files, body: string): Promise<unknown> {
  const root = writeProject({
    ...files,
    'main.mjs': `
      import { ModuleLoader } from ${JSON.stringify(pathToFileURL(bundle).href)};
      const loader = new ModuleLoader();
      const at = (file) => import.meta.dirname + '/' + file;
      const get = (file, ...path) => loader.get({ module: at(file), path });
      const load = async (...files) => {
        for (const error of (await loader.load(files.map(at))).values()) throw error;
      };
      console.log(JSON.stringify(await (async () => { ${body} })()));`,
  });
  const { stdout } = await promisify(execFile)(process.execPath, [join(root, 'main.mjs')], { cwd: tmpdir() });
  return JSON.parse(stdout);
}

test.each(['await load(file)', 'loader.loadSync(at(file))'])(
  'every export shape after %s',
  async (loading) => {
    const project = new Project(SHAPE_FILES);
    // Both the path as written and the path that the reflector settles on must lead to the class.
    const paths = EXPORT_SHAPES.flatMap(([, file, name]) => [
      [file, name ? name.split('.') : []],
      [file, project.found(name ? `./${file}#${name}` : `./${file}`).reference.path],
    ]);
    const arities = await inNode(
      SHAPE_FILES,
      `const arities = [];
     for (const [file, path] of ${JSON.stringify(paths)}) { ${loading}; arities.push(get(file, ...path).length); }
     return arities;`,
    );
    expect(arities).toEqual(paths.map(() => 1));
  },
);

test('modules run in the order given, and a failure does not stop the rest', async () => {
  const files = {
    'slow.mjs': "await new Promise((done) => setImmediate(done));\nglobalThis.order = ['slow'];",
    'bad.mjs': "throw new Error('boom');",
    'last.cjs': "order.push('last');",
  };
  const body = `
    const failures = await loader.load(['slow.mjs', 'bad.mjs', 'last.cjs'].map(at));
    return [order, failures.size, failures.get(at('bad.mjs')).message, loader.isLoaded(at('bad.mjs')), process.sourceMapsEnabled];`;
  // Source maps stay off because tsx was never started.
  expect(await inNode(files, body)).toEqual([['slow', 'last'], 1, 'boom', false, false]);
});

test('a function is called on what it was exported from', async () => {
  const files = {
    'db.cjs': 'exports.connect = function () {};\nexports.Pool = class { static open() {} };',
    'app.cjs': 'module.exports = class Main { static create() {} };',
  };
  const body = `
    await load('db.cjs');
    const owner = (file, ...path) => loader.owner({ module: at(file), path });
    return [
      owner('db.cjs', 'connect') === get('db.cjs', 'default'),
      owner('db.cjs', 'Pool', 'open') === get('db.cjs', 'Pool'),
      owner('app.cjs', 'create').name,
    ];`;
  expect(await inNode(files, body)).toEqual([true, true, 'Main']);
});

describe.each([
  ['an ES package', { 'package.json': '{ "type": "module" }' }],
  ['a CommonJS package', { 'package.json': '{ "type": "commonjs" }' }],
  ['a folder without package.json', {}],
])('TypeScript in %s', (_title, manifest) => {
  const files = {
    ...manifest,
    'tsconfig.json': JSON.stringify({
      compilerOptions: { experimentalDecorators: true, paths: { '@/*': ['./lib/*'] } },
    }),
    'lib/shared.ts': 'export enum Size { Big = 2 }\nexport class Shared {}',
    'a.ts': `import { Shared } from '@/shared';
      const mark = (target: any, key: string) => { target.marked = key; };
      export default class A extends Shared { @mark run(): void {} }`,
    'b.ts': `import { Shared } from './lib/shared.js';
      interface Erased {}
      export class B extends Shared { fail(): never { throw new Error('boom'); } }`,
  };
  const probe = `
    const [A, B, Shared] = [get('a.ts'), get('b.ts', 'B'), get('lib/shared.ts', 'Shared')];
    let line;
    try { new B().fail(); } catch (error) { line = /b\\.ts:(\\d+)/.exec(error.stack)[1]; }
    return [new A() instanceof Shared, new B() instanceof Shared, new A().marked, line, 'TSX_TSCONFIG_PATH' in process.env];`;

  test.each([
    ['imported', "await load('a.ts', 'b.ts', 'lib/shared.ts');"],
    ['required', ''],
  ])('%s: one class, its own tsconfig, mapped stacks', async (_how, loading) => {
    expect(await inNode(files, loading + probe)).toEqual([true, true, 'run', '3', false]);
  });
});

test('JavaScript may import TypeScript', async () => {
  const files = { 'a.mjs': "export { Size } from './size.mts';", 'size.mts': 'export enum Size { Big = 2 }' };
  expect(await inNode(files, "await load('a.mjs'); return get('a.mjs', 'Size', 'Big');")).toBe(2);
});

describe('under a test runner', () => {
  const module = resolve('fixtures/container/classes/fixture/MemoryStore.ts');

  test('a class is the one that the test imported', async () => {
    const loader = new ModuleLoader();
    expect(await loader.load([module, 'node:events'])).toEqual(new Map());
    expect(loader.get({ module, path: ['MemoryStore'] })).toBe(MemoryStore);
    expect(loader.get({ module: 'node:events', path: ['EventEmitter'] })).toHaveProperty(
      'name',
      'EventEmitter',
    );
  });

  test('a module can be loaded synchronously', () => {
    expect(
      new ModuleLoader().get({ module: resolve('fixtures/container/classes/fixture/Counter.ts'), path: [] }),
    ).toHaveProperty('name', 'Counter');
  });

  test('a missing export gets a suggestion', async () => {
    const loader = new ModuleLoader();
    await loader.load([module]);
    expect(() => loader.get({ module, path: ['MemoryStor'] })).toThrow(
      /unknown-export[^]*Did you mean 'MemoryStore'\?/,
    );
    expect(() => loader.get({ module, path: ['MemoryStore', 'constructor'] })).toThrow(
      "no export 'MemoryStore.constructor'",
    );
  });
});
