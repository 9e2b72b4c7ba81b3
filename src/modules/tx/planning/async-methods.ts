import { isGenerator } from '../../../planning/members.js';
import type { Planning } from '../../../planning/planning.js';
import type { Member } from '../../../reflection/type.js';
import { isCallback } from '../../aop/advisors/advisable.js';
import {
  type Candidate,
  type DeclaredMethod,
  isSurelySync,
  returnsPromise,
} from '../../aop/pointcut/join-points.js';

/** Only a method that gives a promise can wait for a commit. This warns of the others, once each. */
export class AsyncMethods {
  readonly #planning: Planning;
  readonly #warned = new Set<Member>();

  constructor(planning: Planning) {
    this.#planning = planning;
  }

  /** Whether the method is to run in a transaction. `isSingledOut` says that it was meant in particular. */
  admit(method: DeclaredMethod, { subject }: Candidate, isSingledOut: boolean): boolean {
    const { member, owner } = method;
    if (returnsPromise(method)) return true;
    if (!isSingledOut && isCallback(method)) return false;
    const isAdmitted = !isSurelySync(method);
    if (this.#warned.has(member)) return isAdmitted;
    this.#warned.add(member);
    const yields = isGenerator(method.member);
    const narrowing = isSingledOut ? '' : ', or name only the methods that need a transaction';
    this.#planning.reportOn(subject.name, {
      code: 'sync-transaction',
      severity: 'warning',
      message: `has the transactional method ${owner.name}.${member.name}(), which is ${yields ? 'a generator' : 'not async'}, so ${
        isAdmitted ? 'its callers get a promise whatever it returns' : 'it gets no transaction'
      }`,
      remedy: `${yields ? 'Read it in a transactional method' : 'Make it async'}${narrowing}.`,
      position: member.position ?? subject.definition.position,
    });
    return isAdmitted;
  }
}
