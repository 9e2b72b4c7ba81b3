import { SERVER, beans, manage, variants } from './support.js';

const APP = `const pause = () => new Promise((resolve) => setTimeout(resolve, 30));
  export class Slow { init() { return pause(); } }
  export class Part { constructor(slow) {} }
  export class Shop { constructor(part) {} start() { return pause(); } stop() {} isRunning() { return false; } isAutoStartup() { return true; } }`;

test.each(
  variants(
    beans(
      '<bean id="shop" name="store" class="./app.js#Shop" c:part-ref="part"/>',
      '<bean id="part" class="./app.js#Part" scope="prototype" c:slow-ref="slow"/>',
      '<bean id="slow" class="./app.js#Slow" init-method="init"/><bean id="late" class="./app.js#Slow" lazy-init="true"/>',
      SERVER,
    ),
    `aliases: { store: shop }
beans:
  shop: { class: ./app.js#Shop, constructor-args: [{ ref: part }] }
  part: { class: ./app.js#Part, scope: prototype, constructor-args: [{ ref: slow }] }
  slow: { class: ./app.js#Slow, init-method: init }
  late: { class: ./app.js#Slow, lazy-init: true }
management: { server: { port: 0, quiet: true } }`,
  ),
)('shows the beans and their timings in %s', async (_, document, options) => {
  const { get, context } = await manage({ ...document, 'app.js': APP }, options);
  expect((await get('/beans')).body.beans.slice(1)).toEqual([
    {
      name: 'shop',
      aliases: ['store'],
      type: 'Shop',
      scope: 'singleton',
      built: true,
      dependencies: ['part'],
    },
    { name: 'part', aliases: [], type: 'Part', scope: 'prototype', dependencies: ['slow'] },
    { name: 'slow', aliases: [], type: 'Slow', scope: 'singleton', built: true, dependencies: [] },
    { name: 'late', aliases: [], type: 'Slow', scope: 'singleton', built: false, dependencies: [] },
  ]);

  context.getBean('late');
  const startup = (await get('/startup')).body;
  const { shop, slow, ...others } = Object.fromEntries(startup.beans.map((bean) => [bean.name, bean]));
  expect(Object.keys(others)).toEqual(['managementServer']);
  expect(
    Math.min(slow.own, shop.start, startup.phases.singletons, startup.phases.lifecycles),
  ).toBeGreaterThan(20);
  expect(shop.own + slow.total).toBeCloseTo(shop.total, 1);
  expect(Object.keys(startup.phases)).toEqual([
    'reading',
    'planning',
    'post-processors',
    'singletons',
    'lifecycles',
    'listeners',
  ]);
  expect(startup.complete).toBe(true);
});
