import { codesOf, events } from '../support/context.js';
import { project } from '../support/project.js';
import { expectResults, load } from './examples.js';
import { describePage } from './support.js';

const FILES = {
  'shop.ts': `export class Orders { constructor(readonly billing: Billing) {} }
    export class Billing { constructor(readonly orders: Orders) {} }`,
  'audit.ts': `export class Audit {
    #lines: string[] = [];
    record(line: string) { this.#lines.push(line); }
    flush() { log('flushed', ...this.#lines); }
  }`,
};

describePage('docs/life-cycle.md', (page) => {
  test.each(['xml', 'yaml'])('a lazy reference breaks a cycle, in %s', async (format) => {
    const block = page.block('billing', format);
    const billing = (await load(project(FILES), block)).getBean('billing');
    expect(billing.orders.billing).toBe(billing);
    expect(await codesOf(load(project(FILES), block.replace('true', 'false')))).toEqual(['dependency-cycle']);
  });

  test('each job has its own audit, which is flushed when it settles', async () => {
    const context = await load(project(FILES), page.block('AsyncLocalScope'));
    await expectResults(page.block('audit.record'), { context });
    await expectResults(page.block('audit.record'), { context });
    expect(events).toEqual(['flushed imported', 'flushed imported']);
  });
});
