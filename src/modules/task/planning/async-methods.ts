import type { Value, Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { isGenerator, signaturesOf } from '../../../planning/members.js';
import { objectValue, ownBean, refTo } from '../../../planning/module-values.js';
import { resolveInWord } from '../../../planning/passes/resolve-placeholders.js';
import { findInheritedAnnotation } from '../../../reflection/annotations.js';
import type { Member, Type } from '../../../reflection/type.js';
import { aspectsOf } from '../../aop/aspects.js';
import {
  type Candidate,
  type DeclaredMethod,
  isSurelySync,
  returnsPromise,
} from '../../aop/pointcut/join-points.js';
import { ASYNC, type Wiring } from './wiring.js';

const INTERCEPTOR = 'beanwire.asyncMethods';
/** Outermost, so that other advice, such as a transaction, runs in the background too. */
const ORDER = Number.MIN_SAFE_INTEGER;
const LISTENERS = ['beanwire#EventListener', 'beanwire/tx#TransactionalEventListener'];
const CALLBACKS = ['beanwire#PostConstruct', 'beanwire#PreDestroy'];
/** These serve the container, and nobody means them by a decorator on the class. */
const PLUMBING = /^(?:set[A-Z]\w*|after(?:PropertiesSet|SingletonsInstantiated)|start|stop|getObject)$/;

/** What makes one method asynchronous. */
interface Marking {
  readonly executor: Word | undefined;
  readonly position: Position;
}

/** `scheduled` has the methods, such as `reminders.send`, whose schedulers must be able to wait for them. */
export function addAsyncAdvice(wiring: Wiring, scheduled: ReadonlySet<string>): void {
  const { planning, annotationDriven } = wiring;
  const { position } = annotationDriven ?? wiring.elements('async')[0] ?? {};
  if (!position) return;
  const written = writtenMarkings(wiring);
  const usual =
    wiring.named('executor', annotationDriven?.attributes.get('executor'), 'task:annotation-driven') ??
    wiring.usual('executor', position);
  const handler = annotationDriven?.attributes.get('exception-handler');
  const handlerName = handler && resolveInWord(handler, INTERCEPTOR, planning);
  const isDefined = handlerName && planning.requireBean(handlerName, "'exception-handler'");
  const args = isDefined ? [refTo(handlerName)] : [];
  planning.definitions.set(
    INTERCEPTOR,
    ownBean('beanwire/task#AsyncInterceptor', args, { autowireCandidate: false, position }),
  );

  function select(method: DeclaredMethod, bean: Candidate): Value | false {
    const names = bean.names.map((name) => `${name}.${method.member.name}`);
    const marking =
      names.map((name) => written.get(name)).find(Boolean) ??
      (annotationDriven && decoratorOf(method, bean, wiring));
    if (!marking) return false;
    const title = `${method.owner.name}.${method.member.name}`;
    if (givesValueAtOnce(method.member)) {
      const message = `the asynchronous method ${title}() ${isGenerator(method.member) ? 'is a generator' : 'returns a value, which its callers would get as a promise'}`;
      wiring.refuse(message, 'Make it an async method, or let it return nothing.', marking.position);
    }
    const isDetached =
      (isSurelySync(method) || isListener(method.member, bean)) && !names.some((name) => scheduled.has(name));
    const flag = (scalar: boolean): Value => ({
      kind: 'text',
      text: String(scalar),
      scalar,
      position: marking.position,
    });
    const executor = wiring.named('executor', marking.executor, title) ?? usual;
    return objectValue({ executor, detached: flag(isDetached), ownPromise: flag(true) }, marking.position);
  }
  aspectsOf(planning.input.registry).addAdvisor(planning, {
    advice: { text: INTERCEPTOR, position },
    order: ORDER,
    select,
  });
}

function writtenMarkings(wiring: Wiring): Map<string, Marking> {
  const markings = new Map<string, Marking>();
  for (const element of wiring.elements('async')) {
    const target = wiring.targetOf(element);
    if (!target) continue;
    const { bean, method, member } = target;
    const name = `${bean.name}.${method.text}`;
    if (member && bean.up === 0 && !bean.definition.value)
      markings.set(name, { executor: element.attributes.get('executor'), position: method.position });
    else
      wiring.refuse(
        `'${name}' cannot be made asynchronous, since it is not declared by a class that this context builds`,
        'Give its caller a TaskExecutor instead.',
        method.position,
      );
  }
  return markings;
}

function decoratorOf(method: DeclaredMethod, bean: Candidate, { reader }: Wiring): Marking | undefined {
  const own = bean.type && findInheritedAnnotation(bean.type, ASYNC, method.member.name);
  const onClass = findInheritedAnnotation(method.owner, ASYNC);
  const decorator = own ?? (onClass && isBusiness(method, bean) ? onClass : undefined);
  return decorator && { executor: reader.text(decorator, decorator.args[0]), position: decorator.position };
}

/** Whether a decorator on its class is meant for a method. */
function isBusiness(method: DeclaredMethod, bean: Candidate): boolean {
  const { member } = method;
  const { initMethod, destroyMethod, runMethod } = bean.subject.definition;
  const isCallback =
    PLUMBING.test(member.name) ||
    [initMethod, destroyMethod, runMethod].some((callback) => callback?.text === member.name) ||
    hasAny(CALLBACKS, member, bean);
  return member.public && !isCallback && (returnsPromise(method) || returnsNothing(member));
}

/** The publisher of an event would wait for the promise of a listener. */
function isListener(member: Member, bean: Candidate): boolean {
  return member.name === 'onApplicationEvent' || hasAny(LISTENERS, member, bean);
}

function hasAny(decorators: readonly string[], { name }: Member, { type }: Candidate): boolean {
  return decorators.some((id) => type && findInheritedAnnotation(type, id, name));
}

function returnsNothing(member: Member): boolean {
  return signaturesOf(member.type).every(({ returns }) => returns.kind === 'nothing');
}

function givesValueAtOnce(member: Member): boolean {
  const isValue = ({ kind }: Type): boolean => !['promise', 'nothing', 'unknown'].includes(kind);
  return signaturesOf(member.type).some(({ returns }) =>
    returns.kind === 'union' ? !returns.members.some(({ kind }) => kind === 'promise') : isValue(returns),
  );
}
