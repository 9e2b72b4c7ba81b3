import { BeansError } from '../../../diagnostics/errors.js';
import { listOf } from '../../../diagnostics/suggest.js';
import type { WebRequest } from '../exchange/request.js';

export const DEFAULT_THEME = 'theme';

export function themeNameOf(request: WebRequest): string {
  return request.services.themeResolver?.resolveThemeName(request) ?? DEFAULT_THEME;
}

/** A client may name a theme that does not exist, so the default theme stands behind every other. */
export function themeValue(request: WebRequest, code: string, args: readonly unknown[]): string {
  const { themeSource, themeResolver } = request.services;
  if (!themeSource)
    throw new Error("There are no themes. Add a bean 'themeSource', such as a ResourceBundleThemeSource.");
  const { defaultThemeName = DEFAULT_THEME } = (themeResolver ?? {}) as { defaultThemeName?: string };
  const names = new Set([themeNameOf(request), defaultThemeName]);
  for (const name of names) {
    try {
      const value = themeSource.getTheme(name)?.messageSource.getMessage(code, args, request.locale);
      if (value !== undefined) return value;
    } catch (error) {
      if (!(error instanceof BeansError && error.code === 'unknown-message')) throw error;
    }
  }
  throw new Error(`There is no '${code}' in the theme ${listOf(names, 'or')}. Add it to the theme's bundle.`);
}
