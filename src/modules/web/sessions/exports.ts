export { type CsrfToken, csrfTokenOf } from '../csrf/csrf.js';
export type { SessionStateHolder } from './bean-state.js';
export { HttpSession } from './session.js';
