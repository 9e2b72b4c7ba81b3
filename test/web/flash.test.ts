import { jest } from '@jest/globals';
import { browser, onStores } from './session-support.js';
import { mvc, serve } from './support.js';

const PAGES = `
import type { BindingResult } from 'beanwire';
import { Controller, GetMapping, Model, ModelAndView, PostMapping, RedirectAttributes, ResponseBody } from 'beanwire/web';

export class PetForm {
  name = '';
  age = 0;
}

@Controller()
export class Pages {
  @GetMapping('/from/here') go(redirect: RedirectAttributes, to: string, notice?: string) {
    if (notice) redirect.addFlashAttribute('notice', notice);
    return 'redirect:' + to;
  }
  @PostMapping('/pets') add(pet: PetForm, errors: BindingResult<PetForm>, redirect: RedirectAttributes) {
    redirect.addFlashAttribute('pet', pet).addFlashAttribute('bindingResult.pet', errors);
    return 'redirect:/form';
  }
  @GetMapping('/form') @ResponseBody() form(model: Model) {
    const errors = model.getAttribute<BindingResult>('bindingResult.pet')!;
    return { name: errors.getFieldValue('name'), age: errors.getFieldValue('age'), count: errors.getErrorCount() };
  }
  @GetMapping('/view') view() { return new ModelAndView({ render: (model) => String(model.notice) }); }
  @GetMapping('/**') @ResponseBody() page(model: Model) { return model.getAttribute('notice') ?? 'nothing'; }
}`;

async function start(attributes) {
  const app = await serve({
    'beans.xml': mvc(`<mvc:server port="0" quiet="true"/><mvc:annotation-driven/><mvc:sessions ${attributes}/>
      <bean class="./pages.ts#Pages"/>`),
    'pages.ts': PAGES,
  });
  const client = browser(app);
  return {
    client,
    flash: (to, notice = '') => client.send(`/from/here?${new URLSearchParams({ to, notice })}`),
  };
}

afterEach(() => jest.restoreAllMocks());

onStores((store) => {
  test('they wait for the path and query of the redirect, and are used once', async () => {
    const { client, flash } = await start(store());
    await flash('/list?page=2', 'saved');
    for (const path of ['/other?page=2', '/list', '/list?page=3'])
      expect(await client.get(path)).toBe('nothing');
    expect(await client.get('/list?sort=name&page=2')).toBe('saved');
    expect(await client.get('/list?page=2')).toBe('nothing');
  });

  test('a form goes along with its errors', async () => {
    const { client } = await start(store());
    await client.send('/pets', { method: 'POST', body: new URLSearchParams({ name: 'Rex', age: 'old' }) });
    expect(await client.get('/form')).toEqual({ name: 'Rex', age: 'old', count: 1 });
  });
});

test('a relative or encoded target is matched as the browser will ask for it', async () => {
  const { client, flash } = await start('');
  for (const [to, path] of [
    ['there', '/from/there'],
    ['../up#top', '/up'],
    ['/café?q=a b', '/caf%c3%a9?q=a+b'],
  ]) {
    await flash(to, to);
    expect(await client.get(path)).toBe(to);
  }
});

test('the more exact target wins', async () => {
  const { client, flash } = await start('');
  await flash('/list', 'any page');
  await flash('/list?page=2', 'page 2');
  expect([await client.get('/list?page=2'), await client.get('/list?page=2')]).toEqual([
    'page 2',
    'any page',
  ]);
});

test('a view gets them, those of one redirect at a time', async () => {
  const { client, flash } = await start('');
  await flash('/view', 'first');
  await flash('/view', 'second');
  expect([await client.get('/view'), await client.get('/view')]).toEqual(['first', 'second']);
});

test('they expire', async () => {
  const { client, flash } = await start('');
  await flash('/list', 'saved');
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 181_000);
  expect(await client.get('/list')).toBe('nothing');
});

test('only twenty redirects wait, and one without them makes no session', async () => {
  const { client, flash } = await start('');
  expect((await flash('/list')).setCookie).toBeUndefined();
  for (let page = 0; page <= 20; page++) await flash(`/list/${page}`, 'saved');
  expect([await client.get('/list/0'), await client.get('/list/1')]).toEqual(['nothing', 'saved']);
});
