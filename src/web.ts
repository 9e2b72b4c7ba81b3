// Applications and compiled modules load this, so it must import nothing of planning.
export { WebDataBinder } from './modules/web/binding/web-data-binder.js';
export { type CsrfToken, csrfTokenOf } from './modules/web/csrf/csrf.js';
export {
  Controller,
  ControllerAdvice,
  CookieValue,
  CrossOrigin,
  DeleteMapping,
  ExceptionHandler,
  GetMapping,
  InitBinder,
  MatrixVariable,
  ModelAttribute,
  PageableDefault,
  PatchMapping,
  PathVariable,
  PostMapping,
  PutMapping,
  RequestAttribute,
  RequestBody,
  RequestHeader,
  RequestMapping,
  RequestParam,
  RequestPart,
  ResponseBody,
  ResponseStatus,
  RestController,
  RestControllerAdvice,
  SessionAttribute,
  SessionAttributes,
  Valid,
} from './modules/web/decorators.js';
export { Dispatcher } from './modules/web/dispatcher.js';
export { BindError, ResponseStatusError } from './modules/web/errors.js';
export { HiddenHttpMethodFilter } from './modules/web/filters/hidden-http-method-filter.js';
export { ShallowEtagHeaderFilter } from './modules/web/filters/shallow-etag-header-filter.js';
export { WebContentInterceptor } from './modules/web/filters/web-content-interceptor.js';
export { CacheControl } from './modules/web/http/cache-control.js';
export { UriBuilder } from './modules/web/http/uri-builder.js';
export {
  LocaleChangeInterceptor,
  ThemeChangeInterceptor,
} from './modules/web/locales/change-interceptors.js';
export {
  AcceptHeaderLocaleResolver,
  CookieLocaleResolver,
  FixedLocaleResolver,
  SessionLocaleResolver,
} from './modules/web/locales/locale-resolvers.js';
export {
  CookieThemeResolver,
  FixedThemeResolver,
  SessionThemeResolver,
} from './modules/web/locales/theme-resolvers.js';
export {
  ResourceBundleThemeSource,
  type Theme,
  type ThemeSource,
} from './modules/web/locales/theme-source.js';
export { MultipartFile } from './modules/web/multipart/multipart-file.js';
export { ServerSentEvent, type ServerSentEventFields } from './modules/web/results/events.js';
export { ResponseEntity } from './modules/web/results/response-entity.js';
export { HttpSession } from './modules/web/sessions/session.js';
export { type EtaSettings, EtaViewResolver } from './modules/web/views/eta-view-resolver.js';
export { type ViewHelpers, viewHelpers } from './modules/web/views/helpers.js';
export { ModelAndView } from './modules/web/views/model.js';
export { WebServer } from './modules/web/web-server.js';

export type { WebRequest } from './modules/web/exchange/request.js';
export type { WebResponse } from './modules/web/exchange/response.js';
export type { UriVariables } from './modules/web/http/uri-template.js';
export type * from './modules/web/roles.js';
export type { SessionStateHolder } from './modules/web/sessions/bean-state.js';
export type { FormField } from './modules/web/views/form-fields.js';
export type { Model, RedirectAttributes, SessionStatus } from './modules/web/views/model.js';
