import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mvc, serve } from './support.js';

const PAGES = `
import { Controller, GetMapping, ModelAndView, type Model } from 'beanwire/web';
interface Pet { name?: string }
@Controller()
export class Pages {
  @GetMapping('/show')
  show(view: string, model: string = '{}'): ModelAndView { return new ModelAndView(view, JSON.parse(model)); }
  @GetMapping('/pet')
  pet(pet: Pet, model: Model): string { model.addAttribute('id', 7n); return 'pet'; }
}`;

const OWN_VIEWS = `
import { viewHelpers } from 'beanwire/web';
export class Report {
  getContentType() { return 'application/pdf'; }
  render() { return Buffer.from('%PDF'); }
}
export class Fallback {
  resolveViewName(name) {
    if (name.startsWith('own')) return { render: (model, request) => viewHelpers(model, request).url('/{name}', { name }) };
  }
}`;

async function site(files, { resolvers = '<mvc:eta/>', beans = '', ...options } = {}) {
  const document = mvc(`<mvc:server port="0" quiet="true"/><mvc:annotation-driven/>
    <bean id="pages" class="./pages.ts#Pages"/>${beans}<mvc:view-resolvers>${resolvers}</mvc:view-resolvers>`);
  const app = await serve(
    { 'beans.xml': document, 'pages.ts': PAGES, 'own.js': OWN_VIEWS, ...files },
    options,
  );
  const show = (view, model = {}, headers = {}) =>
    app.fetch(`/show?${new URLSearchParams({ view, model: JSON.stringify(model) })}`, { headers });
  const text = async (...request) => (await show(...request)).text();
  const failure = async (...request) => {
    expect((await show(...request)).status).toBe(500);
    return app.errors.at(-1).message;
  };
  return { ...app, show, text, failure };
}

describe('templates', () => {
  test.each([false, true])('escape, and have layouts and partials (compiled: %s)', async (compiled) => {
    const { show } = await site(
      {
        'views/layout.eta': `<title><%= it.title %></title><a href="<%= url('/') %>"><%~ it.body %></a>`,
        'views/pets/list.eta': `<% layout('/layout', { title: 'A & B' }) %>
<% for (const pet of it.pets) { %><%~ include('./row', { pet }) %><% } %>`,
        'views/pets/row.eta': `[<%= it.pet %> <%~ include('../owner.eta') %>]`,
        'views/owner.eta': `<%= it.owner %> <%= locale %>`,
      },
      { compiled },
    );
    const response = await show(
      'pets/list',
      { pets: [`<b a="'">`], owner: 'Zoë' },
      { 'accept-language': 'fr' },
    );
    expect(response.headers.get('content-type')).toBe('text/html; charset=utf-8');
    expect(await response.text()).toBe(
      '<title>A &amp; B</title><a href="/">[&lt;b a=&quot;&#39;&quot;&gt; Zoë fr]</a>',
    );
  });

  test('print nothing for what is null or missing', async () => {
    const { text } = await site({
      'views/a.eta': '<%= it.none %>|<%~ it.none %>|<%= it.nil %>|<%= it.zero %>|<%= it.no %>',
    });
    expect(await text('a', { nil: null, zero: 0, no: false })).toBe('|||0|false');
  });

  test('take any JavaScript, and may reuse the names of helpers', async () => {
    const { text } = await site({
      'views/a.eta': `<% const url = 'mine'; %><% [1, 2].forEach((field) => { %><%= field %><% }) %>
<% switch (url) { %>
<% case 'mine': %>!<% } %>
<% if (!url) { %>no<% } %>
<% else { %><%= url %><% } // done %>`,
    });
    expect(await text('a')).toBe('12!mine');
  });

  test('read alike with a BOM, CRLF or in UTF-16', async () => {
    const template = '<% if (true) { %>\nZoë\n<% } %>\nend';
    const { text } = await site({
      'views/bom.eta': `\ufeff${template.replaceAll('\n', '\r\n')}`,
      'views/wide.eta': Buffer.from(`\ufeff${template}`, 'utf16le'),
    });
    expect([await text('bom'), await text('wide')]).toEqual(['Zoë\nend', 'Zoë\nend']);
  });

  test('have variants for locales, and so do partials', async () => {
    const { text } = await site({
      'views/about.eta': `about <%~ include('sign') %>`,
      'views/about_de.eta': `über <%~ include('sign') %>`,
      'views/sign.eta': 'bye',
      'views/sign_de_CH.eta': 'ade',
    });
    const inLanguage = (tag) => text('about', {}, { 'accept-language': tag });
    expect(await Promise.all(['fr', 'de-AT', 'de-CH'].map(inLanguage))).toEqual([
      'about bye',
      'über bye',
      'über ade',
    ]);
  });

  test.each([
    ['a throw', 'one\r\n<%= 1 %>\r\n<%= it.pet.name %>', /bad\.eta:3: Cannot read/],
    ['a line within a tag', 'one\n<%\n  const a = 1;\n  a();\n%>', /bad\.eta:4: a is not a function/],
    ['bad syntax', 'one\n\n<% if (true { %>\n<% } %>', /bad\.eta:3: Unexpected token/],
    ['a legacy encoding', Buffer.from('one\nZoë', 'latin1'), /bad\.eta:2: .*Save the template as UTF-8/],
    ['an open tag', 'one\n<%= it.a', /bad\.eta:2: unclosed tag/],
    ['an open brace', '<% if (true) { %>\none', /bad\.eta:1: Unexpected/],
    ['an unknown message', `\n<%= message('nope') %>`, /bad\.eta:2: .*no message 'nope'/],
    [
      'a missing partial',
      `\n<%~ include('nope') %>`,
      /bad\.eta:2: There is no template 'nope\.eta' within '.*views'/,
    ],
    [
      'a missing layout',
      `<% layout('nope') %>\n<%= 1 %>`,
      /bad\.eta: There is no template 'nope\.eta' within '.*views'/,
    ],
  ])('name the file and line of %s', async (_, template, expected) => {
    const { failure } = await site({ 'views/page.eta': `<%~ include('bad') %>`, 'views/bad.eta': template });
    const message = await failure('page');
    expect(message).toMatch(expected);
    expect(message).not.toContain('page.eta');
  });

  test('are never found outside their folder', async () => {
    const { failure, folder } = await site({
      'secret.eta': 'secret',
      'views/part.eta': '<%~ include(it.name) %>',
    });
    for (const name of ['../secret', '/../secret', '..\\secret', join(folder, 'secret'), 'x'.repeat(5000)]) {
      expect(await failure(name)).toMatch(/There is no view .* within '.*views'/);
      expect(await failure('part', { name })).toContain('There is no template');
    }
  });

  test('keep their helpers and options whatever keys the model has', async () => {
    const { text } = await site({
      'views/a.eta': `<%~ include('b') %>`,
      'views/b.eta': `<%= url('/b') + it.url %>`,
    });
    const model = {
      url: '<',
      helpers: {},
      options: {},
      name: '../x',
      autoEscape: false,
      settings: { views: '/' },
    };
    expect(await text('a', model)).toBe('/b&lt;');
  });

  test.each([
    [true, 'old', 500],
    [false, 'new', 200],
  ])('with cache=%s, an edit shows as %s', async (cache, expected, status) => {
    const { text, show, folder } = await site(
      { 'views/a.eta': 'old' },
      { resolvers: `<mvc:eta cache="${cache}"/>` },
    );
    expect(await text('a')).toBe('old');
    writeFileSync(join(folder, 'views/a.eta'), 'new');
    symlinkSync('a.eta', join(folder, 'views/b.eta'));
    expect([await text('a'), (await show('b')).status]).toEqual([expected, status]);
  });

  test('need their folder at the start', async () => {
    const resolvers = '<bean class="beanwire/web#EtaViewResolver"/>';
    await expect(site({}, { resolvers })).rejects.toThrow(/There is no folder of templates '.*app.views'/);
  });

  test('are set up in YAML too', async () => {
    const app = await serve({
      'beans.yaml': `mvc:
  server: { port: 0, quiet: true }
  view-resolvers:
    eta: { location: views }
  view-controller: { path: /about, view-name: about }`,
      'views/about.eta': '<%= request.path %>',
    });
    expect(await (await app.fetch('/about')).text()).toBe('/about');
  });

  test('serve as error pages', async () => {
    const app = await site({ 'views/error/4xx.eta': '<%= it.status %> <%= it.path %>' });
    const response = await app.fetch('/nowhere', { headers: { accept: 'text/html' } });
    expect([response.status, await response.text()]).toEqual([404, '404 /nowhere']);
  });
});

describe('resolvers', () => {
  test('are asked in order, after the beans', async () => {
    const { show, text, failure } = await site(
      { 'views/report.eta': 'template', 'views/own1.eta': 'template' },
      {
        resolvers: '<mvc:bean-name/><mvc:eta/><bean class="./own.js#Fallback"/>',
        beans: '<bean id="report" class="./own.js#Report"/>',
      },
    );
    const report = await show('report');
    expect([report.headers.get('content-type'), await report.text()]).toEqual(['application/pdf', '%PDF']);
    expect([await text('own1'), await text('own 2')]).toEqual(['template', '/own%202']);
    expect(await failure('pages')).toMatch(
      /among the beans and as 'pages\.eta' within .* and by the resolver Fallback/,
    );
  });

  const negotiating = (attributes = '') =>
    site(
      { 'views/pet.eta': '<p>', 'views/pet.csv.eta': 'a,b' },
      {
        resolvers: `<mvc:content-negotiation ${attributes}/><mvc:eta/><mvc:eta suffix=".csv.eta" content-type="text/csv"/>`,
        beans: '<mvc:content-negotiation parameter="format"/>',
      },
    );

  test('compete by what the client accepts', async () => {
    const app = await negotiating();
    const get = (accept, query = '') => app.fetch(`/pet?name=Rex${query}`, { headers: { accept } });
    expect(await (await get('*/*')).text()).toBe('<p>');
    expect(await (await get('text/html;q=0.5, text/csv')).text()).toBe('a,b');
    expect(await (await get('text/html', '&format=csv')).text()).toBe('a,b');
    const json = await get('application/json');
    expect(Object.keys(await json.json()).sort()).toEqual(['id', 'pet']);
    expect(json.headers.get('vary').split(', ')).toContain('Accept');
    expect((await get('image/png')).status).toBe(406);
  });

  test('offer no JSON when told not to', async () => {
    const { show } = await negotiating('json="false"');
    expect((await show('pet', {}, { accept: 'application/json' })).status).toBe(406);
  });

  test('do not show a browser the model of a view that is missing', async () => {
    const { failure, text } = await negotiating();
    expect(await failure('typo', { a: 1 }, { accept: 'text/html,*/*;q=0.8' })).toContain("no view 'typo'");
    expect(await text('typo', { a: 1 }, { accept: 'application/json' })).toBe('{"a":1}');
  });
});
