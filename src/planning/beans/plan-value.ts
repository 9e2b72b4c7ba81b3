import { targetOf } from '../../conversion/target-of.js';
import type { NullValue, Value } from '../../definitions/value.js';
import type { Position } from '../../diagnostics/position.js';
import type { Type } from '../../reflection/type.js';
import type { ValuePlan } from '../plan.js';
import { checkMembers } from './check-members.js';
import { fitted } from './fit.js';
import { planAutowired } from './plan-autowired.js';
import { planBean } from './plan-bean.js';
import { planMapping, planSequence } from './plan-collection.js';
import { planIdref, planReference } from './plan-reference.js';
import { planText } from './plan-text.js';
import type { Destination, Subject } from './subject.js';

/** Stands for an argument that is left out, and for a value that has a mistake. */
export const NOTHING: ValuePlan = { kind: 'constant', value: undefined };

/** How to get a value of the document into a place of some type. */
export function planValue(value: Value, type: Type, to: Destination, subject: Subject): ValuePlan {
  const { position } = value;
  switch (value.kind) {
    case 'text':
      return planText(value, type, to, subject);
    case 'ref':
      return planReference(value, type, to, subject);
    case 'idref':
      return planIdref(value, type, to, subject);
    case 'null':
      return planNull(value, type, to, subject);
    case 'autowired':
      return planAutowired(value, type, to, subject);
    case 'bean': {
      checkMembers(
        { definition: value.definition, home: subject.catalog },
        type,
        { what: to.what, position },
        subject,
      );
      const plan: ValuePlan = { kind: 'bean', plan: planBean(subject.inner(value.definition)) };
      return fitted(
        plan,
        'an inner bean',
        subject.catalog.types.ofValue(value),
        type,
        { what: to.what, position },
        subject,
      );
    }
    case 'list':
    case 'array':
    case 'set':
      return planSequence(value, type, to, subject);
    case 'map':
    case 'props':
    case 'object':
      return planMapping(value, type, to, subject);
    case 'instance':
      return convertedLater({ kind: 'constant', value: value.instance }, type, to.what, position);
    case 'element':
      throw new Error('Elements of other namespaces are expanded before planning.');
  }
}

/** Converts at run time a value that is not known before. */
export function convertedLater(value: ValuePlan, type: Type, what: string, position: Position): ValuePlan {
  const target = targetOf(type);
  return target.kind === 'any' ? value : { kind: 'converted', value, target, site: { what, position } };
}

/** As in Java, any object may be null, but a number or boolean only if its type says so. */
function planNull({ position }: NullValue, type: Type, to: Destination, subject: Subject): ValuePlan {
  if (type.kind === 'number' || type.kind === 'boolean' || type.kind === 'bigint') {
    const remedy = `Give a value, or declare the type as ${type.kind} | null.`;
    subject.report({
      code: 'invalid-value',
      message: `gives ${to.what} null, which is not a ${type.kind}`,
      remedy,
      position,
    });
  }
  return { kind: 'constant', value: null };
}
