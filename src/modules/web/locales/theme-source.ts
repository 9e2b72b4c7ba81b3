import { BoundedCache } from '../../../context/messages/bounded-cache.js';
import type { MessageSource } from '../../../context/messages/message-source.js';
import {
  type BundleLoader,
  ResourceBundleMessageSource,
} from '../../../context/messages/resource-bundle-message-source.js';

const MAX_CACHED_THEMES = 32;

/** The style sheets, images and the like of one look, by their codes. */
export interface Theme {
  readonly name: string;
  readonly messageSource: MessageSource;
}

/** It takes effect under the name `themeSource`. */
export interface ThemeSource {
  getTheme(name: string): Theme | undefined;
}

/** @internal Whether a client's text is plain enough to be a part of a file's name. */
export function isThemeName(text: unknown): text is string {
  return typeof text === 'string' && /^[a-z\d][\w-]{0,63}$/i.test(text);
}

/**
 * Themes from `.properties` files: with the prefix `themes/`, `dark` is `themes/dark.properties`.
 *
 * ```xml
 * <bean id="themeSource" class="beanwire/web#ResourceBundleThemeSource">
 *   <property name="basenamePrefix" value="themes/"/>
 * </bean>
 * ```
 */
export class ResourceBundleThemeSource implements ThemeSource {
  basenamePrefix: string = '';
  defaultEncoding: string | undefined = undefined;
  fallbackToSystemLocale: boolean = true;
  /** How long a file is trusted before it is read again. Negative means for ever. */
  cacheSeconds: number = -1;
  /** Its theme of the same name is asked for the codes that a theme lacks. */
  parentThemeSource: ThemeSource | undefined = undefined;

  readonly #themes = new BoundedCache<Theme>(MAX_CACHED_THEMES);
  #loader: BundleLoader | undefined;

  setResourceLoader(loader: BundleLoader): void {
    this.#loader = loader;
  }

  getTheme(name: string): Theme | undefined {
    return isThemeName(name) ? this.#themes.get(name, () => this.#create(name)) : undefined;
  }

  #create(name: string): Theme {
    const messageSource = new ResourceBundleMessageSource();
    messageSource.setBasename(this.basenamePrefix + name);
    messageSource.defaultEncoding = this.defaultEncoding;
    messageSource.fallbackToSystemLocale = this.fallbackToSystemLocale;
    messageSource.cacheSeconds = this.cacheSeconds;
    messageSource.parentMessageSource = this.parentThemeSource?.getTheme(name)?.messageSource;
    if (this.#loader) messageSource.setResourceLoader(this.#loader);
    return { name, messageSource };
  }
}
