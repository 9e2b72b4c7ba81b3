import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { jest } from '@jest/globals';
import { BoundedCache } from '../../../src/context/messages/bounded-cache.js';
import {
  ReloadableResourceBundleMessageSource,
  ResourceBundleMessageSource,
} from '../../../src/context/messages/resource-bundle-message-source.js';
import { StaticMessageSource } from '../../../src/context/messages/static-message-source.js';
import { NoSuchMessageError } from '../../../src/diagnostics/errors.js';

let folder: string;
let requested: string[];

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'beanwire-messages-'));
  requested = [];
  write('messages', "hello=Hello\nbye=Bye\nthanks=Thanks\nquoted=It''s {0}\nbroken={name}");
  write('messages_de', 'hello=Hallo\nbye=Tschüss');
  write('messages_de_CH', 'hello=Gr\\u00fcezi');
  write('messages_pt', 'hello=Olá\nthanks=Obrigado');
});

afterEach(() => {
  jest.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

function write(name: string, content: string | Buffer): void {
  const file = join(folder, `${name}.properties`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}

function bundles(
  properties: Partial<ResourceBundleMessageSource> = {},
  source: ResourceBundleMessageSource = new ResourceBundleMessageSource(),
): ResourceBundleMessageSource {
  source.setBasename('messages');
  source.setResourceLoader({
    getResource(location) {
      requested.push(location);
      const file = join(folder, location.replace('classpath:', 'root/'));
      return { exists: () => existsSync(file), getFile: () => file };
    },
  });
  return Object.assign(source, { fallbackToSystemLocale: false }, properties);
}

describe('ResourceBundleMessageSource', () => {
  test.each([
    ['hello', 'de-CH', 'Grüezi'],
    ['hello', 'de_ch', 'Grüezi'],
    ['hello', 'de-Latn-CH-u-nu-latn', 'Grüezi'],
    ['bye', 'de-CH', 'Tschüss'],
    ['thanks', 'de-CH', 'Thanks'],
    ['hello', 'fr', 'Hello'],
    ['hello', undefined, 'Hello'],
  ])('%s in %s', (code, locale, expected) => {
    expect(bundles().getMessage(code, [], locale)).toBe(expected);
  });

  test('the default locale stands in only for a locale without bundles', () => {
    const source = bundles({ defaultLocale: 'pt' });
    expect(['fr', 'de', undefined].map((locale) => source.getMessage('thanks', [], locale))).toEqual([
      'Obrigado',
      'Thanks',
      'Obrigado',
    ]);
  });

  test('in the reloadable source it stands in for each missing message', () => {
    const source = bundles({ defaultLocale: 'pt' }, new ReloadableResourceBundleMessageSource());
    expect([source.getMessage('hello', [], 'de'), source.getMessage('thanks', [], 'de')]).toEqual([
      'Hallo',
      'Obrigado',
    ]);
  });

  test("the system's locale stands in unless that is turned off", () => {
    const { language } = new Intl.Locale(new Intl.NumberFormat().resolvedOptions().locale);
    write(`messages_${language}`, 'hello=System');
    expect(bundles({ fallbackToSystemLocale: true }).getMessage('hello', [], 'tlh')).toBe('System');
    expect(bundles().getMessage('hello', [], 'tlh')).toBe('Hello');
  });

  test('a text is a pattern only with arguments, or when told', () => {
    expect(bundles().getMessage('quoted', ['x'])).toBe("It's x");
    expect(bundles().getMessage('quoted')).toBe("It''s {0}");
    expect(bundles({ alwaysUseMessageFormat: true }).getMessage('quoted')).toBe("It's {0}");
  });

  test('a bad pattern is blamed on its line', () => {
    expect(() => bundles().getMessage('broken', [1])).toThrow(
      /messages\.properties:5:\d+ error invalid-message/,
    );
  });

  test('basenames are tried in order, dotted or not, on the classpath first', () => {
    write('root/i18n/errors', 'hello=Classpath');
    write('i18n/errors', 'hello=Folder');
    expect(bundles({ basenames: ['i18n.errors', 'messages'] }).getMessage('hello', [], 'de')).toBe(
      'Classpath',
    );
    expect(bundles({ basenames: ['./i18n/errors'] }).getMessage('hello')).toBe('Folder');
    expect(bundles({ basenames: ['classpath:none', 'messages'] }).getMessage('hello')).toBe('Hello');
  });

  test('it works without a container, in any encoding', () => {
    write('wide', Buffer.from('hello=Olá', 'utf16le'));
    const source = new ResourceBundleMessageSource();
    source.setBasename(`file:${join(folder, 'wide')}`);
    source.defaultEncoding = 'utf-16le';
    expect(source.getMessage('hello')).toBe('Olá');
  });

  test('files are read again after cacheSeconds', () => {
    const now = jest.spyOn(Date, 'now').mockReturnValue(0);
    const sources = [bundles(), bundles({ cacheSeconds: 5 }), bundles({ cacheSeconds: 0 })];
    const hellos = (): string[] => sources.map((source) => source.getMessage('hello'));
    hellos();
    write('messages', 'hello=Hi');
    expect(hellos()).toEqual(['Hello', 'Hello', 'Hi']);
    now.mockReturnValue(5000);
    expect(hellos()).toEqual(['Hello', 'Hi', 'Hi']);
  });

  test.each(['/../secret', 'de/../../secret', 'de\0', '*', `de-${'abcde-'.repeat(99)}x`])(
    'a malformed locale never reaches a file name (%#)',
    (locale) => {
      expect(bundles().getMessage('hello', [], locale)).toBe('Hello');
      expect(requested).toEqual(['classpath:messages.properties', 'messages.properties']);
    },
  );

  test('a flood of locales pushes old lookups out, and keeps the bundles in use', () => {
    const source = bundles();
    for (let n = 0; n <= 5000; n++) source.getMessage('thanks', [], `de-${10_000 + (n % 5000)}`);
    const count = (location: string): number => requested.filter((other) => other === location).length;
    expect([count('messages_de_10000.properties'), count('messages_de.properties')]).toEqual([2, 1]);
  });
});

describe('every source', () => {
  function staticSource(): StaticMessageSource {
    const source = new StaticMessageSource();
    source.addMessages({ required: '{0} is required', email: 'E-mail' }, 'en');
    return source;
  }

  test('an unknown code throws, unless there is a default', () => {
    const source = staticSource();
    expect(() => source.getMessage('toString', [], 'en')).toThrow(NoSuchMessageError);
    expect(() => source.getMessage('email', [], 'de')).toThrow("there is no message 'email' for locale 'de'");
    expect(source.getMessage('none', [1000], 'Only {0}', 'de')).toBe('Only 1.000');
    expect(source.getMessage('none', [], '', undefined)).toBe('');
    source.useCodeAsDefaultMessage = true;
    expect(source.getMessage('none')).toBe('none');
  });

  test('a resolvable tries its codes in order, and can be an argument', () => {
    const field = { codes: ['user.email', 'email'] };
    const error = { codes: ['required.email', 'required'], arguments: [field] };
    expect(staticSource().getMessage(error, 'en-GB')).toBe('E-mail is required');
  });

  test('common messages serve every locale', () => {
    expect(
      bundles({ commonMessages: { brand: 'Acme', hello: 'Unused' } }).getMessage('brand', [], 'de'),
    ).toBe('Acme');
  });

  test('a parent fills the gaps, without hiding a default message', () => {
    const parent = Object.assign(staticSource(), { useCodeAsDefaultMessage: true });
    const source = bundles({ parentMessageSource: parent });
    expect(source.getMessage('required', [{ codes: ['hello'] }], 'en')).toBe('Hello is required');
    expect(source.getMessage('none', [], 'Default', 'en')).toBe('Default');
  });

  test('a message cannot be added for a malformed locale', () => {
    expect(() => staticSource().addMessage('a', 'not a locale', 'b')).toThrow('is not a locale');
  });
});

test('a bounded cache forgets what was used least recently', () => {
  const cache = new BoundedCache<string>(2);
  for (const key of ['a', 'b', 'a', 'c']) cache.get(key, () => 'first');
  expect(['a', 'b'].map((key) => cache.get(key, () => 'second'))).toEqual(['first', 'second']);
});
