export { closeTestContexts, testContext } from './testing/context-cache.js';
export { executeSqlScripts, withRollback } from './testing/database.js';

export type { BeanKey, Replacements, TestOptions } from './testing/options.js';
export type { Call } from './testing/spies.js';
export type { TestContext } from './testing/test-context.js';
