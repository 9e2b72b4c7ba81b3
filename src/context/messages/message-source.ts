/** A message that names itself, such as a validation error. It can also be an argument of another message. */
export interface MessageSourceResolvable {
  /** Tried in order. */
  readonly codes: readonly string[];
  readonly arguments?: readonly unknown[] | undefined;
  readonly defaultMessage?: string | undefined;
}

/**
 * Gives the text for a code in a locale. Without a default message, an unknown code throws
 * `NoSuchMessageError`.
 *
 * ```ts
 * messages.getMessage('order.sent', ['Ada'], 'de-CH');
 * messages.getMessage('order.sent', ['Ada'], 'Sent to {0}', 'de-CH');
 * messages.getMessage({ codes: ['required.email', 'required'] }, 'de-CH');
 * ```
 */
export interface MessageSource {
  getMessage(code: string, args?: readonly unknown[], locale?: string | Intl.Locale): string;
  getMessage(
    code: string,
    args: readonly unknown[] | undefined,
    defaultMessage: string,
    locale: string | Intl.Locale | undefined,
  ): string;
  getMessage(resolvable: MessageSourceResolvable, locale?: string | Intl.Locale): string;
}

/** The forms of `getMessage` as one list of parameters, for a class that implements them all at once. */
export type MessageRequest =
  | [code: string, args?: readonly unknown[], locale?: string | Intl.Locale]
  | [
      code: string,
      args: readonly unknown[] | undefined,
      defaultMessage: string,
      locale: string | Intl.Locale | undefined,
    ]
  | [resolvable: MessageSourceResolvable, locale?: string | Intl.Locale];

/** Every form of `getMessage`, brought to the last. */
export function toResolvable(request: MessageRequest): [MessageSourceResolvable, (string | Intl.Locale)?] {
  if (request.length === 4) {
    const [code, args, defaultMessage, locale] = request;
    return [{ codes: [code], arguments: args, defaultMessage }, locale];
  }
  if (isResolvable(request[0])) return request as ReturnType<typeof toResolvable>;
  const [code, args, locale] = request as [string, unknown[]?, (string | Intl.Locale)?];
  return [{ codes: [code], arguments: args }, locale];
}

export function isResolvable(value: unknown): value is MessageSourceResolvable {
  return typeof value === 'object' && value !== null && 'codes' in value && Array.isArray(value.codes);
}
