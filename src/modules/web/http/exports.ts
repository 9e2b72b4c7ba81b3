export { CacheControl } from './cache-control.js';
export { UriBuilder } from './uri-builder.js';
export type { UriVariables } from './uri-template.js';
export { HiddenHttpMethodFilter } from '../filters/hidden-http-method-filter.js';
export { ShallowEtagHeaderFilter } from '../filters/shallow-etag-header-filter.js';
export { WebContentInterceptor } from '../filters/web-content-interceptor.js';
