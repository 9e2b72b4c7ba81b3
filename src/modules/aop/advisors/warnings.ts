import type { Word } from '../../../definitions/value.js';
import { type Place, isSurelySync } from '../pointcut/join-points.js';
import type { Advisor, Parents } from './advisor.js';
import type { Declarations } from './declarations.js';

/** Watches the matching for advice that will not do what its author expects. */
export class Warnings {
  /** Whether some beans have mistakes that hide their methods. */
  hasBlindSpots = false;
  readonly #declarations: Declarations;
  readonly #matched = new Set<Advisor | Parents>();
  readonly #warned = new Set<Advisor>();

  constructor(declarations: Declarations) {
    this.#declarations = declarations;
  }

  noteMatch(advisor: Advisor, { method }: Place): void {
    this.#matched.add(advisor);
    if (!advisor.isAsync || !method || this.#warned.has(advisor) || !isSurelySync(method)) return;
    this.#warned.add(advisor);
    const { kind, method: name } = advisor.call ?? { kind: 'around', method: 'invoke' };
    const effect = kind === 'around' ? 'whose callers will get a promise' : 'which will not wait for it';
    const advised = `${method.owner.name}.${method.member.name}()`;
    this.#declarations.planning.reportOn(advisor.aspect.name, {
      code: 'invalid-advice',
      severity: 'warning',
      message: `has the async ${kind} advice '${name}' on the sync method ${advised}, ${effect}`,
      remedy: 'Make the advice sync, or limit its pointcut with execution(async * *(..)).',
      position: advisor.position,
    });
  }

  noteIntroduction(parents: Parents): void {
    this.#matched.add(parents);
  }

  reportUnmatched(): void {
    const { planning, advisors, parents } = this.#declarations;
    if (this.hasBlindSpots || planning.incomplete) return;
    const warn = ({ position }: Word, message: string, remedy: string): void =>
      planning.report({ code: 'unmatched-pointcut', severity: 'warning', message, remedy, position });
    for (const advisor of advisors) {
      if (!advisor.pointcut || this.#matched.has(advisor)) continue;
      warn(
        advisor.pointcut,
        `the pointcut of '${advisor.aspect.name}' matches no method of any bean`,
        'Correct its patterns. An inherited method belongs to the class that declares it, but target() finds it.',
      );
    }
    for (const each of parents) {
      if (!this.#matched.has(each))
        warn(
          each.pattern,
          'the type pattern matches no bean',
          'Correct it. A + after a type takes in its subtypes.',
        );
    }
  }
}
