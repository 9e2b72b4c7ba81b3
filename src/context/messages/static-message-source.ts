import { errorOf } from '../../diagnostics/errors.js';
import { HierarchicalMessageSource, type MessagePattern } from './hierarchical-message-source.js';
import { bundleSuffixes, parseLocale } from './locales.js';

/**
 * Messages that a program adds itself, as a test does.
 *
 * ```ts
 * const messages = new StaticMessageSource();
 * messages.addMessage('hello', 'de', 'Hallo {0}');
 * messages.getMessage('hello', ['Ada'], 'de-CH'); // 'Hallo Ada'
 * ```
 */
export class StaticMessageSource extends HierarchicalMessageSource {
  readonly #bundles = new Map<string, Map<string, MessagePattern>>();

  addMessage(code: string, locale: string | Intl.Locale, message: string): void {
    const parsed = parseLocale(locale);
    if (!parsed) {
      throw errorOf({
        code: 'invalid-value',
        message: `message '${code}' is added for '${String(locale)}', which is not a locale`,
        remedy: "Write a language tag, such as 'de' or 'de-CH'.",
      });
    }
    const [suffix = ''] = bundleSuffixes(parsed);
    const bundle = this.#bundles.get(suffix) ?? new Map<string, MessagePattern>();
    this.#bundles.set(suffix, bundle.set(code, { text: message }));
  }

  addMessages(messages: Readonly<Record<string, string>>, locale: string | Intl.Locale): void {
    for (const [code, message] of Object.entries(messages)) this.addMessage(code, locale, message);
  }

  protected override findPattern(code: string, locale: Intl.Locale): MessagePattern | undefined {
    return [...bundleSuffixes(locale), '']
      .map((suffix) => this.#bundles.get(suffix)?.get(code))
      .find(Boolean);
  }
}
