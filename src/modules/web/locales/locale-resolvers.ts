import { systemLocale } from '../../../context/messages/locales.js';
import type { WebRequest } from '../exchange/request.js';
import type { WebResponse } from '../exchange/response.js';
import type { LocaleResolver } from '../roles.js';
import { type LocaleChoices, acceptedLocale, clientLocale, supportedFor } from './accept-language.js';
import { CookiePreference, readFromSession, writeToSession } from './preferences.js';

/** Takes the locale from the Accept-Language header. It serves where there is no bean `localeResolver`. */
export class AcceptHeaderLocaleResolver implements LocaleResolver {
  /** For a request that names no supported locale. */
  defaultLocale: Intl.Locale | undefined = undefined;
  /** Any, if there are none. */
  supportedLocales: Intl.Locale[] = [];

  resolveLocale(request: WebRequest): Intl.Locale {
    return acceptedLocale(request, this);
  }
}

/** Gives every request one locale, which is the system's by default. */
export class FixedLocaleResolver implements LocaleResolver {
  defaultLocale: Intl.Locale | undefined;

  constructor(locale?: Intl.Locale) {
    this.defaultLocale = locale;
  }

  resolveLocale(): Intl.Locale {
    return this.defaultLocale ?? systemLocale();
  }
}

/** Keeps the locale that a user has chosen in a cookie. */
export class CookieLocaleResolver extends CookiePreference implements LocaleResolver {
  /** For a user who has not chosen. Without it, the Accept-Language header decides. */
  defaultLocale: Intl.Locale | undefined = undefined;
  /** Any, if there are none. */
  supportedLocales: Intl.Locale[] = [];

  constructor(cookieName: string = 'locale') {
    super(cookieName);
  }

  resolveLocale(request: WebRequest): Intl.Locale {
    return chosenLocale(this.read(request), request, this);
  }

  /** Undefined forgets the choice. An unsupported locale changes nothing. */
  setLocale(request: WebRequest, response: WebResponse, locale: Intl.Locale | undefined): void {
    if (!locale || supportedFor(locale, this.supportedLocales))
      this.write(request, response, locale?.baseName);
    request.locale = this.resolveLocale(request);
  }
}

/** Keeps the locale that a user has chosen in the session. */
export class SessionLocaleResolver implements LocaleResolver {
  /** For a user who has not chosen. Without it, the Accept-Language header decides. */
  defaultLocale: Intl.Locale | undefined = undefined;
  /** Any, if there are none. */
  supportedLocales: Intl.Locale[] = [];
  localeAttributeName: string = 'beanwire.locale';

  resolveLocale(request: WebRequest): Intl.Locale {
    return chosenLocale(readFromSession(request, this.localeAttributeName), request, this);
  }

  /** Undefined forgets the choice. An unsupported locale changes nothing. */
  setLocale(request: WebRequest, _response: WebResponse, locale: Intl.Locale | undefined): void {
    if (!locale || supportedFor(locale, this.supportedLocales))
      writeToSession(request, this.localeAttributeName, locale?.baseName);
    request.locale = this.resolveLocale(request);
  }
}

function chosenLocale(stored: unknown, request: WebRequest, choices: LocaleChoices): Intl.Locale {
  const chosen = clientLocale(stored);
  const supported = chosen && supportedFor(chosen, choices.supportedLocales);
  return supported ?? choices.defaultLocale ?? acceptedLocale(request, choices);
}
