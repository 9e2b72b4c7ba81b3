// What modules that advise methods by decorator or by name must know of them.
import type { BeanDefinition } from '../../../definitions/bean-definition.js';
import { rewriteDefinitions } from '../../../definitions/rewrite.js';
import { findMethod } from '../../../planning/members.js';
import type { Planning } from '../../../planning/planning.js';
import { mayBeDecorated } from '../../../reflection/annotations.js';
import type { Annotated, ObjectType } from '../../../reflection/type.js';
import { DecoratorReader } from '../../context/decorator-reader.js';
import type { DeclaredMethod } from '../pointcut/join-points.js';

const CALLBACKS = /^(?:set[A-Z]\w*|to(?:String|JSON)|onApplicationEvent)$/;
/** With a parameter, as in `getOrder(id)`, these are the application's own. */
const BARE_CALLBACKS =
  /^(?:get(?:Order|Phase|ObjectType)|is(?:Running|AutoStartup|Singleton)|after(?:PropertiesSet|SingletonsInstantiated)|start|stop)$/;

/** Whether a method looks like one that serves the container, which nobody means by `*` or by a decorator on the class. */
export function isCallback({ member: { name }, signatures }: DeclaredMethod): boolean {
  const isBare = signatures.every(({ parameters }) => parameters.length === 0);
  return CALLBACKS.test(name) || (isBare && BARE_CALLBACKS.test(name));
}

interface Placement {
  /** The decorators that belong on methods. */
  readonly ids: readonly string[];
  /** For one on a field or an accessor. */
  readonly remedy: string;
  /** A further check of each decorated bean. */
  readonly visit?: (type: ObjectType, definition: BeanDefinition, isInner: boolean) => void;
}

/** Reports the decorators that stand where no advice can reach. */
export function checkPlacement(planning: Planning, { ids, remedy, visit }: Placement): void {
  const reader = new DecoratorReader((finding) => planning.report(finding));
  function refuse({ annotations = [] }: Annotated, place: string, advice: string): void {
    for (const decorator of annotations.filter(({ id }) => ids.includes(id)))
      reader.refuse(decorator, `cannot stand on ${place}`, advice);
  }
  for (const outermost of planning.definitions.values()) {
    if (outermost.abstract) continue;
    rewriteDefinitions(outermost, (definition, isInner) => {
      const { type } = planning.catalog.types.productOf(definition);
      if (!mayBeDecorated(type)) return definition;
      for (const member of type.hiddenMembers ?? []) {
        const place = `'${member.name}', which nothing outside the class can reach`;
        refuse(member, place, `Declare it as private ${member.name.slice(1)}.`);
      }
      for (const member of type.members.values()) {
        if (member.kind === 'accessor' || !findMethod(type, member.name))
          refuse(member, `'${member.name}', which is no method`, remedy);
      }
      visit?.(type, definition, isInner);
      for (const member of planning.catalog.types.staticsOf(definition))
        refuse(member, `the static '${member.name}'`, 'Make it a method of the instance.');
      return definition;
    });
  }
}
