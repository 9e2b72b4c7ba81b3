import type { Rewrite } from './well-known-classes.js';
import { sameAs } from './well-known-data-access.js';

/** By Spring's package, the classes that `beanwire/web` exports under the same names. */
const PACKAGES: Readonly<Record<string, readonly string[]>> = {
  'web.servlet.i18n': [
    'AcceptHeaderLocaleResolver',
    'CookieLocaleResolver',
    'FixedLocaleResolver',
    'LocaleChangeInterceptor',
    'SessionLocaleResolver',
  ],
  'web.servlet.theme': [
    'CookieThemeResolver',
    'FixedThemeResolver',
    'SessionThemeResolver',
    'ThemeChangeInterceptor',
  ],
  'ui.context.support': ['ResourceBundleThemeSource'],
  'web.filter': ['HiddenHttpMethodFilter', 'ShallowEtagHeaderFilter'],
};

export const WEB_EQUIVALENTS = Object.entries(PACKAGES).flatMap(([place, names]) =>
  names.map((name): [string, Rewrite] => [
    `org.springframework.${place}.${name}`,
    sameAs(`beanwire/web#${name}`),
  ]),
);
