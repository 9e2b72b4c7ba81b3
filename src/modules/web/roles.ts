// A bean takes a role by having its methods. These interfaces only let the compiler check them.
import type { WebRequest } from './exchange/request.js';
import type { ResponseBody, WebResponse } from './exchange/response.js';
import type { ModelAndView } from './views/model.js';

export type { HttpMessageConverter } from './converters/message-converter.js';

type Awaitable<Value> = Value | Promise<Value>;

export interface FilterChain {
  /** Runs the rest of the filters and the handler. It may be called once. */
  doFilter(): Promise<void>;
}

/** Stands around all that serves a request. Any bean with this method is one. */
export interface Filter {
  doFilter(request: WebRequest, response: WebResponse, chain: FilterChain): Awaitable<void>;
}

/** What a request is routed to. A view controller has no bean. */
export interface HandlerMethod {
  readonly beanName: string | undefined;
  readonly methodName: string | undefined;
  readonly pattern: string;
}

export interface HandlerInterceptor {
  /** Returning false ends the request with the response as it stands. */
  preHandle?(request: WebRequest, response: WebResponse, handler: HandlerMethod): Awaitable<boolean | void>;
  /** After a handler that did not throw, and before its view is rendered. */
  postHandle?(
    request: WebRequest,
    response: WebResponse,
    handler: HandlerMethod,
    modelAndView: ModelAndView | undefined,
  ): Awaitable<void>;
  /** After everything, if `preHandle` let the request pass. */
  afterCompletion?(
    request: WebRequest,
    response: WebResponse,
    handler: HandlerMethod,
    error: unknown,
  ): Awaitable<void>;
}

/** Gives the arguments whose declared type is what its method is declared to return. */
export interface HandlerMethodArgumentResolver<Argument = unknown> {
  resolveArgument(request: WebRequest, parameterName: string | undefined): Awaitable<Argument>;
}

export interface View {
  /** `text/html` by default. */
  getContentType?(): string;
  render(model: Record<string, unknown>, request: WebRequest, response: WebResponse): Awaitable<ResponseBody>;
}

export interface ViewResolver {
  /** Undefined leaves the name to the next resolver. */
  resolveViewName(name: string, locale: Intl.Locale): Awaitable<View | undefined>;
}

/** It takes effect under the name `localeResolver`. */
export interface LocaleResolver {
  resolveLocale(request: WebRequest): Intl.Locale;
  setLocale?(request: WebRequest, response: WebResponse, locale: Intl.Locale | undefined): void;
}

/** It takes effect under the name `themeResolver`. */
export interface ThemeResolver {
  resolveThemeName(request: WebRequest): string;
  setThemeName?(request: WebRequest, response: WebResponse, name: string | undefined): void;
}
