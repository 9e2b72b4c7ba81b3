import { rewriteDefinitions } from '../../definitions/rewrite.js';
import type { ProblemCode } from '../../diagnostics/codes.js';
import { lineageOf, mayBeDecorated } from '../../reflection/annotations.js';
import type { ObjectType, Type } from '../../reflection/type.js';
import type { Planning } from '../planning.js';

interface Switch {
  readonly namespace: string;
  /** The switch, where that is not `annotation-driven`. */
  readonly element?: string;
  readonly decorators: RegExp;
  readonly code?: ProblemCode;
}

const SWITCHES: readonly Switch[] = [
  { namespace: 'tx', decorators: /^beanwire\/tx#Transactional/, code: 'ignored-transactional' },
  { namespace: 'mvc', decorators: /^beanwire\/web#(?:\w+Mapping|(?:Rest)?ControllerAdvice)$/ },
  { namespace: 'task', decorators: /^beanwire\/task#/ },
  { namespace: 'cache', decorators: /^beanwire\/cache#/ },
  { namespace: 'jms', decorators: /^beanwire\/jms#/ },
  { namespace: 'websocket', element: 'message-broker', decorators: /^beanwire\/websocket#/ },
];

/** Warns of decorators that nothing switches on. Their module cannot: it may not even be loaded then. */
export function checkSwitches(planning: Planning): void {
  if (planning.incomplete) return;
  const off = SWITCHES.filter(({ namespace }) => !planning.switchedOn.has(namespace));
  const seen = new Set<Type>();
  for (const [name, outermost] of planning.definitions) {
    if (outermost.abstract) continue;
    rewriteDefinitions(outermost, (definition) => {
      const { type } = planning.catalog.types.productOf(definition);
      if (!seen.has(type) && mayBeDecorated(type))
        for (const each of off) warnOfDecorators(each, type, name, planning);
      seen.add(type);
      return definition;
    });
  }
}

function warnOfDecorators(
  { namespace, element = 'annotation-driven', decorators, code = 'ignored-decorator' }: Switch,
  type: ObjectType,
  bean: string,
  planning: Planning,
): void {
  const decorator = lineageOf(type)
    .flatMap((each) => [each, ...each.members.values()])
    .flatMap(({ annotations = [] }) => annotations)
    .find(({ id }) => decorators.test(id));
  if (!decorator) return;
  planning.reportOn(bean, {
    code,
    severity: 'warning',
    message: `has @${decorator.name}, which has no effect because no document switches it on`,
    remedy: `Add <${namespace}:${element}/> to a document, or in YAML ${namespace}:${element}: {}.`,
    position: decorator.position,
  });
}
