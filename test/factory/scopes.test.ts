import { inspect } from 'node:util';
import { beansWith, codesOf, events, failure } from '../support/context.js';

const load = beansWith({
  'parts.ts': `
    export class Cart {
      #items: string[] = [];
      owner = 'nobody';
      get size() { return this.#items.length; }
      add(item: string) { return this.#items.push(item); }
      async total() { return this.#items.length; }
      async open() { await null; log('open'); }
      async end() { await null; log('end', this.size); }
    }
    export class Shop { constructor(readonly cart: Cart) {} }
    export class Hen { constructor(readonly egg: Egg) {} cluck() { return 'cluck'; } }
    export class Egg { #hen: Hen; constructor(hen: Hen) { this.#hen = hen; } hatch() { return this.#hen.cluck(); } }
    export abstract class Till { abstract next(...args: unknown[]): Note; abstract later(): Promise<Cart> }
    export class Note { constructor(readonly text: string = 'blank') {} }`,
});
const JOBS = `<bean id="jobs" class="beanwire#AsyncLocalScope"/>
  <bean class="org.springframework.beans.factory.config.CustomScopeConfigurer">
    <property name="scopes"><map><entry key="job" value-ref="jobs"/></map></property>
  </bean>`;
const SHOP = `${JOBS}<bean id="shop" class="./parts.ts#Shop" c:cart-ref="cart"/>
  <bean id="cart" class="./parts.ts#Cart" scope="job" destroy-method="end"><aop:scoped-proxy/></bean>`;
const SHOP_IN_YAML = `beans:
  jobs: { class: org.springframework.context.support.SimpleThreadScope }
  scopes:
    class: org.springframework.beans.factory.config.CustomScopeConfigurer
    properties: { scopes: { map: { job: { ref: jobs } } } }
  shop: { class: ./parts.ts#Shop, autowire: constructor }
  cart: { class: ./parts.ts#Cart, scope: job, destroy-method: end, aop:scoped-proxy: {} }`;
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

test.each([SHOP, SHOP_IN_YAML])('concurrent work sees its own bean through a proxy %#', async (body) => {
  const context = await load(body);
  const { cart } = context.getBean('shop');
  const work = (count) =>
    context.getBean('jobs').run(async () => {
      cart.owner = `job ${count}`;
      for (let item = 0; item < count; item++) await pause(1).then(() => cart.add('x'));
      return [cart.owner, cart.size];
    });
  expect(await Promise.all([work(3), work(1)])).toEqual([
    ['job 3', 3],
    ['job 1', 1],
  ]);
  expect(events).toEqual(['end 1', 'end 3']);
});

test('outside its scope a proxy can be logged and awaited, but not used', async () => {
  const context = await load(SHOP);
  const { cart } = context.getBean('shop');
  expect(await cart).toBe(cart);
  expect(cart).toBeInstanceOf(context.getType('cart'));
  for (const text of [inspect(cart), `${cart}`, JSON.stringify(cart)])
    expect(text).toContain("proxy of bean 'cart'");
  expect(await failure(() => cart.add('x'))).toMatchObject({
    code: 'inactive-scope',
    message: expect.stringContaining("bean 'cart'"),
  });
});

test('a scoped bean with an async callback is built once for concurrent requests', async () => {
  const context = await load(
    `${JOBS}<bean id="cart" class="./parts.ts#Cart" scope="job" init-method="open"/>`,
  );
  await context.getBean('jobs').run(async () => {
    const [first, second] = await Promise.all([context.getBeanAsync('cart'), context.getBeanAsync('cart')]);
    expect([second, context.getBean('cart')].every((cart) => cart === first)).toBe(true);
  });
  expect(events).toEqual(['open']);
});

test('an async method of a proxy awaits its bean', async () => {
  const context = await load(
    `${JOBS}<bean id="cart" class="./parts.ts#Cart" scope="job" init-method="open"><aop:scoped-proxy/></bean>`,
  );
  expect(await context.getBean('jobs').run(() => context.getBean('cart').total())).toBe(0);
});

test('a scope ends when its work fails, and cannot be used afterwards', async () => {
  const context = await load(SHOP);
  const { cart } = context.getBean('shop');
  let straggler;
  const work = context.getBean('jobs').run(async () => {
    cart.add('x');
    straggler = failure(pause(20).then(() => cart.add('late')));
    throw new Error('failed');
  });
  await expect(work).rejects.toThrow('failed');
  expect(events).toEqual(['end 1']);
  expect((await straggler).code).toBe('inactive-scope');
});

test('an inner bean can have a scope and a proxy of its own', async () => {
  const context = await load(`${JOBS}<bean id="shop" class="./parts.ts#Shop">
    <constructor-arg><bean class="./parts.ts#Cart" scope="job"><aop:scoped-proxy/></bean></constructor-arg></bean>`);
  expect([1, 2].map(() => context.getBean('jobs').run(() => context.getBean('shop').cart.add('x')))).toEqual([
    1, 1,
  ]);
});

test.each([
  '<bean id="hen" class="./parts.ts#Hen" c:egg-ref="egg"/><bean id="egg" class="./parts.ts#Egg"><constructor-arg ref="hen" lazy="true"/></bean>',
  'beans:\n  egg: { class: ./parts.ts#Egg, constructor-args: [{ ref: hen, lazy: true }] }\n  hen: { class: ./parts.ts#Hen, constructor-args: [{ ref: egg }] }',
])('a lazy reference breaks a constructor cycle %#', async (body) => {
  expect((await load(body)).getBean('hen').egg.hatch()).toBe('cluck');
});

test('a mixed cycle is refused when the constructor side comes first', async () => {
  const body =
    '<bean id="shop" class="./parts.ts#Shop" c:cart-ref="cart"/><bean id="cart" class="./parts.ts#Cart" p:owner="#{shop.toString()}"/>';
  expect(await codesOf(load(body))).toEqual(['dependency-cycle']);
});

test('lookup methods fill in an abstract class, pass arguments and may be async', async () => {
  const context = await load(`
    <bean id="till" class="./parts.ts#Till"><lookup-method name="next"/><lookup-method name="later" bean="cart"/></bean>
    <bean id="note" class="./parts.ts#Note" scope="prototype"/>
    <bean id="cart" class="./parts.ts#Cart" scope="prototype" init-method="open"/>`);
  const till = context.getBean('till');
  expect([till.next().text, till.next('paid').text, context.getBean('note', ['asked']).text]).toEqual([
    'blank',
    'paid',
    'asked',
  ]);
  expect((await till.later()).size).toBe(0);
});

test('a scoped bean that is used often is still one for each piece of work, and for what it refers to', async () => {
  const context = await load(`${JOBS}
    <bean id="cart" class="./parts.ts#Cart" scope="job" p:owner="ada"><aop:scoped-proxy/></bean>
    <bean id="shared" class="./parts.ts#Cart" scope="job"/>
    <bean id="shop" class="./parts.ts#Shop" scope="prototype" c:cart-ref="shared"/>
    <bean id="ending" class="./parts.ts#Cart" scope="job" destroy-method="end"><aop:scoped-proxy/></bean>`);
  const [cart, ending] = ['cart', 'ending'].map((name) => context.getBean(name));
  for (let round = 0; round < 200; round++) {
    await context.getBean('jobs').run(async () => {
      expect([cart.add('a'), cart.add('b'), cart.owner, ending.add('a')]).toEqual([1, 2, 'ada', 1]);
      expect(context.getBean('shop').cart).toBe(context.getBean('shared'));
    });
  }
  expect(events).toHaveLength(200);
  expect(await failure(() => cart.add('c'))).toMatchObject({ code: 'inactive-scope' });
});
