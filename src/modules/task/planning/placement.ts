import { findMethod } from '../../../planning/members.js';
import { findAnnotations } from '../../../reflection/annotations.js';
import type { Annotated } from '../../../reflection/type.js';
import { checkPlacement } from '../../aop/advisors/advisable.js';
import { ASYNC, SCHEDULED, type Wiring } from './wiring.js';

/** Reports the decorators that stand where they would do nothing. */
export function checkDecorators({ planning, reader }: Wiring): void {
  function refuseSchedules(holder: Annotated, place: string, remedy: string): void {
    for (const decorator of findAnnotations(holder, SCHEDULED))
      reader.refuse(decorator, `cannot stand on ${place}`, remedy);
  }
  checkPlacement(planning, {
    ids: [SCHEDULED, ASYNC],
    remedy: 'Put it on a method.',
    visit(type, definition, isInner) {
      refuseSchedules(type, 'a class', 'Put it on a method.');
      if (!isInner || definition.value) return;
      for (const member of type.members.values()) {
        if (member.kind !== 'accessor' && findMethod(type, member.name))
          refuseSchedules(member, 'a method of an inner bean', 'Define the bean beside the others.');
      }
    },
  });
}
