import { join } from 'node:path';
import { HotSwappableTargetSource, ProxyFactory } from 'beanwire/aop';
import { compiled } from '../support/compiled.js';
import { beansWith, codesOf, events, failure } from '../support/context.js';
import { project, xml } from '../support/project.js';

const FILES = {
  'app.ts': `
    declare function log(...parts: unknown[]): void;
    let made = 0;
    export class Worker {
      #id = ++made;
      constructor() { log('new'); }
      id(): number { return this.#id; }
      async work(until?: Promise<void>): Promise<number> { await until; return this.#id; }
      close(): void { log('closed', this.#id); }
    }
    export class Boss { constructor(readonly worker: Worker) {} }
    export class Trace { invoke(call: { proceed(): unknown }): unknown { log('trace'); return call.proceed(); } }`,
};
const load = beansWith(FILES);
const SPRING = 'org.springframework.aop.';
const proxy = (properties) => `<bean id="proxy" class="${SPRING}framework.ProxyFactoryBean" ${properties}/>`;
const pool = (properties = '') => `${proxy('p:targetSource-ref="pool"')}
  <bean id="worker" class="./app.ts#Worker" scope="prototype" destroy-method="close"/>
  <bean id="pool" class="${SPRING}target.CommonsPool2TargetSource" p:targetBeanName="worker" p:maxSize="2" ${properties}/>`;

function gate() {
  let open;
  return [new Promise((resolve) => (open = resolve)), () => open()];
}

test('a ProxyFactory runs interceptors in order, and leaves its target alone', async () => {
  class Tally extends Map {
    #sum = 0;
    get sum() {
      return this.#sum;
    }
    add(amount) {
      this.#sum += amount;
      return this;
    }
    async total() {
      return this.#sum;
    }
  }
  const target = new Tally();
  const tally = new ProxyFactory(target)
    .addAdvice((call) => (events.push(call.getMethod().toShortString()), call.proceed()))
    .addAdvice({ invoke: (call) => call.proceed(call.getArgs().map((arg) => arg * 10)) })
    .getProxy();
  target.add(1);
  expect([tally.add(2).add(3) === tally, tally.sum, await tally.total(), tally.size]).toEqual([
    true,
    51,
    51,
    0,
  ]);
  expect([tally instanceof Tally, [...tally], await tally]).toEqual([true, [], tally]);
  expect(events).toEqual(['Tally.add(..)', 'Tally.add(..)', 'Tally.total(..)']);
  expect(() => new ProxyFactory(target).addAdvice({})).toThrow('is no advice');
  expect(() => new ProxyFactory().getProxy()).toThrow('needs a target');
});

test('a swap reaches methods that were taken before it', () => {
  const source = new HotSwappableTargetSource({ name: () => 'old' });
  const { name } = new ProxyFactory().setTargetSource(source).getProxy();
  expect([source.swap({ name: () => 'new' }).name(), name()]).toEqual(['old', 'new']);
});

test("Spring's ProxyFactoryBean takes names, and wrong ones are found before anything is built", async () => {
  const beans = '<bean id="worker" class="./app.ts#Worker"/><bean id="trace" class="./app.ts#Trace"/>';
  const context = await load(
    beans + proxy('p:interceptorNames="trace, trace, worker" p:proxyInterfaces="Any"'),
  );
  expect([context.getBean('proxy').id(), context.getBean('worker').id()]).toEqual([1, 1]);
  expect(events.splice(0)).toEqual(['new', 'trace', 'trace']);

  expect(await codesOf(load(beans + proxy('p:targetName="worker" p:interceptorNames="trase"')))).toEqual([
    'unknown-bean',
  ]);
  expect(await codesOf(load(proxy('')))).toEqual(['missing-class']);
  expect(await codesOf(load(pool().replace('scope="prototype"', '')))).toEqual(['invalid-value']);
  expect(events).toEqual([]);
});

test('a lazy target is built by the first call, not by injection', async () => {
  const context = await load(`
    beans:
      worker: { class: ./app.ts#Worker, lazy-init: true }
      boss: { class: ./app.ts#Boss, constructor-args: [{ ref: proxy }] }
      proxy:
        class: beanwire/aop#ProxyFactoryBean
        properties:
          targetSource: { bean: { class: beanwire/aop#LazyInitTargetSource, properties: { targetBeanName: worker } } }`);
  expect(events).toEqual([]);
  expect([await context.getBean('boss').worker.work(), context.getBean('proxy').id()]).toEqual([1, 1]);
  expect(events).toEqual(['new']);
});

test('a pool lends each call a target until it settles, and closes them all', async () => {
  const file = join(project({ ...FILES, 'beans.xml': xml(pool()) }), 'beans.xml');
  const context = await (await compiled([file], {})).createContext();
  const [workers, source] = [context.getBean('proxy'), context.getBean('pool')];
  const [until, open] = gate();
  const calls = [
    workers.work(until),
    workers.work(until),
    workers.work(),
    failure(workers.work(Promise.reject('no').catch((error) => until.then(() => Promise.reject(error))))),
  ];
  expect(() => workers.id()).toThrow('All 2 pooled targets are in use');
  open();
  expect(await Promise.all(calls)).toEqual([1, 2, 1, 'no']);
  expect([source.getActiveCount(), source.getIdleCount()]).toEqual([0, 2]);

  await context.close();
  expect(events.sort()).toEqual(['closed 1', 'closed 2', 'new', 'new']);
  await expect(workers.work()).rejects.toThrow('closed');
});

test('a call waits for the pool no longer than maxWait', async () => {
  const workers = (await load(pool('p:maxWait="1"'))).getBean('proxy');
  const [until, open] = gate();
  const busy = [workers.work(until), workers.work(until)];
  await expect(workers.work()).rejects.toThrow('came free in 1 ms');
  open();
  expect(await Promise.all(busy)).toEqual([1, 2]);
});
