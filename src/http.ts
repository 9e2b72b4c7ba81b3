// Applications and compiled modules load this, so it must import nothing of planning.
export {
  HttpClientError,
  HttpConnectionError,
  HttpError,
  HttpServerError,
  HttpStatusError,
  HttpTimeoutError,
  type ProblemDetails,
} from './modules/http/client/errors.js';
export { HttpClient } from './modules/http/client/http-client.js';
export { RemoteCaller } from './modules/http/remoting/remote-caller.js';
export { RemoteExporter } from './modules/http/remoting/remote-exporter.js';
export { ResponseEntity } from './modules/web/results/response-entity.js';

export type {
  ClientInterceptor,
  ClientRequest,
  ExchangeOptions,
  HttpClientOptions,
  HttpMessageConverter,
  RequestOptions,
  SendRequest,
  StreamOptions,
} from './modules/http/client/options.js';
export type { StreamedEvent } from './modules/http/client/streams.js';
