import { installed, load, typeErrors } from './examples.js';
import { describePage } from './support.js';

const FILES = {
  'src/payments.ts': `import { Service } from 'beanwire';
    export interface Audit { record(): void }
    @Service export class PaymentGateway { isOpen = false; async open() { this.isOpen = true; } }`,
  'src/marked.ts': `import { Component } from 'beanwire';
    import { Dao, Gateway, Ranked } from './stereotypes.js';
    interface Step { run(): void }
    @Gateway export class Bank {}
    @Gateway('post') export class Courier {}
    @Dao('owners') export class OwnerDao {}
    @Ranked(2) export class Second implements Step { run() {} }
    @Ranked(1) export class First implements Step { run() {} }
    @Component export class Steps { constructor(readonly all: Step[]) {} }`,
  'src/users.ts': `import type { Pool } from 'pg';
    export class Clock {}
    export class Users {
      constructor(readonly pool: Pool, readonly clock: Clock) {}
      static async open(pool: Pool, clock: Clock) { return new Users(pool, clock); }
    }`,
  'src/db.properties': 'db.url=postgres://127.0.0.1/never-opened',
};

describePage('docs/decorators.md', (page) => {
  const sources = page.files('src/orders.ts', 'src/stereotypes.ts', 'src/report.ts', 'src/storage.ts');
  const folder = installed({ ...FILES, ...sources }, 'pg', '@types/pg');
  const scan = (files, others = '', properties = {}) =>
    load(folder, `<context:component-scan base-package="${files}"/>${others}`, { properties });

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  test.each(['xml', 'yaml'])('a scan in %s finds and wires the service', async (format) => {
    const files = { ...page.files('src/orders.ts'), 'src/payments.ts': FILES['src/payments.ts'] };
    const context = await load(installed(files), page.block('component-scan', format));
    expect(context.getBean('orders')).toEqual({ limit: 10, audit: undefined, gateway: { isOpen: true } });
  });

  test('decorators of your own count', async () => {
    const context = await scan('./src/marked.ts');
    expect(['bank', 'post', 'owners'].map((name) => context.isPrototype(name))).toEqual([true, true, false]);
    expect(context.getBean('steps').all.map((step) => step.constructor.name)).toEqual(['First', 'Second']);
  });

  test('decorators on a class reach its parameters', async () => {
    const pools = '<bean id="main" class="pg#Pool" primary="true"/><bean id="replica" class="pg#Pool"/>';
    const context = await scan('./src/report.ts', pools, { 'report.rows': '50' });
    expect(context.getBean('report').pool).toBe(context.getBean('replica'));
    expect(context.getBean('report').rows).toBe(50);
  });

  test('the methods of a configuration make beans', async () => {
    const context = await scan('./src/storage.ts');
    const { pool, clock } = context.getBean('users');
    expect(clock).toBe(context.getBean('clock'));
    expect(pool.options.connectionString).toBe('postgres://127.0.0.1/never-opened');
    await context.close();
    expect(pool.ended).toBe(true);
  });
});
