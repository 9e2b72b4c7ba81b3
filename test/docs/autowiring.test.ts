import { project } from '../support/project.js';
import { load } from './examples.js';
import { describePage } from './support.js';

const FILES = {
  'stores.ts': `export interface Store { get(): void }
    export class DiskStore implements Store { get() {} }
    export class MemoryStore implements Store { get() {} }`,
  'shop.ts': `import type { Store } from './stores.js';
    export class Shop { store?: Store }`,
};

describePage('docs/autowiring.md', (page) => {
  test.each(['xml', 'yaml'])('a qualifier picks one of two stores, in %s', async (format) => {
    const context = await load(project(FILES), page.block('qualifier', format));
    expect(context.getBean('shop').store).toBe(context.getBean('memory'));
  });
});
