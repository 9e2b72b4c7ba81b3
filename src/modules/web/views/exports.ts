export * from '../locales/exports.js';
export { type EtaSettings, EtaViewResolver } from './eta-view-resolver.js';
export type { FormField } from './form-fields.js';
export { type ViewHelpers, viewHelpers } from './helpers.js';
