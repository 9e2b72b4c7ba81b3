// Applications and compiled modules load this, so it must import nothing of planning.
export * from './modules/web/http/exports.js';
export * from './modules/web/sessions/exports.js';
export * from './modules/web/views/exports.js';
export * from './modules/web/multipart/exports.js';
export * from './modules/web/binding/exports.js';
