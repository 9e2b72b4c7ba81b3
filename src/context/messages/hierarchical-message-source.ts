import { BeansError, errorOf } from '../../diagnostics/errors.js';
import type { Position } from '../../diagnostics/position.js';
import { listOf } from '../../diagnostics/suggest.js';
import { parseLocale, systemLocale } from './locales.js';
import { formatMessage } from './message-format.js';
import { isResolvable, toResolvable } from './message-source.js';
import type { MessageRequest, MessageSource, MessageSourceResolvable } from './message-source.js';

export interface MessagePattern {
  readonly text: string;
  readonly position?: Position;
}

/** What every source does once it can find a pattern: arguments, defaults, and asking its parent. */
export abstract class HierarchicalMessageSource implements MessageSource {
  /** Asked for the codes that this source lacks. */
  parentMessageSource: MessageSource | undefined = undefined;
  /** Gives an unknown code back as its own message, instead of throwing. */
  useCodeAsDefaultMessage: boolean = false;
  /** Treats a text as a pattern even when there are no arguments, so that `''` is always an apostrophe. */
  alwaysUseMessageFormat: boolean = false;
  /** Messages for every locale, used when the source has no other. */
  commonMessages: Record<string, string> = {};

  getMessage(...request: MessageRequest): string {
    const [resolvable, requested] = toResolvable(request);
    return this.#resolve(resolvable, parseLocale(requested) ?? this.implicitLocale());
  }

  protected abstract findPattern(code: string, locale: Intl.Locale): MessagePattern | undefined;

  /** The locale for a request that names none, or one that is malformed. */
  protected implicitLocale(): Intl.Locale {
    return systemLocale();
  }

  #resolve(
    { codes, arguments: given, defaultMessage }: MessageSourceResolvable,
    locale: Intl.Locale,
  ): string {
    const args = (given ?? []).map((arg) => (isResolvable(arg) ? this.#resolve(arg, locale) : arg));
    for (const code of codes) {
      const message = this.#find(code, args, locale);
      if (message !== undefined) return message;
    }
    if (defaultMessage != null) return this.#format(codes[0], { text: defaultMessage }, args, locale);
    if (this.useCodeAsDefaultMessage && codes.length > 0) return codes[0]!;
    throw errorOf({
      code: 'unknown-message',
      message: `there is no message ${listOf(codes, 'or') || 'without a code'} for locale '${locale.baseName}'`,
      remedy: "Add it to a bundle of the bean 'messageSource', or pass a default message.",
    });
  }

  #find(code: string, args: readonly unknown[], locale: Intl.Locale): string | undefined {
    const pattern = this.findPattern(code, locale) ?? this.#commonPattern(code);
    if (pattern) return this.#format(code, pattern, args, locale);

    const parent = this.parentMessageSource;
    // Asked directly, so that a parent which echoes codes does not hide the caller's default message.
    if (parent instanceof HierarchicalMessageSource) return parent.#find(code, args, locale);
    try {
      return parent?.getMessage(code, args, locale);
    } catch (error) {
      if (error instanceof BeansError && error.code === 'unknown-message') return undefined;
      throw error;
    }
  }

  #commonPattern(code: string): MessagePattern | undefined {
    return Object.hasOwn(this.commonMessages, code) ? { text: this.commonMessages[code]! } : undefined;
  }

  #format(
    code: string | undefined,
    pattern: MessagePattern,
    args: readonly unknown[],
    locale: Intl.Locale,
  ): string {
    if (args.length === 0 && !this.alwaysUseMessageFormat) return pattern.text;
    return formatMessage(pattern.text, args, locale, { code, position: pattern.position });
  }
}
