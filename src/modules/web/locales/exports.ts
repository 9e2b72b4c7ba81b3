export { LocaleChangeInterceptor, ThemeChangeInterceptor } from './change-interceptors.js';
export {
  AcceptHeaderLocaleResolver,
  CookieLocaleResolver,
  FixedLocaleResolver,
  SessionLocaleResolver,
} from './locale-resolvers.js';
export { CookieThemeResolver, FixedThemeResolver, SessionThemeResolver } from './theme-resolvers.js';
export { ResourceBundleThemeSource, type Theme, type ThemeSource } from './theme-source.js';
