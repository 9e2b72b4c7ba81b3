import { targetOf } from '../../conversion/target-of.js';
import { ANY } from '../../conversion/target.js';
import type { Callback, MethodOverride } from '../../definitions/bean-definition.js';
import type { Word } from '../../definitions/value.js';
import { closest } from '../../diagnostics/suggest.js';
import { describeType } from '../../reflection/relations.js';
import type { Typed } from '../bean-types.js';
import {
  findMethod,
  isClosed,
  memberOf,
  methodNames,
  returnTypeOf,
  signaturesOf,
  takes,
} from '../members.js';
import type { BeanPlan, CallbackPlan, OverridePlan, RefPlan, RunPlan } from '../plan.js';
import { autowireOne } from './autowire.js';
import { planRef } from './plan-reference.js';
import type { Subject } from './subject.js';

const INFERRED = '(inferred)';

export function planCallbacks(
  bean: Typed,
  subject: Subject,
): Pick<BeanPlan, 'init' | 'destroy' | 'run'> | undefined {
  const { initMethod, destroyMethod, runMethod } = subject.definition;
  if (!initMethod && !destroyMethod && !runMethod) return undefined;

  function plan(callback: Callback | undefined, role: string): CallbackPlan | undefined {
    if (!callback?.text) return undefined;
    const { text, position, optional } = callback;
    if (text === INFERRED && role === 'destroy-method')
      return { methods: ['close', 'shutdown'], optional: true, position };
    if (!optional && requireMethod(callback, role, bean, subject) && role !== 'run-method') {
      requireNoParameters(callback, role, bean, subject);
    }
    return { methods: [text], optional, position };
  }
  const run = plan(runMethod, 'run-method');
  return {
    init: plan(initMethod, 'init-method'),
    destroy: plan(destroyMethod, 'destroy-method'),
    run: run && { ...run, takes: argumentsTaken(bean, run.methods[0]!) },
  };
}

/** A first parameter that is a list, or is alone and untyped, gets all arguments. Otherwise each gets one. */
function argumentsTaken(bean: Typed, method: string): RunPlan['takes'] {
  const member = findMethod(bean.type, method);
  const parameters = member && signaturesOf(member.type)[0]?.parameters;
  if (!parameters) return undefined;
  const fixed = parameters.filter(({ rest }) => !rest).map(({ type }) => targetOf(type));
  const [first] = fixed;
  if (first?.kind === 'array') return { asOneList: true, targets: [], rest: first.element };
  if (first?.kind === 'any' && parameters.length === 1) return { asOneList: true, targets: [], rest: ANY };
  const rest = parameters.find((parameter) => parameter.rest);
  return { asOneList: false, targets: fixed, rest: rest ? targetOf(rest.type) : ANY };
}

export function planOverrides(bean: Typed, subject: Subject): OverridePlan[] | undefined {
  const { methodOverrides } = subject.definition;
  if (methodOverrides.length === 0) return undefined;
  return methodOverrides.flatMap((override) => {
    const { kind, method } = override;
    const target = requireMethod(method, `${kind}-method`, bean, subject)
      ? beanFor(override, bean, subject)
      : undefined;
    const member = findMethod(bean.type, method.text);
    const isAsync = kind !== 'replaced' && member && signaturesOf(member.type)[0]?.returns.kind === 'promise';
    if (!target) return [];
    const plan = { method: method.text, bean: target, ...(kind === 'bean' && { makesBean: true }) };
    return { kind: kind === 'replaced' ? kind : isAsync ? 'async-lookup' : 'lookup', ...plan };
  });
}

function beanFor(
  { kind, method, bean: name }: MethodOverride,
  bean: Typed,
  subject: Subject,
): RefPlan | undefined {
  if (name?.text) {
    const ref = { kind: 'ref', name: name.text, position: name.position } as const;
    const planned = planRef(ref, subject);
    const target = subject.catalog.types.ofValue(ref);
    if (kind === 'replaced')
      requireMethod({ ...name, text: 'reimplement' }, "replacer's method", target, subject);
    return planned;
  }
  const member = findMethod(bean.type, method.text);
  const returned = returnTypeOf(member ? signaturesOf(member.type) : [], 0);
  return autowireOne(
    returned,
    { what: `the lookup-method '${method.text}'`, position: method.position },
    subject,
  );
}

/** False when the method is known to be missing. */
function requireMethod(method: Word, role: string, bean: Typed, subject: Subject): boolean {
  if (findMethod(bean.type, method.text) || memberOf(bean.type, method.text)?.type.kind === 'unknown')
    return true;
  const near = closest(method.text, methodNames(bean.type));
  const closed = isClosed(bean);
  // A type that may have more than its source shows is doubted only over a near miss.
  if (closed || near) {
    subject.report({
      code: 'unknown-method',
      severity: closed ? 'error' : 'warning',
      message: `has the ${role} '${method.text}', which is no method of ${describeType(bean.type)}`,
      remedy: near ? `Did you mean '${near}'?` : `Add the method, or correct the ${role}.`,
      position: method.position,
    });
  }
  return !closed;
}

function requireNoParameters(method: Word, role: string, bean: Typed, subject: Subject): void {
  const member = findMethod(bean.type, method.text);
  const signatures = member ? signaturesOf(member.type) : [];
  if (signatures.length === 0 || signatures.some((signature) => takes(signature, 0))) return;
  subject.report({
    code: 'argument-count',
    message: `has the ${role} '${method.text}', which needs arguments`,
    remedy: 'It is called without any: name another method, or make them optional.',
    position: method.position,
  });
}
