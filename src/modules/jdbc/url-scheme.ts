import type { Dialect } from './sql/tokens.js';

export const SCHEME_REMEDY = 'Start it with postgres:, mysql: or sqlite:.';

const DIALECTS = new Map<string | undefined, Dialect>([
  ['postgres', 'postgres'],
  ['postgresql', 'postgres'],
  ['mysql', 'mysql'],
  ['mariadb', 'mysql'],
  ['sqlite', 'sqlite'],
]);

export function dialectOf(url: string): Dialect | undefined {
  return DIALECTS.get(/^\s*(?:jdbc:)?(\w+):/i.exec(url)?.[1]!.toLowerCase());
}
