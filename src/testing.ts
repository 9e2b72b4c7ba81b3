export { closeTestContexts, testContext } from './testing/context-cache.js';
export { executeSqlScripts, withRollback } from './testing/database.js';
export { mockServer } from './testing/http/mock-server.js';
export { mockMvc } from './testing/web/mock-mvc.js';

export type {
  Expectation,
  ExpectedRequest,
  MockResponseOptions,
  ReceivedRequest,
} from './testing/http/expectation.js';
export type { MockServer, MockServerOptions } from './testing/http/mock-server.js';
export type { BeanKey, Replacements, TestOptions } from './testing/options.js';
export type { Call } from './testing/spies.js';
export type { TestContext } from './testing/test-context.js';
export type { MockMvc, MockMvcOptions } from './testing/web/mock-mvc.js';
export type { MockRequest } from './testing/web/mock-request.js';
export type { MockResult, ReceivedEvent } from './testing/web/mock-result.js';
