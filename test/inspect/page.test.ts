import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inBrowser, launchBrowser } from '../support/browser.js';
import { ioc, project, xml } from '../support/project.js';
import { HOSTILE, HOSTILE_NAMES, SHOP } from './shop.js';

inBrowser('the graph page', () => {
  let browser;
  let mishaps;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());
  afterEach(() => {
    if (mishaps.length > 0) throw new Error(mishaps.join('\n'));
  });

  async function open(files, ...documents) {
    mishaps = [];
    const folder = project(files);
    await ioc(folder, ['graph', ...documents, '--out', 'graph.html']);
    const url = pathToFileURL(join(folder, 'graph.html')).href;
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
    page.on('console', (message) => mishaps.push(message.text()));
    page.on('pageerror', (error) => mishaps.push(error.message));
    page.on('request', (request) => request.url() === url || mishaps.push(`Requested ${request.url()}`));
    await page.goto(url);
    return page;
  }
  const box = (page, name) => page.locator(`.bean[aria-label^="${name},"]`);
  const texts = async (page, selector) => [...(await page.locator(selector).allTextContents())];

  test('a click shows a bean, and the mouse pans and zooms', async () => {
    const page = await open(SHOP);
    expect((await texts(page, 'footer span')).join()).toBe(
      'singleton 8,prototype 2,reference,autowired,lazy or provider,depends-on',
    );
    const colour = (name) => box(page, name).getAttribute('color');
    expect(await colour('cart')).not.toBe(await colour('pool'));

    await box(page, 'pool').click();
    expect(await page.innerText('#panel')).toMatch(/pg:\/\/primary:5432[^]*\*{6}[^]*DEPENDANTS \(3\)\s+cart/);
    await page.locator('#panel .link', { hasText: 'orders' }).first().click();
    expect(await page.innerText('#panel')).toMatch(
      /orders[^]*the primary one of 2 beans[^]*DEPENDENCIES \(8\)/,
    );

    const before = await box(page, 'pool').boundingBox();
    await page.mouse.move(20, 80);
    await page.mouse.down();
    await page.mouse.move(70, 110);
    await page.mouse.up();
    expect((await box(page, 'pool').boundingBox()).x).toBeCloseTo(before.x + 50, 0);
    expect(await page.isVisible('#panel')).toBe(true);
    await page.dispatchEvent('#canvas', 'wheel', { deltaY: -100 });
    expect((await box(page, 'pool').boundingBox()).width).toBeGreaterThan(before.width * 1.1);
  });

  test('the keyboard searches, moves, opens and closes, and the colours follow the system', async () => {
    const page = await open(SHOP);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.keyboard.type('/prototype');
    expect(await texts(page, '.match .title')).toEqual(['cart', 'receipt']);
    await press('Escape');
    await page.keyboard.type('checkout');
    await press('Enter');
    expect(await texts(page, '#panel h2')).toEqual(['orders']);
    await press('ArrowRight', 'Enter');
    expect(await texts(page, '#panel h2')).toEqual(await texts(page, '.bean:focus .title'));
    expect(await texts(page, '#panel h2')).not.toEqual(['orders']);
    await press('Tab');
    expect(await page.locator('#panel :focus').count()).toBe(1);
    await press('Escape', 'Escape');
    expect(await page.isVisible('#panel')).toBe(false);

    const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
    const light = await background();
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await background()).not.toBe(light);
    await page.click('#theme');
    expect(await background()).toBe(light);
  });

  test('names and values stay text', async () => {
    const page = await open(HOSTILE, 'beans.json');
    expect((await texts(page, '.title')).slice(0, 4)).toEqual(HOSTILE_NAMES.slice(0, 4));
    await page.locator('.bean').first().click();
    expect(await texts(page, '#panel h2')).toEqual([HOSTILE_NAMES[0]]);
    expect(await texts(page, '#panel code')).toContain(JSON.stringify(HOSTILE_NAMES[0]));
    expect(await page.locator('img').count()).toBe(0);
  });

  test('200 beans fit the window without overlap, and the arrows to a much used one wait for a click', async () => {
    const beans = Array.from({ length: 199 }, (_, index) => {
      const next = index % 40 === 0 ? '' : `p:next-ref="service${index - 1 - (index % 3 === 2 ? 1 : 0)}"`;
      return `<bean id="service${index}" class="./thing.js" p:log-ref="logger" ${next}/>`;
    });
    const page = await open({
      ...HOSTILE,
      'beans.xml': xml(`<bean id="logger" class="./thing.js" p:self-ref="logger"/>${beans.join('\n')}`),
    });
    const areas = await page.evaluate(
      "[...document.querySelectorAll('.bean .box')].map((box) => box.getBoundingClientRect().toJSON())",
    );
    const overlap = (a, b) =>
      a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    expect(areas.length).toBe(200);
    expect(areas.some((a) => areas.some((b) => overlap(a, b)))).toBe(false);
    expect(
      areas.every(({ left, top, right, bottom }) => left > 0 && top > 0 && right < 1400 && bottom < 900),
    ).toBe(true);

    const drawn =
      "[...document.querySelectorAll('path.to-hub')].filter((path) => getComputedStyle(path).display !== 'none').length";
    expect(await page.evaluate(drawn)).toBe(0);
    await box(page, 'logger').click();
    expect(await page.evaluate(drawn)).toBe(199);
  });
});
