import { mvc, serve } from './support.js';

const I18N = 'org.springframework.web.servlet.i18n';
const THEME = 'org.springframework.web.servlet.theme';

const bean = (id, type, properties = {}) =>
  `<bean ${id && `id="${id}"`} class="${type}">${Object.entries(properties)
    .map(([name, value]) => `<property name="${name}" value="${value}"/>`)
    .join('')}</bean>`;
const interceptor = (type, properties) =>
  `<mvc:interceptors>${bean('', type, properties)}</mvc:interceptors>`;

async function site(beans, files, options) {
  const document = mvc(`<mvc:server port="0" quiet="true"/>${beans}
    <mvc:view-resolvers><mvc:eta/></mvc:view-resolvers><mvc:view-controller path="/" view-name="page"/>`);
  const app = await serve({ 'beans.xml': document, 'views/page.eta': '<%= locale %>', ...files }, options);
  return { ...app, visit: browserOf(app) };
}

/** It keeps the last cookie. */
function browserOf(app) {
  let cookie = '';
  return async (query = '', headers = {}) => {
    const response = await app.fetch(`/${query}`, {
      headers: { cookie, 'accept-language': 'fr', ...headers },
    });
    const [setCookie] = response.headers.getSetCookie();
    cookie = setCookie?.split(';')[0] ?? cookie;
    return {
      status: response.status,
      text: await response.text(),
      setCookie,
      vary: response.headers.get('vary'),
    };
  };
}

async function localesFor(app, headers) {
  const pairs = headers.map(async (header) => [
    header,
    (await app.visit('', { 'accept-language': header })).text,
  ]);
  return Object.fromEntries(await Promise.all(pairs));
}

describe('Accept-Language', () => {
  test('decides when there is no resolver', async () => {
    expect(await (await site('')).visit()).toMatchObject({ text: 'fr', vary: 'Accept-Language' });
  });

  test('is read by quality, and what is not a locale is passed over', async () => {
    const app = await site(
      bean('localeResolver', `${I18N}.AcceptHeaderLocaleResolver`, { defaultLocale: 'it' }),
    );
    const expected = {
      'en;q=0.5, de-ch ; Q=0.9': 'de-CH',
      'de;q=0': 'it',
      'de;q=high, en;q=2, fr;q=0.1': 'fr',
      'de-u-nu-arab': 'de',
      '../../x, garbage, und, de-, nl': 'nl',
      '*': 'it',
      '': 'it',
      [';,'.repeat(2000)]: 'it',
    };
    expect(await localesFor(app, Object.keys(expected))).toEqual(expected);
  });

  test('is matched with the supported locales', async () => {
    const supportedLocales = 'en, de_DE, de, de-CH, pt-BR, zh-CN, zh-TW';
    const app = await site(
      bean('localeResolver', `${I18N}.AcceptHeaderLocaleResolver`, { supportedLocales }),
    );
    const expected = {
      'de-CH': 'de-CH',
      'de-AT': 'de',
      'fr, pt;q=0.5': 'pt-BR',
      'pt, pt-BR;q=0': 'en',
      'zh-HK': 'zh-TW',
      ja: 'en',
    };
    expect(await localesFor(app, Object.keys(expected))).toEqual(expected);
  });
});

describe.each(['Cookie', 'Session'])('a %sLocaleResolver', (kind) => {
  const start = (properties, options) =>
    site(
      bean('localeResolver', `${I18N}.${kind}LocaleResolver`, properties) +
        interceptor(`${I18N}.LocaleChangeInterceptor`, { paramName: 'lang' }),
      {},
      options,
    );

  test.each([false, true])('remembers a choice until it is cleared (compiled: %s)', async (compiled) => {
    const { visit } = await start({ supportedLocales: 'en, de, fr' }, { compiled });
    expect(await visit()).toMatchObject({
      text: 'fr',
      setCookie: undefined,
      vary: 'Cookie, Accept-Language',
    });
    const shown = [];
    for (const query of ['?lang=de_AT', '', '?lang=ja', '?lang=../%00', '', '?lang=', ''])
      shown.push((await visit(query)).text);
    expect(shown).toEqual(['de', 'de', 'de', 'de', 'de', 'fr', 'fr']);
  });

  test('prefers its default to the header, and to a bad cookie', async () => {
    const { visit } = await start({ defaultLocale: 'it' });
    expect((await visit('', { cookie: 'locale=%E0%A4../; SESSION=x' })).text).toBe('it');
  });
});

describe('locales', () => {
  test('have a cookie as the properties say', async () => {
    const properties = {
      cookieName: 'lang',
      cookieMaxAge: 60,
      cookieSameSite: 'Strict',
      cookieHttpOnly: false,
    };
    const { visit } = await site(
      bean('localeResolver', `${I18N}.CookieLocaleResolver`, properties) +
        interceptor(`${I18N}.LocaleChangeInterceptor`),
    );
    expect((await visit('?locale=de-CH')).setCookie).toBe('lang=de-CH; Max-Age=60; Path=/; SameSite=Strict');
  });

  test('refuse a cookie that cannot be set, at the start', async () => {
    const resolver = bean('localeResolver', `${I18N}.CookieLocaleResolver`, { cookieSameSite: 'loose' });
    await expect(site(resolver)).rejects.toThrow(/cookie cannot be set: .*sameSite/);
  });

  test('stay fixed, and the attempt to change them is reported', async () => {
    const { visit, errors } = await site(
      bean('localeResolver', `${I18N}.FixedLocaleResolver`, { defaultLocale: 'it' }) +
        interceptor(`${I18N}.LocaleChangeInterceptor`),
    );
    expect(await visit('?locale=de')).toMatchObject({ text: 'it', vary: null });
    expect(errors[0].message).toContain('CookieLocaleResolver');
  });

  test.each([
    [{ httpMethods: 'POST' }, '?locale=de', { text: 'fr' }],
    [{ ignoreInvalidLocale: false }, '?locale=12', { status: 400 }],
  ])('change as %o says', async (properties, query, expected) => {
    const { visit } = await site(
      bean('localeResolver', `${I18N}.CookieLocaleResolver`) +
        interceptor(`${I18N}.LocaleChangeInterceptor`, properties),
    );
    expect(await visit(query)).toMatchObject(expected);
  });

  test('are set up in YAML too', async () => {
    const app = await serve({
      'beans.yaml': `beans:
  localeResolver:
    class: beanwire/web#CookieLocaleResolver
    properties: { supportedLocales: [en, de], cookieMaxAge: 31536000 }
mvc:
  server: { port: 0, quiet: true }
  view-resolvers: { eta: {} }
  view-controller: { path: /, view-name: page }
  interceptors:
    values:
      - bean: { class: beanwire/web#LocaleChangeInterceptor, properties: { paramName: lang } }`,
      'views/page.eta': '<%= locale %>',
    });
    expect((await browserOf(app)('?lang=de')).text).toBe('de');
  });
});

describe('themes', () => {
  const SOURCE = bean('themeSource', 'org.springframework.ui.context.support.ResourceBundleThemeSource', {
    basenamePrefix: 'themes/',
  });
  const FILES = {
    'views/page.eta': `<%= themeName() %> <%= theme('sheet') %> <%= theme('logo') %>`,
    'themes/light.properties': 'sheet=light.css\nlogo=logo.svg',
    'themes/dark.properties': '\ufeffsheet=dark.css\r\n',
    'themes/dark_de.properties': 'logo=dunkel.svg',
    'secret.properties': 'sheet=secret',
  };
  const resolver = (kind) =>
    bean('themeResolver', `${THEME}.${kind}ThemeResolver`, { defaultThemeName: 'light' });

  test.each([
    ['Cookie', true],
    ['Session', false],
  ])('are chosen with a %s, over the default theme', async (kind, compiled) => {
    const beans = SOURCE + resolver(kind) + interceptor(`${THEME}.ThemeChangeInterceptor`);
    const { visit } = await site(beans, FILES, { compiled });
    const text = async (...request) => (await visit(...request)).text;
    expect(await text('', { cookie: 'theme=../secret' })).toBe('light light.css logo.svg');
    expect(await text('?theme=dark')).toBe('dark dark.css logo.svg');
    expect(await text('?theme=../secret', { 'accept-language': 'de' })).toBe('dark dark.css dunkel.svg');
    expect(await text('?theme=unknown')).toBe('unknown light.css logo.svg');
    expect(await text('?theme=')).toBe('light light.css logo.svg');
  });

  test('tell which code they lack', async () => {
    const { visit, errors } = await site(SOURCE + resolver('Fixed'), {
      ...FILES,
      'themes/light.properties': 'sheet=a',
    });
    expect((await visit()).status).toBe(500);
    expect(errors[0].message).toMatch(/page\.eta:1: There is no 'logo' in the theme 'light'/);
  });
});

test("Spring's filters are found by their names", async () => {
  const { fetch } = await site(
    bean('', 'org.springframework.web.filter.ShallowEtagHeaderFilter') +
      bean('', 'org.springframework.web.filter.HiddenHttpMethodFilter'),
  );
  expect((await fetch('/')).headers.get('etag')).toMatch(/"/);
});
