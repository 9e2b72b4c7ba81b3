import type { WebRequest } from '../exchange/request.js';
import type { WebResponse } from '../exchange/response.js';
import type { ThemeResolver } from '../roles.js';
import { DEFAULT_THEME } from './current-theme.js';
import { CookiePreference, readFromSession, writeToSession } from './preferences.js';
import { isThemeName } from './theme-source.js';

/** Gives every request one theme. */
export class FixedThemeResolver implements ThemeResolver {
  defaultThemeName: string = DEFAULT_THEME;

  resolveThemeName(): string {
    return this.defaultThemeName;
  }
}

/** Keeps the theme that a user has chosen in a cookie. */
export class CookieThemeResolver extends CookiePreference implements ThemeResolver {
  defaultThemeName: string = DEFAULT_THEME;

  constructor(cookieName: string = 'theme') {
    super(cookieName);
  }

  resolveThemeName(request: WebRequest): string {
    const name = this.read(request);
    return isThemeName(name) ? name : this.defaultThemeName;
  }

  /** Undefined forgets the choice. */
  setThemeName(request: WebRequest, response: WebResponse, name: string | undefined): void {
    this.write(request, response, name);
  }
}

/** Keeps the theme that a user has chosen in the session. */
export class SessionThemeResolver implements ThemeResolver {
  defaultThemeName: string = DEFAULT_THEME;
  themeAttributeName: string = 'beanwire.theme';

  resolveThemeName(request: WebRequest): string {
    const name = readFromSession(request, this.themeAttributeName);
    return isThemeName(name) ? name : this.defaultThemeName;
  }

  /** Undefined forgets the choice. */
  setThemeName(request: WebRequest, _response: WebResponse, name: string | undefined): void {
    writeToSession(request, this.themeAttributeName, name);
  }
}
