export { CacheControl } from './cache-control.js';
export { UriBuilder } from './uri-builder.js';
export type { UriVariables } from './uri-template.js';
