import fc from 'fast-check';
import { mvc, serve } from './support.js';

const OWNERS = `
import type { BindingResult } from 'beanwire';
import { Controller, GetMapping, PostMapping, type RedirectAttributes } from 'beanwire/web';
interface Owner { age?: number; born?: Date; tags?: string[]; address?: { city?: string } }
@Controller()
export class Owners {
  @GetMapping('/page')
  page(): string { return 'page'; }
  @GetMapping('/owners/{id:[0-9]{1,4}}/files/{*path}')
  file(id: number, path: string): string { return 'page'; }
  @GetMapping('/form')
  form(owner: Owner, errors: BindingResult): string {
    if (owner.address?.city === '<x>') errors.rejectValue('address.city', 'unknown', ['<x>']);
    if (errors.hasErrors()) errors.reject('unlisted');
    return 'page';
  }
  @PostMapping('/save/{id}')
  save(id: string, attributes: RedirectAttributes): string {
    attributes.addAttribute('tab', ['a&b', 'c']).addFlashAttribute('notice', 'Saved');
    return 'redirect:/page?id={id}#top';
  }
  @GetMapping('/go')
  go(target: string, values: string, attributes: RedirectAttributes): string {
    attributes.addAllAttributes(JSON.parse(values));
    return 'redirect:' + target;
  }
}`;

async function site(template, beans = '') {
  const app = await serve({
    'beans.xml': mvc(`<mvc:server port="0" quiet="true"/><mvc:annotation-driven/>${beans}
      <bean id="owners" class="./owners.ts#Owners"/>
      <bean id="messageSource" class="org.springframework.context.support.ResourceBundleMessageSource">
        <property name="basename" value="messages"/>
      </bean>
      <mvc:view-resolvers><mvc:eta/></mvc:view-resolvers>`),
    'owners.ts': OWNERS,
    'messages.properties': 'seats={0} has {1} seats',
    'messages_de.properties': 'seats={0} hat {1} Plätze\ntypeMismatch.age=Keine Zahl\nunknown=Wo ist {0}?',
    'static/site.css': 'p {}',
    'views/page.eta': template,
  });
  const text = async (path = '/page', headers = { 'accept-language': 'de' }) => {
    const response = await app.fetch(path, { headers });
    return response.ok ? response.text() : app.errors.at(-1).message;
  };
  return { ...app, text };
}

/** Each expression with what it prints. */
async function expectPrinted(pairs, { path, beans } = {}) {
  const { text } = await site(pairs.map(([code]) => `<%~ ${code} %>¶`).join(''), beans);
  expect((await text(path)).split('¶').slice(0, -1)).toEqual(pairs.map(([, expected]) => expected));
}

describe('helpers', () => {
  test('give messages, dates and numbers in the locale', () =>
    expectPrinted([
      [`message('seats', 'Ada', 2500)`, 'Ada hat 2.500 Plätze'],
      [`message({ codes: ['nope'], defaultMessage: 'Else' })`, 'Else'],
      [`formatDate('2030-01-31')`, '31.01.2030'],
      [`formatDate(new Date('2030-01-31'), 'long')`, '31. Januar 2030'],
      [`formatDate('2030-01-31T09:30Z', { timeStyle: 'short', timeZone: 'Asia/Tokyo' })`, '18:30'],
      [`formatDate(null) + formatNumber(undefined)`, ''],
      [`formatNumber(1234.5)`, '1.234,5'],
      [`formatNumber('1234.5', '#,##0.00')`, '1.234,50'],
      [`formatNumber('9007199254740993')`, '9.007.199.254.740.993'],
      [`formatNumber(7, { style: 'currency', currency: 'EUR' })`, '7,00\u00a0€'],
    ]));

  test('give URLs', () =>
    expectPrinted([
      [`url('/owners/{id}', { id: 'a/b c', tab: 'x&y' })`, '/owners/a%2Fb%20c?tab=x%26y'],
      [`url('/a?b=1#c', { d: [1, 2], e: null, f: new Date('2030-01-31') })`, '/a?b=1&d=1&d=2&f=2030-01-31#c'],
      [`url('', { lang: 'de' })`, '?lang=de'],
      [`url('/{a}', { a: '{b}', b: '$&{a}' })`, '/%7Bb%7D?b=%24%26%7Ba%7D'],
      [`url('https://example.com/{a}', { a: 0 })`, 'https://example.com/0'],
      [`urlTo('owners.file', { id: 7, path: 'a b/c', raw: true })`, '/owners/7/files/a%20b/c?raw=true'],
    ]));

  test('link to the version of a file', async () => {
    const app = await site(
      `<%= url('/static/site.css') %>`,
      '<mvc:resources mapping="/static/**" location="static" versioned="true"/>',
    );
    const path = await app.text();
    expect(path).not.toBe('/static/site.css');
    expect(await app.text(path)).toBe('p {}');
  });

  test.each([
    [`url('/{id}')`, 'no value for {id}'],
    [`url('/a', { owner: {} })`, "'owner' has no text"],
    [`field('city')`, "as in 'owner.city'"],
    [`formatDate('soon')`, 'not a date'],
    [`formatNumber('many')`, 'not a number'],
    [`theme('logo')`, "Add a bean 'themeSource'"],
  ])('explain what is wrong with %s', async (code, expected) => {
    expect(await (await site(`<%= ${code} %>`)).text()).toContain(expected);
  });

  test('give JSON that cannot end a script', async () => {
    const { text } = await site(
      `<%~ json([request.getParameter('text'), undefined]) %>|<%~ json(it.none) %>`,
    );
    const value = `</script><!--'\u2028`;
    const [printed, none] = (await text(`/page?text=${encodeURIComponent(value)}`)).split('|');
    expect(printed).not.toMatch(/[<>'\u2028]/);
    expect([JSON.parse(printed), none]).toEqual([[value, null], 'null']);
  });

  test('show a form again as it was sent, with its errors', () =>
    expectPrinted(
      [
        [
          `JSON.stringify(field('owner.address.city'))`,
          '{"name":"address.city","id":"address-city","value":"<x>","errors":["Wo ist <x>?"],"invalid":true}',
        ],
        [`field('owner.age').value + ' ' + field('owner.age').errors`, 'old Keine Zahl'],
        [`field('owner.born').value + ' ' + field('owner.born').invalid`, '2030-01-31 false'],
        [`['a', 'b', 1].map(field('owner.tags').has)`, 'true,false,true'],
        [`field('owner.tags[1]').id + ' ' + field('owner.tags[1]').value`, 'tags-1 1'],
        [`errors('owner')`, 'unlisted'],
        [`errors('owner.age')`, 'Keine Zahl'],
        [`errors('owner.*')`, 'Keine Zahl,Wo ist <x>?,unlisted'],
      ],
      { path: '/form?age=old&born=2030-01-31&tags=a&tags=1&address.city=<x>' },
    ));

  test('show text that looks like a message pattern as text', async () => {
    const { text } = await site(`<%= field('owner.born').value %>|<%= errors('owner.born').length %>`);
    expect(await text(`/form?born=${encodeURIComponent("{0,x'<")}`)).toBe('{0,x&#39;&lt;|1');
  });

  test('show an empty form without a model', () =>
    expectPrinted([
      [`field('owner.address.city').value + errors('owner.*').length`, '0'],
      [`csrfField() + csrfToken()`, ''],
    ]));

  test('give the CSRF field, and no session to a page without one', async () => {
    const app = await site(
      `<% if (request.getParameter('form')) { %><%~ csrfField() %><% } %>`,
      '<mvc:csrf/>',
    );
    expect((await app.fetch('/page')).headers.getSetCookie()).toEqual([]);
    const page = await app.fetch('/page?form=yes');
    const [, name, token] = /^<input type="hidden" name="(.+)" value="(.+)">$/.exec(await page.text());
    const post = (body) =>
      app.fetch('/save/7', { method: 'POST', headers: { cookie: cookieOf(page) }, body });
    expect((await post(new URLSearchParams())).status).toBe(403);
    expect((await post(new URLSearchParams({ [name]: token }))).status).toBe(302);
  });
});

describe('a redirect', () => {
  const go = (app, target, values) =>
    app.fetch(`/go?${new URLSearchParams({ target, values: JSON.stringify(values) })}`);

  test('takes path variables, a query and flash attributes along', async () => {
    const app = await site('[<%= it.notice %>]');
    const response = await app.fetch('/save/a%20b', { method: 'POST' });
    const location = response.headers.get('location');
    expect([response.status, location]).toEqual([302, '/page?id=a%20b&tab=a%26b&tab=c#top']);
    const follow = () => app.text(location, { cookie: cookieOf(response) });
    expect([await follow(), await follow()]).toEqual(['[Saved]', '[]']);
  });

  test('needs a value for each variable', async () => {
    const app = await site('');
    expect((await go(app, '/{constructor}', {})).status).toBe(500);
    expect(app.errors[0].message).toContain('no value for {constructor}');
    expect((await go(app, '/owners/{id}/edit', { id: '..' })).status).toBe(400);
  });

  test('to a local target stays local whatever its values are', async () => {
    const app = await site('');
    const piece = fc.constantFrom('/', '\\', '.', ':', '@', '\t', '\r\n', '%2F', 'https:', 'example.com');
    const value = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(''));
    const target = fc.constantFrom(
      '/{a}/{b}',
      '{a}{b}',
      '{a}/{b}',
      '/{*a}/{b}',
      '{*a}/{b}',
      '{*a}//{b}',
      '/{a}{b}',
    );
    const staysLocal = fc.asyncProperty(target, value, value, async (template, a, b) => {
      const response = await go(app, template, { a, b });
      expect([302, 400]).toContain(response.status);
      expect(new URL(response.headers.get('location') ?? '', app.url).origin).toBe(new URL(app.url).origin);
    });
    await fc.assert(staysLocal, { seed: 9, numRuns: 200 });
  });
});

function cookieOf(response) {
  return response.headers.getSetCookie()[0].split(';')[0];
}
