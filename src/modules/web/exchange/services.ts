import type { MessageSource } from '../../../context/messages/message-source.js';
import type { Csrf } from '../csrf/csrf.js';
import type { ThemeSource } from '../locales/theme-source.js';
import type { Sessions } from '../sessions/sessions.js';
import type { LocaleResolver, ThemeResolver } from '../roles.js';
import type { WebRequest } from './request.js';

/** What the requests of one dispatcher share. */
export interface WebServices {
  readonly maxBodySize: number;
  readonly sessions: Sessions;
  readonly csrf: Csrf | undefined;
  readonly messages: MessageSource;
  readonly localeResolver: LocaleResolver;
  readonly themeResolver: ThemeResolver | undefined;
  readonly themeSource: ThemeSource | undefined;
  /** The media types that a request asks for, by `<mvc:content-negotiation>`, in the form of an Accept header. */
  acceptedBy(request: WebRequest): string | undefined;
  /** The path of a served file as links should have it, which with `versioned` carries a hash. */
  resourcePath(path: string): string;
  /** The path pattern of the route to `bean.method`. Throws if there is none. */
  patternOf(handler: string): string;
  /** Takes an error that no client may see. */
  report(error: unknown, request?: WebRequest): void;
}
