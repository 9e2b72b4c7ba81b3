import { dirname, join } from 'node:path';
import { jest } from '@jest/globals';
import { testContext } from 'beanwire/testing';
import { FORMATS, documentOf, events, failure, properties, shop } from './support.js';

describe.each(FORMATS)('in %s', (format) => {
  test('a double is autowired by the declared type, and what only its bean needed is left alone', async () => {
    const { file } = await shop(format);
    const mailer = { send: jest.fn(() => 'faked') };
    // The transport's placeholder has no value.
    const context = await testContext(file, { replace: { mailer } });
    expect(await context.getBean('orders').place('tea')).toBe('faked');
    expect(context.getBean('post')).toBe(mailer);
    expect(events).toEqual(['import audit', 'new clock', 'audit tea']);
    expect(() => context.getBean('transport')).toThrow(/only a replaced bean[^]*keep: \['transport'\]/);
    await expect(context.getBeanAsync('transport')).rejects.toThrow('smtp.host');
    expect(await failure(testContext(file))).toHaveProperty('code', 'unresolved-placeholder');
  });

  test('a bean is replaced by alias, class or interface, and found by its class', async () => {
    const { file, folder, Ledger } = await shop(format);
    const [mailer, ledger] = [{}, {}];
    for (const replace of [
      { post: mailer, ledger },
      new Map([
        [join(folder, 'ports.ts#Mailer'), mailer],
        [Ledger, ledger],
      ]),
    ]) {
      const context = await testContext(file, { replace });
      expect(context.getBean('orders').mailer).toBe(mailer);
      expect(context.getBean('orders').ledger).toBe(ledger);
      expect(context.getBeanFactory().getBean(Ledger)).toBe(ledger);
      expect(context.getBeansOfType(Ledger)).toEqual(new Map([['ledger', ledger]]));
    }
  });

  test('only builds and imports what the beans under test need, and the rest on request', async () => {
    const { file, Ledger, Orders } = await shop(format);
    const context = await testContext(file, { only: [Ledger], properties });
    expect(context.getBean('ledger')).toBeInstanceOf(Ledger);
    expect(events).toEqual([]);
    expect(() => context.getBean(Orders)).toThrow("bean 'orders' is left out of this test");

    const orders = await context.getBeanAsync(Orders);
    expect(await orders.place('tea')).toBe('sent tea');
    expect(orders.ledger).toBe(context.getBean('ledger'));
    expect(events).toEqual(['import transport', 'import mailer', 'new clock', 'new transport', 'new mailer']);

    const audited = await testContext(file, { only: ['orders'], keep: ['audit'], properties });
    await audited.getBean('orders').place('jam');
    expect(events).toEqual(expect.arrayContaining(['start transport', 'audit jam']));
  });

  test('a spy is the real bean, with its calls recorded', async () => {
    const { file, Ledger } = await shop(format);
    const context = await testContext(file, { spy: [Ledger, 'post'], properties });
    const ledger = context.getBean('ledger');
    await context.getBean('orders').place('tea');
    ledger.double();
    expect(() => ledger.add(-1)).toThrow('negative');
    expect(context.callsTo(Ledger)).toEqual([
      { method: 'add', args: [3], result: 3 },
      { method: 'double', args: [], result: 6 },
      { method: 'add', args: [3], result: 6 },
      { method: 'add', args: [-1], error: new RangeError('negative') },
    ]);
    expect(context.callsTo('mailer', 'send')).toEqual([
      { method: 'send', args: ['tea'], result: 'sent tea' },
    ]);
    expect([ledger.total, ledger instanceof Ledger, Object.keys(ledger)]).toEqual([6, true, ['double']]);
    expect(() => context.callsTo('ledger', 'ad')).toThrow("Did you mean 'add'?");
    expect(() => context.callsTo('orders')).toThrow("Add spy: ['orders']");

    context.clearRecords();
    const stub = jest.spyOn(ledger, 'add').mockReturnValueOnce(0);
    expect([ledger.add(1), ledger.add(1), new Ledger().add(1)]).toEqual([0, 7, 1]);
    expect(stub).toHaveBeenCalledTimes(2);
    expect(context.callsTo('ledger', 'add')).toHaveLength(1);
  });

  test('a mistaken key or option fails before anything is built', async () => {
    const { file, Ledger } = await shop(format);
    class Ledgers {}
    for (const [options, message] of [
      [{ replace: { mailr: {} } }, /no bean is named 'mailr' to replace[^]*Did you mean 'mailer' \(/],
      [{ spy: ['leger'] }, /to spy on[^]*Did you mean 'ledger'/],
      [{ only: [Ledgers] }, /no bean is of type Ledgers[^]*Did you mean 'Ledger'/],
      [{ spy: [Ledger], profiles: ['spare'] }, /2 beans are of type Ledger to spy on: 'ledger' and 'spare'/],
      [{ replaces: {} }, /Did you mean 'replace'/],
      [{ replace: { [Ledger]: {} } }, /a class as the key/],
      [{ replace: [Ledger, {}] }, /no pair/],
      [{ replace: { mailer: undefined } }, /replaces 'mailer' with undefined/],
      [{ only: [undefined] }, /neither a name nor a class/],
    ]) {
      expect((await failure(testContext(file, { ...options, properties }))).message).toMatch(message);
    }
    expect(events.filter((event) => event.startsWith('new'))).toEqual([]);
  });
});

test('spies follow prototypes, scoped proxies, products, values and doubles, and leave no trace', async () => {
  const file = documentOf(
    `<bean id="fresh" class="./shop.ts#Ledger" scope="prototype"/>
    <bean id="proxied" class="./shop.ts#Ledger" scope="prototype"><aop:scoped-proxy/></bean>
    <bean id="made" class="./more.ts#Maker"/>
    <bean id="faked" class="./shop.ts#Ledger"/>
    <util:constant id="shared" static-field="./more.ts#shared"/>
    <util:constant id="frozen" static-field="./more.ts#frozen"/>`,
    {
      'more.ts': `import { Ledger } from './shop.js';
        export const shared = new Ledger();
        export const frozen = Object.freeze({ add() {} });
        export class Maker { getObject(): Ledger { return new Ledger(); } getObjectType() { return Ledger; } }`,
    },
  );
  const add = (amount) => amount;
  const faked = { add };
  const spy = ['fresh', 'proxied', 'made', 'faked', 'shared'];
  const context = await testContext(file, { spy, replace: { faked } });
  for (const name of spy) {
    // Often enough for a prototype to be given a generated function.
    for (let round = 0; round < 120; round++) context.getBean(name).add(1);
    expect([name, context.callsTo(name).length]).toEqual([name, 120]);
  }
  const shared = context.getBean('shared');
  await context.close();
  expect([Object.hasOwn(shared, 'add'), faked.add]).toEqual([false, add]);
  await expect(testContext(file, { spy: ['frozen'] })).rejects.toThrow("bean 'frozen' cannot be spied on");
});

test('only keeps post-processors, and the beans that they add can be named', async () => {
  const file = documentOf('<bean class="./tools.ts#Adder"/><bean class="./tools.ts#Watcher"/>', {
    'tools.ts': `export class Adder {
        postProcessBeanFactory(factory: any): void {
          for (const name of ['added', 'other']) factory.registerBeanDefinition(name, { class: Map });
        }
      }
      export class Watcher { postProcessAfterInitialization(_bean: unknown, name: string): void { log(name); } }`,
  });
  await expect(testContext(file, { replace: { aded: {} } })).rejects.toThrow("Did you mean 'added'");
  await testContext(file, { only: ['added'] });
  expect(events).toEqual(['added']);
});

test('only keeps a candidate whose type shows at run time', async () => {
  const file = documentOf(
    `<bean id="mailer" class="./untyped.js" factory-method="make"/>
    <bean id="sender" class="./sender.ts#Sender" autowire="constructor"/>`,
    {
      'untyped.js': 'export const make = () => Reflect.construct(class { send() {} }, []);',
      'sender.ts': `import type { Mailer } from './ports.js';
        export class Sender { constructor(readonly mailer: Mailer) {} }`,
    },
  );
  const context = await testContext(file, { only: ['sender'] });
  expect(context.getBean('sender').mailer).toBe(context.getBean('mailer'));
});

test('a bean in a cycle with a replaced one is built, and classes of one name are told apart', async () => {
  const node = 'export class Node { other: unknown; }';
  const file = documentOf(
    `<bean id="left" class="./left.ts#Node" p:other-ref="right"/>
    <bean id="right" class="./right.ts#Node" p:other-ref="left"/>`,
    { 'left.ts': node, 'right.ts': node },
  );
  const { Node } = await import(join(dirname(file), 'right.ts'));
  const context = await testContext(file, { replace: [[Node, 'double']] });
  expect(context.getBean('left').other).toBe('double');
  expect(context.getBean(Node)).toBe('double');
});

test('a bean under test keeps its advice, a spy sees the advised result, and a double has none', async () => {
  const file = documentOf(
    `<bean id="ledger" class="./shop.ts#Ledger"/>
    <bean id="tax" class="./tax.ts#Tax"/>
    <aop:config>
      <aop:aspect ref="tax"><aop:around method="levy" pointcut="execution(* add(..))"/></aop:aspect>
    </aop:config>`,
    { 'tax.ts': 'export class Tax { levy(call: any): number { return call.proceed() * 10; } }' },
  );
  const context = await testContext(file, { only: ['ledger'], spy: ['ledger'] });
  expect(context.getBean('ledger').add(2)).toBe(20);
  expect(context.callsTo('ledger')).toEqual([{ method: 'add', args: [2], result: 20 }]);
  const faked = await testContext(file, { replace: { ledger: { add: () => 1 } } });
  expect(faked.getBean('ledger').add()).toBe(1);
});
