import type { BeanDefinition } from '../../../definitions/bean-definition.js';
import { rewriteDefinitions } from '../../../definitions/rewrite.js';
import { findMethod, signaturesOf } from '../../../planning/members.js';
import { mayBeDecorated } from '../../../reflection/annotations.js';
import type { Annotated, Member } from '../../../reflection/type.js';
import { directoryOf } from '../../../resources/locator.js';
import { ASYNC, SCHEDULED, type Wiring } from './wiring.js';

/** Reports the decorators that stand where they would do nothing. */
export function checkPlacement(wiring: Wiring): void {
  for (const outermost of wiring.planning.definitions.values()) {
    if (outermost.abstract) continue;
    rewriteDefinitions(outermost, (definition, isInner) => {
      checkBean(definition, isInner, wiring);
      return definition;
    });
  }
}

function checkBean(definition: BeanDefinition, isInner: boolean, { planning, reader }: Wiring): void {
  function refuse(
    { annotations = [] }: Annotated,
    place: string,
    remedy: string,
    ids = [SCHEDULED, ASYNC],
  ): void {
    for (const decorator of annotations.filter(({ id }) => ids.includes(id)))
      reader.refuse(decorator, `cannot stand on ${place}`, remedy);
  }
  const { type } = planning.catalog.types.productOf(definition);
  if (!mayBeDecorated(type)) return;
  refuse(type, 'a class', 'Put it on a method.', [SCHEDULED]);
  for (const member of type.hiddenMembers ?? []) {
    const remedy = `Declare it as private ${member.name.slice(1)}.`;
    refuse(member, `'${member.name}', which nothing outside the class can reach`, remedy);
  }
  for (const member of type.members.values()) {
    if (member.kind === 'accessor' || !findMethod(type, member.name))
      refuse(member, `'${member.name}', which is no method`, 'Put it on a method.');
    else if (isInner && !definition.value)
      refuse(member, 'a method of an inner bean', 'Define the bean beside the others.', [SCHEDULED]);
  }
  const written = definition.class;
  const resolved = written && planning.input.reflector.resolve(written.text, directoryOf(written.position));
  if (!resolved?.found || resolved.type.kind !== 'class') return;
  for (const member of resolved.type.statics.members.values())
    refuse(member, `the static '${member.name}'`, 'Make it a method of the instance.');
}

/** Calling one runs none of its body. */
export function isGenerator(member: Member): boolean {
  return signaturesOf(member.type).some(
    ({ returns }) => returns.kind === 'object' && /^global#(?:Async)?Generator$/.test(returns.id ?? ''),
  );
}
