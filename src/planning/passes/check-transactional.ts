import { rewriteDefinitions } from '../../definitions/rewrite.js';
import { lineageOf } from '../../reflection/annotations.js';
import type { ObjectType, Type } from '../../reflection/type.js';
import type { Planning } from '../planning.js';

export const TRANSACTIONAL = 'beanwire/tx#Transactional';
export const LISTENER = 'beanwire/tx#TransactionalEventListener';
/** The bean that `<tx:annotation-driven>` adds. */
export const DECORATOR_INTERCEPTOR = 'beanwire.transactionDecorators';

/** Warns of transaction decorators that nothing switches on. The tx module cannot: it is not even loaded then. */
export function checkTransactional(planning: Planning): void {
  if (planning.incomplete || planning.definitions.has(DECORATOR_INTERCEPTOR)) return;
  const seen = new Set<Type>();
  for (const [name, outermost] of planning.definitions) {
    if (outermost.abstract) continue;
    rewriteDefinitions(outermost, (definition) => {
      const { type } = planning.catalog.types.productOf(definition);
      if (!seen.has(type) && mayBeDecorated(type)) warnOfDecorators(type, name, planning);
      seen.add(type);
      return definition;
    });
  }
}

export function mayBeDecorated(type: Type): type is ObjectType {
  return type.kind === 'object' && lineageOf(type).some(({ annotations }) => annotations !== undefined);
}

function warnOfDecorators(type: ObjectType, bean: string, planning: Planning): void {
  const decorator = lineageOf(type)
    .flatMap((each) => [each, ...each.members.values()])
    .flatMap(({ annotations = [] }) => annotations)
    .find(({ id }) => id === TRANSACTIONAL || id === LISTENER);
  if (!decorator) return;
  planning.reportOn(bean, {
    code: 'ignored-transactional',
    severity: 'warning',
    message: `has @${decorator.name}, which has no effect because no document switches it on`,
    remedy: 'Add <tx:annotation-driven/> to a document, or in YAML tx:annotation-driven: {}.',
    position: decorator.position,
  });
}
