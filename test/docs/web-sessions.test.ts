import { mockMvc } from 'beanwire/testing';
import { REDIS_URL, describeWithRedis, redisPrefix } from '../support/redis.js';
import { SECRET } from '../web/session-support.js';
import { installed, load, typeErrors } from './examples.js';
import { controller, visit } from './fragments.js';
import { describePage } from './support.js';

const FILES = {
  'catalog.ts': `export class Catalog { has(item: string) { return item !== 'elk'; } }`,
  'shop.ts': `import type { Cart } from './cart.js';
    ${controller(`constructor(private readonly cart: Cart) {}
      @PostMapping('/cart/{item}') add(item: string) { this.cart.add(item); return this.cart.items; }`)}`,
};
/** What the page leaves out of the cart that says what its state is. */
const LINES = `  add(item: string) { this.#lines.push(new Line(item, 1)); }
    get items() { return this.#lines.map((line) => line.describe()); }
  }
  class Line {
    constructor(readonly item: string, readonly count: number) {}
    describe() { return this.count + ' ' + this.item; }
  }`;
const VISITS = '<bean class="./visits.ts"/>';
const SHOP = '<bean class="./catalog.ts"/><bean class="./shop.ts" c:cart-ref="cart"/>';

describePage('docs/web-sessions.md', (page) => {
  const folder = installed({
    ...FILES,
    ...page.files('visits.ts', 'cart.ts'),
    'lines.ts': page.block('getSessionState').replace(/\}\n$/, LINES),
    'tokens.ts': controller(`${page.block('csrfTokenOf')} @PostMapping('/webhooks/paid') paid() {}`),
  });
  const cart = page.block('scope="session"');
  const sessions = page.block('<mvc:sessions');

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  test('each visitor has a count and a cart', async () => {
    const context = await load(folder, `${VISITS}${SHOP}${cart}<mvc:annotation-driven/>`);
    for (const mvc of [mockMvc(context), mockMvc(context)]) {
      await mvc.post('/visits').expectJson({ visits: 1 });
      await mvc.post('/visits').expectJson({ visits: 2 });
      await mvc.post('/cart/tea');
      await mvc.post('/cart/elk').expectJson(['tea']);
    }
  });

  test('a form needs a token, but not on an excluded path', async () => {
    const mvc = await visit(folder, `${page.block('<mvc:csrf')}${VISITS}<bean class="./tokens.ts"/>`);
    const { parameterName, headerName, token } = (await mvc.get('/csrf')).json;
    expect([parameterName, headerName]).toEqual(['_csrf', 'X-CSRF-Token']);
    await mvc.post('/visits').form({}).expectStatus(403);
    await mvc
      .post('/visits')
      .form({ [parameterName]: token })
      .expectStatus(200);
    await mvc.post('/visits').header(headerName, token).expectStatus(200);
    await mvc.post('/webhooks/paid').form({}).expectStatus(200);
  });

  describeWithRedis('with Redis', () => {
    test.each([
      ['cart.ts', ['tea', 'jam']],
      ['lines.ts', ['1 tea', '1 jam']],
    ])('two applications share a session, and the cart of %s', async (file, items) => {
      const store = sessions.replace('/>', ` key-prefix="${redisPrefix()}"/>`);
      const properties = { 'redis.url': REDIS_URL, 'session.secret': SECRET };
      const start = () =>
        visit(folder, store + VISITS + SHOP + cart.replace('cart.ts', file), { properties });
      const [one, other] = [await start(), await start()];
      const { headers } = await one.post('/visits');
      const [cookie] = String(headers['set-cookie']).split(';');
      await one.post('/cart/tea');
      await other.post('/visits').header('cookie', cookie).expectJson({ visits: 2 });
      await other.post('/cart/jam').header('cookie', cookie).expectJson(items);
    });
  });
});
