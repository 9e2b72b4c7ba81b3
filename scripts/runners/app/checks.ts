import assert from 'node:assert/strict';
import { ContextRefreshedEvent, NoSuchBeanDefinitionError, loadContext } from 'beanwire';
import { ResourceBundleMessageSource } from 'beanwire/beans';
import { closeTestContexts, testContext } from 'beanwire/testing';
import { Till } from './aspects.js';
import { SmtpMailer } from './mail.js';
import { Ledger, OrderPlaced, Orders } from './orders.js';
import { Cashier } from './scanned/cashier.js';

export interface Runner {
  test(title: string, body: () => Promise<void>): unknown;
  afterAll(body: () => Promise<void>): unknown;
  /** Uses the runner's own spy function, and gives a way to count the calls. */
  spyOnAdd(ledger: Ledger): () => number;
}

const FILE = 'app/beans.xml';

/** The test file has mocked `rateOf` to give 7, and `today` to give Monday. */
export function defineChecks({ test, afterAll, spyOnAdd }: Runner): void {
  afterAll(closeTestContexts);

  test('a bean is an instance of the class that the test imported', async () => {
    const context = await testContext(FILE);
    assert.ok(context.getBean('ledger') instanceof Ledger);
    assert.ok(context.getBean('messageSource') instanceof ResourceBundleMessageSource);
    assert.equal(context.getBean<object>('queue').constructor.name, 'Queue');
    assert.deepEqual(context.getBean('menu'), ['tea', 2]);
    assert.equal(context.events(ContextRefreshedEvent).length, 1);
    assert.throws(() => context.getBean('leger'), NoSuchBeanDefinitionError);
    assert.equal(await testContext(FILE), context);
  });

  test('module mocks, doubles and spies all apply', async () => {
    const sent: string[] = [];
    const mailer = { send: (text: string) => sent.push(text) };
    const context = await testContext(FILE, {
      only: [Orders],
      replace: [[SmtpMailer, mailer]],
      spy: [Ledger],
    });
    const countCalls = spyOnAdd(context.getBean(Ledger));
    await context.getBean(Orders).place('tea');
    assert.deepEqual(sent, ['tea']);
    assert.deepEqual(context.callsTo(Ledger), [{ method: 'add', args: [7], result: 7 }]);
    assert.equal(countCalls(), 1);
    assert.equal(context.events(OrderPlaced)[0].source, 'tea');
    assert.equal(await context.getBeanAsync('today'), 'Monday');
  });

  test('a scanned component is wired, and an aspect advises what it needs', async () => {
    const context = await testContext(FILE, { only: [Cashier] });
    assert.ok(context.getBean(Cashier).till instanceof Till);
    assert.equal(context.getBean(Cashier).state, 'OPEN');
  });

  test('loadContext has the same classes and mocks', async () => {
    const context = await loadContext(FILE);
    try {
      assert.ok(context.getBean('ledger') instanceof Ledger);
      assert.equal(context.getBean('today'), 'Monday');
    } finally {
      await context.close();
    }
  });
}
