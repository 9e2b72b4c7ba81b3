import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, project, start } from '../support/project.js';

const FILES = {
  'tsconfig.json': '{ "compilerOptions": { "target": "es2022" } }',
  'beans.yaml': 'context: { component-scan: { base-package: ./src } }',
  'src/parts.ts': `export class Part { constructor(readonly name: string) { console.log('new', name); } }
    export class Pool extends Part {}
    export class Store extends Part {}`,
  'src/config.ts': `import { Bean, Configuration } from 'beanwire';
    import { Part, Pool, Store } from './parts.js';
    @Configuration() export class Config {
      @Bean() pool(): Pool { return new Pool('pool'); }
      @Bean() store(_pool: Pool): Store { return new Store('store'); }
      @Bean() name(): Part { return new Part('name'); }
      @Bean() title(): Part { return new Part('title of ' + this.name().name); }
    }`,
  'src/shop.ts': `import { Service } from 'beanwire';
    import type { Store } from './parts.js';
    @Service() export class Shop { constructor(readonly store: Store) {} }`,
  'main.js': `import { closeTestContexts, testContext } from 'beanwire/testing';
    console.log((await testContext({ replace: { store: 'double' } })).getBean('shop').store);
    for (const name of ['shop', 'title']) {
      console.log('only', name);
      await testContext({ only: [name] });
    }
    await closeTestContexts();`,
};

test('scanned beans can be replaced, and of a configuration only the methods that are needed run', async () => {
  const folder = project(FILES);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/beanwire'));
  const { stdout, stderr } = await start(folder, ['main.js']).ended;
  expect(stderr).toBe('');
  expect(stdout.trim().replaceAll('\n', ', ').split(', only ')).toEqual([
    'new name, new title of name, double',
    'shop, new pool, new store',
    'title, new name, new title of name',
  ]);
});
