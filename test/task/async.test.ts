import { AsyncLocalStorage } from 'node:async_hooks';
import { PooledTaskExecutor } from 'beanwire/task';
import { signal } from '../support/databases.js';
import { events, launch, until } from './support.js';

const SHOP = {
  'shop.ts': `
    import { EventListener } from 'beanwire';
    import { JdbcTemplate } from 'beanwire/jdbc';
    import { Async, Scheduled } from 'beanwire/task';
    import { Transactional, TransactionSynchronizationManager as Current } from 'beanwire/tx';
    export class Placed { constructor(readonly gate: Promise<void>) {} }
    export class Shop {
      constructor(private jdbc: JdbcTemplate) {}
      @Transactional async place() { return [Current.getCurrentTransactionName(), await this.look(), await this.own()]; }
      @Async async look() { return Current.getCurrentTransactionName() ?? 'none'; }
      @Transactional @Async async own() { return Current.getCurrentTransactionName(); }
      @Transactional @Scheduled({ initialDelay: 0 }) async nightly() { log(Current.getCurrentTransactionName()); }
      @Async fire(what: string): void { throw new Error(what); }
      @Async async refuse() { throw new Error('sold out'); }
      @Async promise(): Promise<void> { return Promise.reject(new Error('no stock')); }
      @Async @EventListener async hear(event: Placed) { await event.gate; log('heard'); }
      @Async('first') async begin(number: number) { await new Promise((resolve) => setTimeout(resolve, 5)); void this.end(number); }
      @Async('second') async end(number: number) { log('stored', await this.jdbc.queryForObject('SELECT ?', [number], Number)); }
      placed(gate: Promise<void>) { return new Placed(gate); }
    }
    @Async
    export class Whole {
      ready = false;
      async afterPropertiesSet() { this.ready = true; }
      count(): number { return 3; }
      note(): void { log('noted'); }
    }
    export class Handler {
      handleUncaughtException(error, method, args) { log('handled', error.message, method.getName(), args); }
    }`,
};
const shop = (attributes = '', options = {}) =>
  launch(
    `<tx:annotation-driven/><context:annotation-config/><task:annotation-driven ${attributes}/>
     <task:executor id="first"/><task:executor id="second"/>
     <jdbc:embedded-database/>
     <bean id="transactionManager" class="beanwire/jdbc#DataSourceTransactionManager" c:_0-ref="dataSource"/>
     <bean id="jdbc" class="beanwire/jdbc#JdbcTemplate" c:_0-ref="dataSource"/>
     <bean id="shop" class="./shop.ts#Shop" c:_0-ref="jdbc"/>
     <bean id="whole" class="./shop.ts#Whole"/><bean id="handler" class="./shop.ts#Handler"/>`,
    { 'shop.ts': SHOP['shop.ts'].replaceAll('@Transactional ', '@Transactional({ readOnly: true }) ') },
    options,
  );

test.each([false, true])(
  "leaves the caller's transaction, and gets its own (compiled: %s)",
  async (compiled) => {
    const { context } = await shop('', { compiled });
    expect(await context.getBean('shop').place()).toEqual(['Shop.place', 'none', 'Shop.own']);
    await until(() => events.includes('Shop.nightly'));
  },
);

test('a failure goes to whoever awaits it, and is otherwise an incident', async () => {
  const { context, errors } = await shop();
  const bean = context.getBean('shop');
  await expect(bean.refuse()).rejects.toThrow('sold out');
  await expect(bean.promise()).rejects.toThrow('no stock');
  bean.fire('no ink');
  void bean.promise();
  void bean.refuse();
  await context.close();
  expect(errors).toEqual([
    expect.stringContaining('the asynchronous method Shop.fire() failed: no ink'),
    expect.stringContaining('the asynchronous method Shop.promise() failed: no stock'),
    expect.stringContaining('the asynchronous method Shop.refuse() failed: sold out'),
  ]);
});

test('an exception handler hears it in the place of onError', async () => {
  const { context, errors } = await shop('exception-handler="handler"');
  context.getBean('shop').fire('no ink');
  await context.close();
  expect(events).toContain('handled no ink fire no ink');
  expect(errors).toEqual([]);
});

test('the publisher of an event does not wait for its listener', async () => {
  const { context } = await shop();
  const gate = signal();
  await context.publishEvent(context.getBean('shop').placed(gate));
  gate.send();
  await context.close();
  expect(events).toContain('heard');
});

test('on a class it spares callbacks, and methods that return a value', async () => {
  const { context } = await shop();
  const whole = context.getBean('whole');
  whole.note();
  expect([whole.ready, whole.count(), events.includes('noted')]).toEqual([true, 3, false]);
  await until(() => events.includes('noted'));
});

test('queued work, and what that hands on, is finished before the pool closes', async () => {
  const { context, errors } = await shop();
  const bean = context.getBean('shop');
  for (const number of [1, 2, 3]) void bean.begin(number);
  await context.close();
  expect(events.filter((event) => event.startsWith('stored'))).toEqual(['stored 1', 'stored 2', 'stored 3']);
  expect(errors).toEqual([]);
  await expect(bean.begin(4)).rejects.toThrow("The executor 'first' is closed.");
});

test.each([
  [{ poolSize: '2' }, 'ab', 'a b c d'],
  [{ poolSize: '0-3' }, 'abc', 'a b c d'],
  [{ poolSize: '1-2', queueCapacity: 1 }, 'ac', 'a b c rejected'],
  [{ queueCapacity: 0 }, 'a', 'a rejected rejected rejected'],
  [{ queueCapacity: 1, rejectionPolicy: 'CALLER_RUNS' }, 'acd', 'a b c d'],
  [{ queueCapacity: 1, rejectionPolicy: 'DISCARD' }, 'a', 'a b discarded discarded'],
  [{ queueCapacity: 2, rejectionPolicy: 'DISCARD_OLDEST' }, 'a', 'a discarded c d'],
])('an executor with %j starts %s, and gives %s', async (settings, started, outcomes) => {
  const executor = new PooledTaskExecutor(settings);
  const gate = signal();
  const results = [...'abcd'].map((name) =>
    executor
      .submit(() => (log(name), gate.then(() => name)))
      .catch(({ discarded }) => (discarded ? 'discarded' : 'rejected')),
  );
  await new Promise((resolve) => setImmediate(resolve));
  expect(events.join('')).toBe(started);
  gate.send();
  expect((await Promise.all(results)).join(' ')).toBe(outcomes);
});

test('execute throws when there is no room, and its tasks hear of the shutdown', async () => {
  const { context, errors } = await launch('<task:executor id="pool" queue-capacity="1"/>', {});
  const pool = context.getBean('pool');
  pool.execute((stopping) => until(() => stopping.aborted).then(() => stopping.throwIfAborted()));
  pool.execute(() => Promise.reject(new Error('no ink')));
  expect(() => pool.execute(() => {})).toThrow("The executor 'pool' is full.");
  await context.close();
  expect(errors).toEqual([expect.stringContaining("a task of the executor 'pool' failed: no ink")]);
});

test('work inherits nothing of its caller, even from a context that the caller loaded', async () => {
  const request = new AsyncLocalStorage();
  const seen = await request.run('GET /', async () => {
    const { context } = await launch('<task:executor id="pool"/><task:scheduler id="timers"/>', {});
    const scheduled = signal();
    context.getBean('timers').schedule(() => scheduled.send(request.getStore()), { initialDelay: 0 });
    return [
      await context.getBean('pool').submit(() => request.getStore()),
      await scheduled,
      request.getStore(),
    ];
  });
  expect(seen).toEqual([undefined, undefined, 'GET /']);
});

test.each([false, true])("Spring's classes stand for ours (compiled: %s)", async (compiled) => {
  const { context } = await launch(
    `<bean id="pool" class="org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor"
       p:corePoolSize="1" p:maxPoolSize="\${max:2}" p:queueCapacity="1" p:threadNamePrefix="mail-"/>
     <bean id="simple" class="org.springframework.core.task.SimpleAsyncTaskExecutor"/>
     <bean id="timers" class="org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler" p:poolSize="2"/>`,
    {},
    { compiled },
  );
  const results = await Promise.allSettled(
    [1, 2, 3, 4].map((number) => context.getBean('pool').submit(() => number)),
  );
  expect(results.map(({ value }) => value)).toEqual([1, 2, 3, undefined]);
  await context
    .getBean('timers')
    .schedule(() => context.getBean('simple').submit(() => log('ran')), new Date()).finished;
  expect(events).toEqual(['ran']);
});
