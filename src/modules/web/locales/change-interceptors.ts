import { ResponseStatusError } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';
import type { WebResponse } from '../exchange/response.js';
import type { HandlerInterceptor } from '../roles.js';
import { clientLocale } from './accept-language.js';
import { isThemeName } from './theme-source.js';

/** Lets `?locale=de` change the locale, and `?locale=` forget the choice. */
export class LocaleChangeInterceptor implements HandlerInterceptor {
  paramName: string = 'locale';
  /** Any, if there are none. */
  httpMethods: string[] = [];
  /** If false, what is not a locale gets a 400. */
  ignoreInvalidLocale: boolean = true;

  preHandle(request: WebRequest, response: WebResponse): void {
    const text = request.getParameter(this.paramName);
    if (text === undefined || !this.#takes(request.method)) return;
    const locale = clientLocale(text);
    if (!locale && text !== '') {
      if (this.ignoreInvalidLocale) return;
      throw new ResponseStatusError(400, `The parameter '${this.paramName}' is not a locale, such as de-CH.`);
    }
    const { localeResolver } = request.services;
    if (!localeResolver.setLocale) return reportUnchangeable(request, 'Locale');
    // A user's resolver may only store it, and this request should have it already.
    if (locale) request.locale = locale;
    localeResolver.setLocale(request, response, locale);
  }

  #takes(method: string): boolean {
    return this.httpMethods.length === 0 || this.httpMethods.some((each) => each.toUpperCase() === method);
  }
}

/** Lets `?theme=dark` change the theme, and `?theme=` forget the choice. */
export class ThemeChangeInterceptor implements HandlerInterceptor {
  paramName: string = 'theme';

  preHandle(request: WebRequest, response: WebResponse): void {
    const name = request.getParameter(this.paramName);
    if (name !== '' && !isThemeName(name)) return;
    const { themeResolver } = request.services;
    if (!themeResolver?.setThemeName) return reportUnchangeable(request, 'Theme');
    themeResolver.setThemeName(request, response, name || undefined);
  }
}

/** The mistake is the application's, so the client still gets its page. */
function reportUnchangeable(request: WebRequest, kind: 'Locale' | 'Theme'): void {
  const what = kind.toLowerCase();
  const remedy = `Add a bean '${what}Resolver' that is a Cookie${kind}Resolver or a Session${kind}Resolver.`;
  request.services.report(
    new Error(`The ${what} cannot be changed, since nothing keeps it. ${remedy}`),
    request,
  );
}
