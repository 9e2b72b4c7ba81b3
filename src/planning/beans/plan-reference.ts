import type { IdrefValue, RefValue, TextValue } from '../../definitions/value.js';
import type { Position } from '../../diagnostics/position.js';
import { describeType } from '../../reflection/relations.js';
import type { Type } from '../../reflection/type.js';
import { type Typed, isFactoryBean } from '../bean-types.js';
import type { KnownBean } from '../catalog.js';
import { isClosed, memberOf } from '../members.js';
import { settled } from '../passes/resolve-placeholders.js';
import type { RefPlan, ValuePlan } from '../plan.js';
import { SCOPED_TARGET } from '../role-methods.js';
import { checkMembers } from './check-members.js';
import { expecting, fitted } from './fit.js';
import { providedType } from './own-types.js';
import { isDeferred, isExpression, planDeferred, planExpression } from './plan-expression.js';
import { planText } from './plan-text.js';
import { NOTHING, convertedLater } from './plan-value.js';
import type { Destination, Subject } from './subject.js';

export function planReference(value: RefValue, type: Type, to: Destination, subject: Subject): ValuePlan {
  const { position } = value;
  const site = { what: to.what, position };
  const name: TextValue = { kind: 'text', text: value.name, resolved: value.resolved, position };
  if (isDeferred(name) && providedType(type)) {
    // Whether the bean is the provider or what that provides decides the plan.
    const known = settled(value, subject.outermost.name, subject.planning) as RefValue;
    return known.resolved?.deferred ? NOTHING : planReference(known, type, to, subject);
  }
  if (isDeferred(name) || isExpression(name)) {
    const text = (isDeferred(name) ? planDeferred : planExpression)(
      name,
      { ...to, isBeanName: true },
      subject,
    );
    return convertedLater({ kind: 'named', name: text, position }, type, to.what, position);
  }
  const ref = planRef(value, subject);
  if (!ref) return NOTHING;
  if (type.kind === 'unknown' && !value.lazy) return ref;
  const given = subject.catalog.types.ofValue(value);

  const provided = providedType(type);
  if (provided && !memberOf(given.type, 'getObject') && !mayBeProvider(given, subject)) {
    fitted(ref, `the bean '${value.name}'`, given, provided, site, subject);
    const shape = { kind: 'interface', name: describeType(provided), required: [] } as const;
    const candidates = [{ bean: expecting(ref, provided, subject), certain: true }];
    return {
      kind: 'provider',
      search: { kind: 'search', result: 'one', optional: false, shape, candidates, site },
    };
  }
  const bean = (value.toParent ? subject.catalog.parent! : subject.catalog).find(value.name)!;
  if (!value.name.startsWith('&')) checkMembers(bean, type, site, subject);
  const plan = fitted(ref, `the bean '${value.name}'`, given, type, site, subject);
  // A proxy is not converted or checked at run time, since that would fetch its bean.
  if (value.lazy) return { kind: 'proxy', bean: ref, once: !ref.name.startsWith(SCOPED_TARGET) };
  return subject.catalog.definitions.has(SCOPED_TARGET + ref.name) ? ref : plan;
}

/** A bean of unknown type may be the provider itself, except where we ask for one on the user's behalf. */
function mayBeProvider({ type }: Typed, { definition }: Subject): boolean {
  return type.kind === 'unknown' && !definition.class?.text.startsWith('beanwire/');
}

export function planIdref(value: IdrefValue, type: Type, to: Destination, subject: Subject): ValuePlan {
  const { name: text, position, resolved } = value;
  const name: TextValue = { kind: 'text', text, resolved, position };
  if (!isDeferred(name) && !isExpression(name) && !subject.catalog.find(text))
    reportUnknown(text, position, subject);
  return planText(name, type, { ...to, moot: true, isBeanName: true }, subject);
}

/** A reference to a bean that can be built, or undefined once its mistake is reported. */
export function planRef({ name, toParent, position }: RefValue, subject: Subject): RefPlan | undefined {
  const { catalog } = subject;
  const bean = toParent ? catalog.parent?.find(name, 1) : catalog.find(name);
  if (!bean && toParent) {
    const message = `refers to '${name}' in the parent context, ${catalog.parent ? 'which does not define it' : 'but there is none'}`;
    const remedy =
      catalog.parent?.suggest(name, 'Define it there.') ??
      'Refer to it with bean=, or give this context a parent.';
    subject.report({ code: 'unknown-bean', message, remedy, position });
    return undefined;
  }
  if (!bean) {
    // An alias that leads nowhere has a problem of its own.
    if (!catalog.aliases.has(name)) reportUnknown(name, position, subject);
    return undefined;
  }
  if (bean.definition.abstract) {
    subject.report({
      code: 'abstract-bean',
      message: `refers to '${name}', which is abstract and is never built`,
      remedy: 'Refer to one of its children, or remove abstract="true".',
      position,
      related: [{ message: `'${bean.name}' is defined here`, position: bean.definition.position }],
    });
    return undefined;
  }
  if (!name.startsWith('&')) return refTo(bean, position);

  const maker = bean.home.types.makerOf(bean.definition);
  if (isClosed(maker) && !isFactoryBean(maker.type)) {
    const remedy = 'Leave out the &. A FactoryBean has both getObject() and getObjectType().';
    subject.report({
      code: 'not-a-factory',
      message: `refers to '${name}', but '${bean.name}' is no FactoryBean`,
      remedy,
      position,
    });
  }
  return { ...refTo(bean, position), name: `&${bean.name}` };
}

export function refTo({ name, up }: KnownBean, position: Position): RefPlan {
  return up === 0 ? { kind: 'ref', name, position } : { kind: 'ref', name, up, position };
}

function reportUnknown(name: string, position: Position, subject: Subject): void {
  const remedy = subject.catalog.suggest(
    name,
    'Define it, import the document that does, or activate its profile.',
  );
  subject.report({
    code: 'unknown-bean',
    message: `refers to '${name}', which is not defined`,
    remedy,
    position,
  });
}
