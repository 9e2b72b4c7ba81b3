import { jest } from '@jest/globals';
import { events } from '../support/context.js';
import { expectResults, installed, load, typeErrors } from './examples.js';
import { describePage } from './support.js';

const FILES = {
  'orders.ts': `export interface Order { item: string }
    export interface Receipt { paid: string }
    export class OrderService {
      async place(order: Order): Promise<Receipt> { return { paid: order.item }; }
      count() { return 0; }
    }`,
  'usage.ts': `export interface Tracked { use(): number }
    export class Tally implements Tracked { #uses = 0; use() { return ++this.#uses; } }`,
  'retry.ts': `import type { MethodInvocation } from 'beanwire/aop';
    export class Retry {
      calls = 0;
      invoke(invocation: MethodInvocation) { this.calls++; return invocation.proceed(); }
    }`,
  'worker.ts': `declare const log: (text: string) => void;
    let made = 0;
    export class Worker {
      id = ++made;
      async work() { return this.id; }
      close() { log('closed'); }
    }`,
};
const ORDERS = '<bean id="orders" class="./orders.ts#OrderService"/>';

afterEach(() => jest.restoreAllMocks());

describePage('docs/aspects.md', (page) => {
  const folder = installed({
    ...FILES,
    ...page.files('timing.ts', 'audit.ts'),
    'proxy.ts': page.block('new ProxyFactory'),
    'orders.yaml': 'beans: { orders: { class: ./orders.ts#OrderService } }',
  });

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  test.each([
    ['xml', ORDERS],
    ['yaml', 'imports: orders.yaml'],
  ])('the aspect times async methods, in %s', async (format, orders) => {
    const printed = jest.spyOn(console, 'log').mockImplementation(() => {});
    const service = (await load(folder, page.block('measure', format) + orders)).getBean('orders');
    expect([service.count(), await service.place({ item: 'tea' })]).toEqual([0, { paid: 'tea' }]);
    expect(printed.mock.calls).toEqual([['OrderService.place(..)', expect.any(Number)]]);
  });

  test('an introduction gives each bean its own tally', async () => {
    const context = await load(
      folder,
      page.block('declare-parents') + ORDERS + ORDERS.replace('orders', 'other'),
    );
    expect(['orders', 'orders', 'other'].map((name) => context.getBean(name).use())).toEqual([1, 2, 1]);
  });

  test('decorators declare advice and an introduction', async () => {
    const context = await load(
      folder,
      `<aop:aspectj-autoproxy/><bean id="audit" class="./audit.ts"/>${ORDERS}`,
    );
    await context.getBean('orders').place({ item: 'tea' });
    expect(context.getBean('audit').trail).toEqual([{ item: 'tea' }, { paid: 'tea' }]);
    expect(context.getBean('orders').use()).toBe(1);
  });

  test('a proxy leaves its target as it is', async () => {
    expect(await expectResults(page.block('new ProxyFactory'))).toEqual({ shown: 2 });
  });

  test('four workers serve six calls, and are closed', async () => {
    const context = await load(folder, page.block('PooledTargetSource'));
    const ids = await Promise.all(Array.from({ length: 6 }, () => context.getBean('workers').work()));
    expect(new Set(ids).size).toBe(4);
    expect(context.getBean('retry').calls).toBe(6);
    await context.close();
    expect(events).toEqual(Array(4).fill('closed'));
  });
});
