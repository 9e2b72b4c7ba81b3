// Decorators that stand where nothing would read them.
import { rewriteDefinitions } from '../../../definitions/rewrite.js';
import { lineageOf, mayBeDecorated } from '../../../reflection/annotations.js';
import type { Annotation, Member, ObjectType } from '../../../reflection/type.js';
import { isMapping } from './decorated-mappings.js';
import { type HandlerMethod, isOurs } from './handler-method.js';
import type { Wiring } from './wiring.js';

/** Refuses those on `#private` and static members. */
export function checkUnreachable(bean: string, type: ObjectType, { reader, planning }: Wiring): void {
  function refuse({ name, annotations = [] }: Member, reason: string, remedy: string): void {
    for (const decorator of annotations.filter(isOurs))
      reader.refuse(decorator, `cannot stand on '${name}', which ${reason}`, remedy);
  }
  for (const member of lineageOf(type).flatMap(({ hiddenMembers = [] }) => hiddenMembers))
    refuse(member, 'nothing outside the class can reach', `Declare it as private ${member.name.slice(1)}.`);

  for (const member of planning.catalog.types.staticsOf(planning.definitions.get(bean)!))
    refuse(member, 'is static', "Remove 'static': handlers are methods of the bean.");
}

/** Warns of a method that has decorators for its arguments or result, but that nothing calls. */
export function checkIdle(methods: readonly HandlerMethod[], wiring: Wiring): void {
  const called = new Set(wiring.uses.map(({ bean, method }) => `${bean}.${method}`));
  for (const { bean, name, decorators } of methods) {
    if (called.has(`${bean}.${name}`) || decorators.some(isMapping)) continue;
    const remedy = 'Add a mapping such as @GetMapping, or an <mvc:route>.';
    warn(decorators[0]!, `${bean}.${name}() is no handler`, remedy, wiring);
  }
}

/** Warns of the mappings of inner beans, which the dispatcher has no name to ask for. */
export function checkInnerBeans(wiring: Wiring): void {
  const { types } = wiring.planning.catalog;
  const served = new Set(wiring.beans.map(({ type }) => type));
  for (const { definition: outermost } of wiring.beans) {
    rewriteDefinitions(outermost, (definition) => {
      const { type } = types.productOf(definition);
      if (!mayBeDecorated(type) || served.has(type)) return definition;
      const mapping = firstMappingOf(type);
      if (mapping)
        warn(mapping, 'its class is only that of an inner bean', 'Make it a top-level bean.', wiring);
      return definition;
    });
  }
}

function firstMappingOf(type: ObjectType): Annotation | undefined {
  return [...type.members.values()]
    .flatMap(({ annotations = [] }) => annotations)
    .find((decorator) => isOurs(decorator) && isMapping(decorator));
}

function warn({ name, position }: Annotation, reason: string, remedy: string, { planning }: Wiring): void {
  const message = `@${name} has no effect, because ${reason}`;
  planning.report({ code: 'ignored-decorator', severity: 'warning', message, remedy, position });
}
