export { WebDataBinder } from './web-data-binder.js';
