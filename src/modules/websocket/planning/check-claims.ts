import type { Position } from '../../../diagnostics/position.js';
import { type PathPattern, comparePatterns } from '../../web/http/path-pattern.js';
import type { Wiring } from '../../web/planning/wiring.js';
import { segmentsIn } from '../broker/subscriptions.js';

/** A path or a destination that some handler takes. */
export interface Claim {
  readonly pattern: PathPattern;
  readonly owner: string;
  readonly position: Position;
}

/** Refuses two that take just the same, and warns of two that are equally specific and share something. */
export function checkClaims(claims: readonly Claim[], kind: string, { planning }: Wiring): void {
  const describe = ({ pattern, owner }: Claim): string => `${pattern.text} (${owner})`;
  claims.forEach((claim, index) => {
    const rivals = claims
      .slice(0, index)
      .filter(({ pattern }) => comparePatterns(pattern, claim.pattern) === 0);
    const twin = rivals.find(({ pattern }) => pattern.key === claim.pattern.key);
    const rival = twin ?? rivals.find((each) => isTied(each, claim, claims));
    if (!rival) return;
    planning.report({
      code: 'ambiguous-route',
      severity: twin ? 'error' : 'warning',
      message: `the ${kind} ${describe(claim)} ${twin ? 'is the same as' : 'overlaps, and loses to,'} ${describe(rival)}`,
      remedy: 'Change one of them, or narrow a variable, as in {id:\\d+}.',
      position: claim.position,
      related: [{ message: 'The other', position: rival.position }],
    });
  });
}

/** Fills the wildcards of one from the other, and sees whether both match that and nothing better does. */
function isTied({ pattern: a }: Claim, { pattern: b }: Claim, all: readonly Claim[]): boolean {
  const segments = segmentsIn(a.text).map((_, index) => a.literals[index] ?? b.literals[index] ?? '1');
  const isSettled = all.some(({ pattern }) => comparePatterns(pattern, a) < 0 && pattern.match(segments));
  return !isSettled && a.match(segments) !== undefined && b.match(segments) !== undefined;
}
