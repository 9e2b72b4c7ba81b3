import { aspect, plannerWith } from './support.js';

const plan = plannerWith({
  'marks.ts': `export const Audited = (_label?: string) => () => {}; export const Secure = () => {};`,
  'com/acme/Store.ts': `export interface Store { load(id: string): string; }`,
  'com/acme/index.ts': `export { Disk as Drive } from './disk/Disk.js';`,
  'com/acme/disk/Disk.ts': `
    import type { Store } from '../Store.js';
    export class Disk implements Store { load(id: string): string { return id; } wipe(): void {} }`,
  'com/acme/disk/Cached.ts': `
    import { Disk } from './Disk.js';
    export class Cached extends Disk { override wipe(): void {} size(): number { return 0; } }`,
  'shop/order.service.ts': `
    import { Audited, Secure } from '../marks.js';
    export class Order {}
    export class Rush extends Order {}
    @Secure export class OrderService {
      @Audited('placing') async place(order: Order, count: number): Promise<void> {}
      async find(id: string): Promise<Order | undefined> { return undefined; }
      tag(...tags: string[]): boolean { return true; }
      handle = (event: unknown): Order[] => [];
      @Audited() private check(): void {}
      protected help(): void {}
      get total(): number { return 0; }
      [Symbol.dispose](): void {}
    }`,
  'shop/legacy.js': `export class Legacy { run(job) {} }`,
  'Spy.ts': `export class Spy { note(): void {} takes(id: string): void {} got(at: unknown, result: number): void {}
    async slow(): Promise<void> {} wraps(at: { proceed(): unknown }): void {} }`,
});

const BEANS = `
  <bean id="disk" name="drive" class="com.acme.disk.Disk"/>
  <bean id="cached" class="com.acme.disk.Cached"/>
  <bean id="orders" class="./shop/order.service.ts#OrderService"/>
  <bean id="legacy" class="./shop/legacy.js"/>
  <bean id="spy" class="Spy"/>`;
const ORDERS = 'orders.place orders.find orders.tag orders.handle';
const DISKS = 'disk.load disk.wipe cached.load cached.wipe cached.size';

test.each([
  ['execution(* *(..))', `${DISKS} ${ORDERS} legacy.run`],
  ['execution(* com.acme.Store.*(..))', 'disk.load cached.load'],
  ['execution(* com.acme.Store+.*(..))', DISKS],
  ['execution(* Disk.*(..))', 'disk.load disk.wipe cached.load cached.wipe'],
  ['execution(* Cached.*(..))', 'cached.wipe cached.size'],
  ['execution(* com.acme..*(..))', DISKS],
  ['execution(* com.acme.*.*(..))', 'disk.load cached.load'],
  ['execution(* com.*.disk.Ca*.s*(..))', 'cached.size'],
  ['execution(* *..*Service.*(..))', ORDERS],
  ['execution(* shop.*Service.find(..))', 'orders.find'],
  ['execution(* (Cached || Legacy).*(..))', 'cached.wipe cached.size legacy.run'],
  ['execution(* ./shop/order.service.js#OrderService.f*(..))', 'orders.find'],
  ['execution(* ./com/acme/index.ts#Drive.wipe())', 'disk.wipe cached.wipe'],
  ['execution(* ./shop/*.*(..))', `${ORDERS} legacy.run`],
  ['within(./shop/*.service.ts)', ORDERS],
  ['within(./shop/legacy.js)', 'legacy.run'],
  ['within(./**#*ed)', 'cached.wipe cached.size'],
  ['within(./com/**)', DISKS],
  ['within(Disk)', 'disk.load disk.wipe cached.load'],
  ['within(com.acme..* && !Disk)', 'cached.wipe cached.size'],
  ['target(Cached)', 'cached.load cached.wipe cached.size'],
  ['this(com.acme.Store)', DISKS],
  ['bean(drive)', 'disk.load disk.wipe'],
  ['bean(*c* && !cached) or not(bean(*) )', 'legacy.run'],
  ['execution(public void *(..))', 'disk.wipe cached.wipe orders.place legacy.run'],
  ['execution(int *())', 'cached.size'],
  ['execution(java.lang.String *(String))', 'disk.load cached.load'],
  ['execution(Promise<Order> *(..))', 'orders.find'],
  ['execution(Order[] *(*))', 'orders.handle'],
  ['execution(* *(.., number))', 'orders.place'],
  ['execution(boolean *(string...))', 'orders.tag'],
  ['execution(async * *(..))', 'orders.place orders.find'],
  ['execution(!async !void *(..)) && bean(orders)', 'orders.tag orders.handle'],
  ['execution(private * *(..))', 'orders.check orders.help'],
  ['@annotation(Audited)', 'orders.place orders.check'],
  ['@annotation(./marks.js#Audited) && execution(public * *(..)) && args(*, *)', 'orders.place'],
  ['@annotation(Audited) || within(OrderService)', `${ORDERS} orders.check`],
  ['execution(@Audited * *())', 'orders.check'],
  ['@within(Secure)', ORDERS],
  ['within(@Secure *) && !@annotation(Audited)', 'orders.find orders.tag orders.handle'],
  ['args() && bean(cached)', 'cached.wipe cached.size'],
  ['args(string)', 'disk.load cached.load orders.find orders.tag? orders.handle? legacy.run?'],
  ['args(Order, ..) && execution(async * *(..))', 'orders.place'],
  ['args(Rush, int)', 'orders.place? orders.tag?'],
])('%s', (pointcut, advised) => {
  expect(plan(BEANS + aspect('spy', `before note ${pointcut}`))).toEqual({ advised, said: [] });
});

test('named pointcuts refer to each other across configs, and take placeholders', () => {
  const body = `${BEANS}${aspect('spy ${rank:3}', 'before takes loads() && !bean(cached)')}
    <aop:config>
      <aop:pointcut id="loads" expression="stores() and args(id)"/>
      <aop:pointcut id="stores" expression="target(\${type})"/>
    </aop:config>`;
  expect(plan(body, { properties: { type: 'Store' } })).toEqual({ advised: 'disk.load', said: [] });
});

test.each(
  [
    ['before note ', 'error invalid-pointcut: the pointcut ends where a designator should be'],
    ['before note execution(load(..))', 'no result type'],
    ['before note execution(* load)', "has ')' at character 17 where the parameters of the method should be"],
    ['before note execution(* *(..)) bean(a)', "has 'bean' at character 20 where '&&', '||' or the end"],
    ['before note (bean(a)', "ends where ')' should be"],
    ['before note exection(* *(..))', "Did you mean 'execution'?"],
    ['before note whithin(Disk)', "Did you mean 'within'?"],
    ['before note call(* *(..))', "uses 'call', which is not supported"],
    ['before note within(com.acme.Stor)', "names the type 'com.acme.Stor', but"],
    ['before note @annotation(./marks.ts#Audit)', "names the decorator './marks.ts#Audit', but"],
    ['before note args(.., *, ..)', "more than one '..'"],
    [`before note ${'('.repeat(5000)}`, 'too deeply nested'],
    ['before takes args(id) || bean(disk)', "binds 'id' under || or !"],
    ['before takes args(id, id)', "binds 'id' twice"],
    ['before takes bean(disk)', "error invalid-advice: bean 'spy' has nothing to give the parameter 'id'"],
    ['after-returning got bean(disk); returning="reslt"', "Did you mean 'result'?"],
    ['before wraps bean(disk)', 'takes a join point that can proceed'],
    ['before nte bean(disk)', "error unknown-method: bean 'spy' has the before advice 'nte'"],
    ['before note bean(disk); pointcut-ref="a"', 'has both pointcut and pointcut-ref'],
    ['before note bean(spy)', 'warning unmatched-pointcut'],
    ['before note execution(* Cached.load(..))', 'warning unmatched-pointcut'],
    [
      'around slow bean(disk)',
      "warning invalid-advice: bean 'spy' has the async around advice 'slow' on the sync",
    ],
  ].map(([advice, words]) => [advice.slice(0, 60), advice, words]),
)('refuses %s', (_, advice, words) => {
  expect(plan(BEANS + aspect('spy', advice)).said).toEqual([expect.stringContaining(words)]);
});

test.each([
  [
    '<aop:aspect ref="spi"/>',
    "unknown-bean: an aspect refers to 'spi', which is not defined. Did you mean 'spy'",
  ],
  ['<aop:aspect ref="spy" order="first"/>', "order 'first' is not a whole number"],
  ['<aop:aspect><aop:before method="note" pointcut="bean(a)"/></aop:aspect>', 'has advice but no ref'],
  [
    '<aop:aspect ref="spy"><aop:before method="note" pointcut-ref="all"/></aop:aspect>',
    "'all' is not defined",
  ],
  ['<aop:pointcut id="unused" expression="bean("/>', 'invalid-pointcut'],
  [
    '<aop:pointcut id="a" expression="a()"/><aop:advisor advice-ref="legacy" pointcut-ref="a"/>',
    'refers to itself',
  ],
  ['<aop:advisor advice-ref="spy" pointcut="bean(disk)"/>', "Spy has no method 'invoke'"],
  [
    '<aop:aspect><aop:declare-parents types-matching="Legacy" implement-interface="com.acme.Store" default-impl="Spy"/></aop:aspect>',
    "introduces Store, but Spy lacks 'load'",
  ],
])('refuses %s', (element, words) => {
  expect(plan(`${BEANS}<aop:config>${element}</aop:config>`).said).toEqual([expect.stringContaining(words)]);
});

test("Spring's names for our decorators, and `value` for a pointcut, are understood", () => {
  const plan = plannerWith({
    'a.ts': `
      import { Service } from 'beanwire';
      import { Aspect, Before } from 'beanwire/aop';
      @Service export class Orders { place() {} }
      export class Plain { place() {} }
      @Aspect export class Audit {
        @Before({ value: '@within(org.springframework.stereotype.Service)' }) record() {}
      }`,
  });
  const beans = ['Orders', 'Plain', 'Audit'].map((name) => `<bean id="${name}" class="./a.ts#${name}"/>`);
  expect(plan(`<aop:aspectj-autoproxy/>${beans.join('')}`)).toEqual({ advised: 'Orders.place', said: [] });
});
