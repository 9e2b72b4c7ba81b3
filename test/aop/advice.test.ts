import { join } from 'node:path';
import { types } from 'node:util';
import { compiled } from '../support/compiled.js';
import { events, failure, open } from '../support/context.js';
import { project, write, xml } from '../support/project.js';
import { aspect } from './support.js';

const folder = project({
  'app.ts': `
    declare function log(...parts: unknown[]): void;
    interface At { getArgs(): unknown[]; getSignature(): { getName(): string }; getTarget(): unknown }
    interface Call extends At { proceed(args?: unknown[]): unknown }
    const tick = () => new Promise((resolve) => setImmediate(resolve));

    export class Denied extends Error {}
    export class Account {
      #balance = 0;
      peer?: Account;
      get balance(): number { return this.#balance; }
      add(amount: number): number { log('add'); return (this.#balance += amount); }
      twice(amount: number): number { this.add(amount); return this.add(amount); }
      async save(error?: unknown): Promise<string> { await tick(); log('save'); if (error) throw error; return 'saved'; }
      later(): Promise<string> { log('later'); return Promise.resolve('later'); }
      echo(value: unknown): unknown { return value; }
      async *rows(): AsyncGenerator<number> { yield 1; }
      init(): void { log('init'); }
      close(): void { log('account closed'); }
    }
    export class Registry extends Map<string, number> { count(key: string): number { return this.get(key) ?? 0; } }
    export class Trace {
      constructor(readonly name = '') {}
      note(at: At): void { log(this.name + at.getSignature().getName()); }
      one(): void { log('one'); }
      two(): void { log('two'); }
      last(): void { log('last'); }
      around(call: Call): unknown { log(this.name + '>'); return call.proceed(); }
      cached(): unknown { return 'cached'; }
      async slow(): Promise<void> { await tick(); await tick(); log('slow'); }
      veto(): void { throw new Denied('no'); }
      got(result: string): void { log('got', result); }
      denied(error: Denied): void { log('denied', error.message); }
      bound(at: At, account: Account, value: number): void { log(at.getTarget() === account, value); }
      close(): void { log('trace closed'); }
    }
    export class Ranked extends Trace { getOrder(): number { return 2; } }
    export class Auditor extends Trace {
      constructor(readonly account: Account) { super('audit '); account.add(1); }
    }
    export class Doubler {
      invoke(call: { getArguments(): number[]; proceed(): unknown }): unknown { call.getArguments()[0] *= 2; return call.proceed(); }
    }
    export class Watcher {
      before(method: { getName(): string }, args: unknown[]): void { log('before', method.getName(), args); }
      afterReturning(result: unknown): void { log('returned', result); }
    }
    export class Maker {
      async getObject(): Promise<Account> { return new Account(); }
      getObjectType() { return Account; }
    }
    export class Seer { postProcessAfterInitialization(_: unknown, name: string): void { log('saw', name); } }
    export interface Counted { count(): number }
    export class Counter implements Counted { #count = 0; count(): number { return ++this.#count; } }
    export class Report { constructor(readonly counted: Counted) {} }
    const shared = new Account();
    export function theAccount(): Account { return shared; }
    export function untyped(kind: string): unknown { return kind === 'account' ? new Account() : { add: () => 0 }; }
    export function frozen(): Readonly<Account> { return Object.freeze(new Account()); }`,
});
const ACCOUNT = '<bean id="account" class="./app.ts#Account"/>';
const TRACE = '<bean id="trace" class="./app.ts#Trace"/>';
let count = 0;

const VARIANTS = {
  interpreted: open,
  compiled: async (file) => (await compiled([file], {})).createContext(),
};

describe.each(Object.keys(VARIANTS))('%s', (variant) => {
  async function load(body) {
    const name = `beans-${count++}.xml`;
    write(folder, { [name]: xml(body) });
    return VARIANTS[variant](join(folder, name));
  }
  const heard = () => events.splice(0).join(', ');

  test('an advised bean stays what it is, and other instances are untouched', async () => {
    const context = await load(`${TRACE}
      <bean id="account" class="./app.ts#Account" init-method="init"><property name="peer" ref="peer"/></bean>
      <bean id="peer" class="./app.ts#Account"><property name="peer" ref="account"/></bean>
      <bean id="registry" class="./app.ts#Registry"/>
      <bean class="./app.ts#Seer"/>
      ${aspect('trace', 'before note bean(account) || bean(registry)')}`);
    const [account, peer, registry] = ['account', 'peer', 'registry'].map((name) => context.getBean(name));
    expect(heard()).toBe('saw trace, saw peer, init, saw account, saw registry');

    expect([account.twice(2), account.balance, peer.peer === account]).toEqual([4, 4, true]);
    expect(heard()).toBe('twice, add, add, add, add');
    expect(Object.getPrototypeOf(account)).toBe(Object.getPrototypeOf(peer));
    expect(Object.keys(account)).toEqual(['peer']);
    expect([account.add.name, account.add.length, types.isAsyncFunction(account.save)]).toEqual([
      'add',
      1,
      true,
    ]);
    expect([registry.set('a', 3).count('a'), registry.size, peer.add(1)]).toEqual([3, 1, 1]);
    expect(await account.rows().next()).toEqual({ value: 1, done: false });
    expect(heard()).toBe('count, add, rows');
  });

  test('advice of one aspect runs by kind and then as declared, and aspects by their order', async () => {
    const on = (line) => `${line} execution(* add(..))`;
    const context = await load(`${ACCOUNT}${TRACE}
      <bean id="ranked" class="./app.ts#Ranked" c:name="ranked"/>
      <bean id="first" class="./app.ts#Trace" c:name="first"/>
      <bean id="third" class="./app.ts#Trace" c:name="third"/>
      ${aspect('trace', ...['after last', 'after-returning one', 'after-returning two', 'before two', 'before one', 'around around'].map(on))}
      ${aspect('third 3', on('around around'))}${aspect('ranked', on('around around'))}${aspect('first -1', on('around around'))}`);
    context.getBean('account').add(1);
    expect(heard()).toBe('first>, ranked>, third>, >, two, one, add, one, two, last');
  });

  test('advice on an async method waits and is waited for', async () => {
    const on = (line, more = '') => `${line} execution(async * *(..))${more}`;
    const context = await load(
      ACCOUNT +
        TRACE +
        aspect(
          'trace',
          on('before slow'),
          on('after slow'),
          on('after-returning got', '; returning="result"'),
          on('after-throwing denied', '; throwing="error"'),
        ),
    );
    const account = context.getBean('account');
    expect(await account.save()).toBe('saved');
    expect(heard()).toBe('slow, save, got saved, slow');
    expect(await account.later()).toBe('later');
    expect(heard()).toBe('slow, later, got later, slow');
    expect(await failure(account.save('other'))).toBe('other');
    expect(heard()).toBe('slow, save, slow');
    const denied = await failure(() => context.getBean('trace').veto());
    expect(await failure(account.save(denied))).toBe(denied);
    expect(heard()).toBe('slow, save, denied no, slow');
  });

  test('a method that promises does so whatever its advice does', async () => {
    const context = await load(
      ACCOUNT +
        TRACE +
        aspect('trace', 'around cached execution(* later())', 'before veto execution(* save(..))'),
    );
    await expect(context.getBean('account').later()).resolves.toBe('cached');
    await expect(context.getBean('account').save()).rejects.toThrow('no');
  });

  test('the types of bound parameters choose the calls', async () => {
    const on = 'execution(* echo(..))';
    const context = await load(
      ACCOUNT +
        TRACE +
        aspect(
          'trace',
          `before bound ${on} && args(value) && target(account)`,
          `after-returning got ${on}; returning="result"`,
        ),
    );
    expect([7, 'text', null].map((value) => context.getBean('account').echo(value))).toEqual([
      7,
      'text',
      null,
    ]);
    expect(heard()).toBe('true 7, got text');
  });

  test('advisors take interceptors, and before and after advice objects', async () => {
    const context = await load(`${ACCOUNT}
      <bean id="doubler" class="./app.ts#Doubler"/><bean id="watcher" class="./app.ts#Watcher"/>
      <aop:config>
        <aop:pointcut id="all" expression="execution(* *(..))"/>
        <aop:advisor advice-ref="watcher" pointcut-ref="all"/>
        <aop:advisor advice-ref="doubler" pointcut-ref="all" order="1"/>
      </aop:config>`);
    expect(context.getBean('account').add(2)).toBe(4);
    expect(heard()).toBe('before add 4, add, returned 4');
  });

  test('inner beans, prototypes, products, scoped proxies and untyped beans are advised', async () => {
    const context = await load(`${TRACE}
      <bean id="owner" class="java.util.ArrayList"><constructor-arg><list><bean class="./app.ts#Account"/></list></constructor-arg></bean>
      <bean id="fresh" class="./app.ts#Account" scope="prototype"/>
      <bean id="made" class="./app.ts#Maker"/>
      <bean id="scoped" class="./app.ts#Account" scope="prototype"><aop:scoped-proxy/></bean>
      <bean id="untyped" class="./app.ts" factory-method="untyped" c:kind="account"/>
      <bean id="other" class="./app.ts" factory-method="untyped" c:kind="other"/>
      ${aspect('trace', 'after one execution(* ./app.ts#Account.add(..))', 'after two bean(scoped) || bean(other)')}`);
    const beans = [
      context.getBean('owner')[0],
      await context.getBeanAsync('made'),
      context.getBean('untyped'),
    ];
    for (const bean of [...beans, ...Array.from({ length: 60 }, () => context.getBean('fresh'))]) {
      bean.add(1);
      expect(heard()).toBe('add, one');
    }
    context.getBean('scoped').add(1);
    context.getBean('other').add();
    expect(heard()).toBe('add, one, two, two');
  });

  test('an object that several beans and contexts share has its advice once', async () => {
    const body = `${TRACE}<bean id="a" class="./app.ts#theAccount"/><bean id="b" class="./app.ts#theAccount"/>
      ${aspect('trace', 'after one execution(* add(..))', 'after two execution(* add(..)) && bean(a)')}`;
    await load(body);
    (await load(body)).getBean('b').add(1);
    expect(heard().split(', ').sort()).toEqual(['add', 'one', 'two']);
  });

  test.each(['aspect', 'bean'])('an aspect may need a bean that it advises, %s first', async (first) => {
    const beans = [
      '<bean id="auditor" class="./app.ts#Auditor" c:account-ref="account" destroy-method="close"/>',
      '<bean id="account" class="./app.ts#Account" destroy-method="close"/>',
    ];
    const context = await load(
      (first === 'aspect' ? beans : beans.reverse()).join('') +
        aspect('auditor', 'before note execution(* *(..))'),
    );
    expect(heard()).toBe('add');
    context.getBean('account').add(1);
    await context.close();
    expect(heard()).toBe('audit add, add, trace closed, account closed');
  });

  test('otherwise an aspect outlives the beans that it advises', async () => {
    const context = await load(`
      <bean id="account" class="./app.ts#Account" destroy-method="close"/>
      <bean id="trace" class="./app.ts#Trace" destroy-method="close"/>${aspect('trace', 'before note bean(*)')}`);
    await context.close();
    expect(heard()).toBe('account closed, trace closed');
  });

  test('declare-parents adds methods that can be advised and autowired', async () => {
    const parents = (how) => `<aop:config><aop:aspect>
      <aop:declare-parents types-matching="Account" implement-interface="./app.ts#Counted" ${how}/>
      </aop:aspect></aop:config>`;
    const beans = `${TRACE}<bean id="a" class="./app.ts#Account" primary="true"/><bean id="b" class="./app.ts#Account"/>
      <bean id="report" class="./app.ts#Report" autowire="constructor"/>`;
    const counts = (context) =>
      [context.getBean('report').counted, context.getBean('a'), context.getBean('b')].map((bean) =>
        bean.count(),
      );

    const own = await load(
      beans +
        parents('default-impl="./app.ts#Counter"') +
        aspect('trace', 'before note execution(* Counted.*(..)) && bean(b)'),
    );
    expect([counts(own), heard()]).toEqual([[1, 2, 1], 'count']);
    const shared = await load(
      `${beans}<bean id="counter" class="./app.ts#Counter"/>${parents('delegate-ref="counter"')}`,
    );
    expect(counts(shared)).toEqual([1, 2, 3]);
  });

  test('a frozen bean is refused rather than left without its advice', async () => {
    const error = await failure(
      load(`${TRACE}<bean id="ice" class="./app.ts#frozen"/>${aspect('trace', 'before one bean(ice)')}`),
    );
    expect(error.message).toMatch(/bean 'ice' failed as its advice was woven in: .*frozen or sealed/);
  });
});
