import type { Position } from '../diagnostics/position.js';
import type { Finding } from '../diagnostics/problem.js';
import { listOf } from '../diagnostics/suggest.js';
import type { Site } from './plan.js';

interface Rival {
  readonly name: string;
  readonly position: Position;
  readonly primary?: boolean;
}

/** The problem of several beans for one place, worded the same while planning and at run time. */
export function ambiguity(typeName: string, site: Site, rivals: readonly Rival[]): Finding {
  const primary = rivals.every((rival) => rival.primary);
  const names = listOf(rivals.map(({ name }) => name));
  return {
    code: 'ambiguous-dependency',
    message: `needs one bean of type ${typeName} for ${site.what}, but ${names} ${primary ? 'are all primary' : 'match'}`,
    remedy:
      'Refer to one by name, mark exactly one primary="true", or set autowire-candidate="false" on the others.',
    position: site.position,
    related: rivals.map(({ name, position }) => ({ message: `Candidate '${name}'`, position })),
  };
}
