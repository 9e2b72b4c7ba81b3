import { codesOf, events } from '../support/context.js';
import { installed, load, typeErrors } from './examples.js';
import { describePage } from './support.js';

const FILES = {
  'pool.js': "export class Pool { constructor() { log('built'); } }",
  'product.ts': "import type { Money } from './money.js'; export class Product { price?: Money }",
  'clock.ts': 'export class Clock { constructor(readonly zone: string) {} }',
};

describePage('docs/extending.md', (page) => {
  const folder = installed({
    ...FILES,
    ...page.files('lazy-pool.ts', 'money.ts', 'acme-namespace.ts'),
    'package.json': JSON.stringify({ type: 'module', ...JSON.parse(page.block('"namespaces"')) }),
  });

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  test('a factory post-processor makes the pool lazy', async () => {
    const context = await load(folder, '<bean id="pool" class="./pool.js"/><bean class="./lazy-pool.ts"/>');
    expect(events).toEqual([]);
    context.getBean('pool');
    expect(events).toEqual(['built']);
  });

  test('a converter makes money of a literal', async () => {
    const product = '<bean id="tea" class="./product.ts" p:price="4.35"/>';
    const context = await load(folder, page.block('conversionService') + product);
    expect(context.getBean('tea').price).toEqual({ cents: 435 });
  });

  test.each(['xml', 'yaml'])('a namespace makes a clock, and requires its zone, in %s', async (format) => {
    const block = page.block('CET', format);
    expect((await load(folder, block)).getBean('clock')).toEqual({ zone: 'CET' });
    expect(await codesOf(load(folder, block.replace(/,? zone\W+CET"?/, '')))).toEqual(['schema']);
  });
});
