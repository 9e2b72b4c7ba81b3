import { mockMvc } from 'beanwire/testing';
import { installed, load, typeErrors } from './examples.js';
import { controller, visit } from './fragments.js';
import { beans, describePage } from './support.js';

const HANDLERS = `
  @GetMapping('/owners/{id}') show(id: number) { return 'notice'; }
  @PostMapping('/owners') save(owner: { city: string; plan: string }, errors: import('beanwire').BindingResult) {
    errors.rejectValue('city', 'unknown');
    errors.reject('closed');
    return 'owners/form';
  }
  @GetMapping('/views/{view}') any(view: string) { return new ModelAndView(view, { name: 'Ada' }); }`;
const FILES = {
  'messages.properties':
    'owners.title=Owners\nowner.city=City\nunknown=No such city\nclosed=We are closed\ngreeting=Hello, {0}',
  'messages.xml': beans(
    '<bean id="messageSource" class="org.springframework.context.support.ResourceBundleMessageSource" p:basename="messages"/>',
  ),
  'site.xml': beans(`<import resource="messages.xml"/><bean class="./pages.ts#Example"/>
    <mvc:annotation-driven/><mvc:view-resolvers><mvc:eta/></mvc:view-resolvers>`),
  'markdown.ts': `export class MarkdownViewResolver {
    resolveViewName(name: string) { return name === 'readme' ? { render: () => '<h1>Read me</h1>' } : undefined; }
  }`,
  'themes/light.properties': 'styleSheet=/static/light.css',
  'views/notice.eta': '<%= it.notice %>',
  'views/locale.eta': '[<%= locale %>]',
  'views/card.eta': '<b><%= it.name %></b>',
  'views/card.csv.eta': 'name,<%= it.name %>',
};
const IMPORTS = { xml: (name) => `<import resource="${name}"/>`, yaml: (name) => `imports: ${name}` };

describePage('docs/web-views.md', (page) => {
  const folder = installed({
    ...FILES,
    ...page.files('owners.ts', 'greeting.ts', 'themes/dark.properties'),
    ...page.files(
      'views/layout.eta',
      'views/owners/list.eta',
      'views/parts/input.eta',
      'views/owners/form.eta',
    ),
    'views/themed.eta': page.block("theme('styleSheet')"),
    'pages.ts': `${controller(HANDLERS + page.block('addFlashAttribute'), '@Controller')}
      interface PetForm { name: string }`,
  });
  const site = async (text, format = 'xml') =>
    mockMvc(await load(folder, text + IMPORTS[format]('site.xml')));

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  test.each(['xml', 'yaml'])('the list is rendered in its layout, with %s', async (format) => {
    const context = await load(folder, page.block('./owners.ts', format) + IMPORTS[format]('messages.xml'));
    await mockMvc(context)
      .get('/owners')
      .header('accept-language', 'en')
      .expectText(/^<!doctype html>\n<html lang="en">/)
      .expectText('<title>Owners</title>')
      .expectText('href="/static/site.css"')
      .expectText('<a href="/owners/7">Ada</a>');
  });

  test('the form shows its values, errors and token', async () => {
    await (
      await site('<mvc:csrf/>')
    )
      .post('/owners')
      .form({ city: '"Oz"', plan: 'full' })
      .csrf()
      .expectText('name="_csrf"')
      .expectText('<p class="error">We are closed</p>')
      .expectText('<label for="city">City</label>')
      .expectText('name="city" value="&quot;Oz&quot;" aria-invalid="true"')
      .expectText('<p class="error">No such city</p>')
      .expectText(/<option >basic<[^]*<option selected>full</);
  });

  test('the redirect has a query, and a notice that shows once', async () => {
    const mvc = await site('');
    await mvc
      .post('/owners/7/pets')
      .form({ name: 'Leo' })
      .expectStatus(302)
      .expectRedirect('/owners/7?tab=pets');
    await mvc.get('/owners/7?tab=pets').expectText('Leo was added.');
    await mvc.get('/owners/7?tab=pets').expectText(/^$/);
  });

  test('beans, templates, JSON and a resolver of your own give views', async () => {
    const mvc = await visit(
      folder,
      `${page.block('<mvc:bean-name/>')}${IMPORTS.xml('messages.xml')}
      <bean class="./pages.ts#Example"/><bean id="greeting" class="./greeting.ts"/>`,
    );
    await mvc
      .get('/views/card')
      .accept('text/html')
      .expectText('<b>Ada</b>')
      .expectHeader('vary', /accept(?!-)/i);
    await mvc.get('/views/card').accept('text/csv').expectText('name,Ada');
    await mvc.get('/views/card').accept('application/json').expectJson({ name: 'Ada' });
    await mvc.get('/views/card').accept('image/png').expectStatus(406);
    await mvc.get('/views/readme').accept('text/html').expectText('Read me');
    await mvc.get('/views/greeting').accept('text/plain').expectText('Hello, Ada');
  });

  test.each(['xml', 'yaml'])('a parameter switches the locale, in %s', async (format) => {
    const mvc = await site(page.block('CookieLocaleResolver', format), format);
    await mvc
      .get('/views/locale?lang=de')
      .expectText('[de]')
      .expectHeader('set-cookie', /Max-Age=31536000/);
    await mvc.get('/views/locale').expectText('[de]');
    await mvc.get('/views/locale?lang=');
    await mvc.get('/views/locale').expectText('[en]');
  });

  test('a parameter switches the theme', async () => {
    const mvc = await site(page.block('CookieThemeResolver'));
    await mvc.get('/views/themed').expectText('href="/static/light.css"');
    await mvc.get('/views/themed?theme=dark');
    await mvc.get('/views/themed').expectText('href="/static/dark.css"');
  });
});
