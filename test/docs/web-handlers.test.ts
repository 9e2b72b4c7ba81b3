import { installed, typeErrors } from './examples.js';
import { controller, visit } from './fragments.js';
import { describePage } from './support.js';

const FILES = {
  'pets.js': `export const petSchema = { type: 'object', required: ['name'] };
    export class Pets { update(id, pet, version) { return { id, pet, version }; } }`,
  'shop.ts': `import { Page, type Pageable } from 'beanwire/jpa';
    import { SoldOutError } from './advice.js';
    ${controller(`
      @GetMapping('/pets/{id}') show(id: number) { return { id }; }
      @GetMapping('/rows') rows() { return [[1, 2], [3, 4]]; }
      @PostMapping('/rows') @RequestBody() count(rows: number[][]) { return { rows }; }
      @PostMapping('/orders') order() { throw new SoldOutError('No tea.'); }
      @GetMapping('/pages') page(pageable: Pageable) { return new Page([], pageable, 0); }`)}`,
};
const SHOP = '<bean class="./shop.ts"/>';

describePage('docs/web-handlers.md', (page) => {
  const folder = installed({ ...FILES, ...page.files('search.ts', 'csv.ts', 'advice.ts') });

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  test('a document says where arguments come from', async () => {
    const mvc = await visit(folder, `${page.block('<mvc:argument')}<bean id="pets" class="./pets.js#Pets"/>`);
    const pet = { name: 'Leo' };
    await mvc.put('/pets/7').json(pet).header('If-Match', '"2"').expectJson({ id: 7, pet, version: '"2"' });
    await mvc.put('/pets/7').json(pet).expectStatus(200);
    await mvc.put('/pets/7').json({}).expectStatus(400);
    await mvc.put('/pets/7.5').json(pet).expectStatus(400);
  });

  test('and so do decorators', async () => {
    const mvc = await visit(folder, '<bean class="./search.ts"/>');
    expect((await mvc.get('/search?q=tea')).json).toEqual({ text: 'tea', units: 'metric' });
    const { json } = await mvc.get('/search?q=tea').header('X-Trace-Id', 'a1').cookie('units', 'imperial');
    expect(json).toEqual({ text: 'tea', traceId: 'a1', units: 'imperial' });
  });

  test('the number of a page counts from 0, even if requests count from 1', async () => {
    const mvc = await visit(folder, `${SHOP}<mvc:paging one-indexed="true"/>`);
    await mvc.get('/pages?page=1').expectJson({ number: 0, size: 20 });
  });

  test('the converter reads and writes CSV, for those who ask', async () => {
    const mvc = await visit(folder, page.block('<mvc:message-converters>') + SHOP);
    await mvc.get('/rows').accept('*/*').expectText('[[1,2],[3,4]]');
    await mvc.get('/rows').accept('text/csv').expectText('1,2\n3,4');
    await mvc.get('/rows?format=csv').accept('application/json').expectText('1,2\n3,4');
    await mvc.get('/rows').accept('image/png').expectStatus(406);
    await mvc.post('/rows').body('1,2\n3,4', 'text/csv').expectText('{"rows":[[1,2],[3,4]]}');
  });

  test('a failed request gets the details that are shown', async () => {
    const mvc = await visit(folder, SHOP);
    expect((await mvc.get('/pets/x')).json).toEqual(JSON.parse(page.block('about:blank')));
  });

  test('advice answers for an error', async () => {
    const mvc = await visit(folder, `${SHOP}<bean class="./advice.ts#ShopAdvice"/>`);
    await mvc.post('/orders').expectStatus(409).expectJson({ reason: 'No tea.', path: '/orders' });
  });
});
