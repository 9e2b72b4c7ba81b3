import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { write } from '../support/project.js';
import { installed, runCommands, typeErrors } from './examples.js';
import { describePage } from './support.js';

const SHOP = `export interface Gateway { pay(): void }
  export class Payments implements Gateway { pay() {} }
  export class Store {}
  export class Mailer {}
  export class Receipt {}
  export class Checkout { orders?: OrderService }
  export class OrderService {
    retries = 0;
    mailer?: Mailer;
    constructor(store: Store, gateway: Gateway) {}
    receipt(): Receipt { throw new Error('It is replaced.'); }
  }`;

const BEANS = `beans:
  checkout: { class: ./shop.ts#Checkout, properties: { orders: { ref: orders } } }
  orders:
    class: ./shop.ts#OrderService
    autowire: constructor
    constructor-args: [{ ref: orderStore }]
    properties:
      retries: \${orders.retries:3}
      mailer: { ref: mailer, lazy: true }
    lookup-methods: { receipt: receipt }
  orderStore: { class: ./shop.ts#Store }
  payments: { class: ./shop.ts#Payments }
  mailer: { class: ./shop.ts#Mailer }
  receipt: { class: ./shop.ts#Receipt, scope: prototype }
  unrelated: { class: ./shop.ts#Store }
`;

const shop = () =>
  installed({
    'shop.ts': SHOP,
    'shop.yaml': BEANS,
    'beans.xml': '<beans><import resource="shop.yaml"/></beans>',
  });

describePage('docs/inspecting.md', (page) => {
  const { expectSession } = page;

  test('ioc graph draws in three formats', async () => {
    const folder = shop();
    const [mermaid, , dot] = await runCommands(folder, page.block('ioc graph'));
    expect(mermaid).toMatch(/^flowchart [^]*unrelated/);
    expect(readFileSync(join(folder, 'graph.html'), 'utf8')).toMatch(/^<!doctype html>[^]*orderStore/i);
    expect(dot).toMatch(/^digraph [^]*orderStore/);
    expect(dot).not.toContain('unrelated');
  });

  test('ioc explain prints what is shown', async () => {
    await expectSession('ioc explain', installed({ 'shop.ts': SHOP, 'beans.yaml': BEANS }));
  });

  test('after ioc types, only the misspelt name does not compile', async () => {
    const folder = shop();
    const block = page.block('ordres');
    write(folder, {
      'main.ts': `${block}context.getBean('orders').retries.toFixed();\ncontext.getBean('fakeMailer').sent.length;`,
      'more-beans.ts': page.block('declare module'),
      'fake-mailer.ts': 'export class FakeMailer { sent: string[] = [] }',
    });
    await runCommands(folder, 'ioc types');
    const line = block.split('\n').findIndex((text) => text.includes('does not compile')) + 1;
    expect((await typeErrors(folder)).match(/^\S+?\(\d+/gm)).toEqual([`main.ts(${line}`]);
  });
});
