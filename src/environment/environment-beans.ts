import type { Environment } from './environment.js';

/** The beans that every context has, unless a document takes their names. */
export function environmentBeans(environment: Environment): Map<string, unknown> {
  return new Map<string, unknown>([
    ['environment', environment],
    ['systemProperties', environment.getSystemProperties()],
    ['systemEnvironment', environment.getSystemEnvironment()],
  ]);
}
