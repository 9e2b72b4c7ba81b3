// Applications and compiled modules load this, so it must import nothing of planning.
export * from './modules/web/http/exports.js';
export * from './modules/web/sessions/exports.js';
export * from './modules/web/views/exports.js';
export * from './modules/web/multipart/exports.js';
export * from './modules/web/binding/exports.js';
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
export { ResponseEntity } from './modules/web/results/response-entity.js';
export { ModelAndView } from './modules/web/views/model.js';
export { WebServer } from './modules/web/web-server.js';

export type { WebRequest } from './modules/web/exchange/request.js';
export type { WebResponse } from './modules/web/exchange/response.js';
export type * from './modules/web/roles.js';
export type { Model, RedirectAttributes, SessionStatus } from './modules/web/views/model.js';
