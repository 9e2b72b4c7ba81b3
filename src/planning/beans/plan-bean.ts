import type { Maker } from '../bean-types.js';
import { UNKNOWN } from '../../reflection/type.js';
import { describeType } from '../../reflection/relations.js';
import type { BeanPlan, Creation, RefPlan } from '../plan.js';
import { prefixBindingOf } from './bound-properties.js';
import { planArguments } from './plan-arguments.js';
import { planDecorated } from './plan-decorated.js';
import { planCallbacks, planOverrides } from './plan-methods.js';
import { planProperties } from './plan-properties.js';
import { planRef } from './plan-reference.js';
import { planRoles } from './plan-roles.js';
import { NOTHING, planValue } from './plan-value.js';
import type { Subject } from './subject.js';

export function planBean(subject: Subject): BeanPlan {
  const { definition, name, scope } = subject;
  const maker = subject.catalog.types.makerOf(definition);
  const { position, lazyInit: lazy, primary, autowireCandidate } = definition;
  const hidden = !autowireCandidate;
  if (definition.broken)
    return { name, position, scope, lazy, creation: { kind: 'value', value: NOTHING, position } };

  const dependsOn = definition.dependsOn.flatMap(
    ({ text, position: at }): RefPlan | [] =>
      planRef({ kind: 'ref', name: text, position: at }, subject) ?? [],
  );
  return {
    name,
    beanName: subject.claimName(),
    position,
    scope,
    lazy,
    primary,
    hidden,
    dependsOn: dependsOn.length > 0 ? dependsOn : undefined,
    creation: planCreation(maker, subject),
    isProduct: definition.isProduct,
    overrides: planOverrides(maker, subject),
    properties: planProperties(maker, subject),
    binding: subject.planning.input.forCompiling ? prefixBindingOf(definition, maker) : undefined,
    weaver:
      definition.weaver &&
      planValue(definition.weaver, UNKNOWN, { what: 'its advice', secret: false, moot: true }, subject),
    ...planRoles(maker, subject),
    ...planCallbacks(maker, subject),
    ...planDecorated(maker, subject),
  };
}

function planCreation(maker: Maker, subject: Subject): Creation {
  const { definition } = subject;
  const { position } = definition.factoryMethod ?? definition.class ?? definition;
  const anywhere = { what: 'its value', secret: false };
  switch (maker.kind) {
    case 'new':
      if (maker.class.kind === 'export') subject.use(maker.class.reference, position);
      if (maker.abstract && definition.methodOverrides.every(({ kind }) => kind === 'bean')) {
        const message = `has the class ${describeType(maker.type)}, which is abstract`;
        const remedy = 'Name a subclass, or supply its abstract methods with lookup-method.';
        subject.report({ code: 'not-instantiable', message, remedy, position });
      }
      return {
        kind: 'new',
        class: maker.class,
        ...planArguments(maker, subject),
        mayBeFunction: !maker.exact,
        position,
      };
    case 'function':
      return {
        kind: 'function',
        function: subject.use(maker.reference, position),
        ...planArguments(maker, subject),
        position,
      };
    case 'method': {
      const owner = planValue(maker.owner, UNKNOWN, anywhere, subject);
      return {
        kind: 'method',
        owner,
        method: maker.method.text,
        ...planArguments(maker, subject),
        position,
      };
    }
    case 'field':
      return {
        kind: 'value',
        value: { kind: 'export', reference: subject.use(maker.reference, position) },
        position,
      };
    case 'value':
      if (maker.value.kind === 'instance') return { kind: 'given', instance: maker.value.instance, position };
      return { kind: 'value', value: planValue(maker.value, UNKNOWN, anywhere, subject), position };
    case 'invalid':
      if (maker.finding) subject.report(maker.finding);
      // The arguments may hold mistakes of their own.
      for (const { value } of definition.constructorArgs)
        planValue(value, UNKNOWN, { ...anywhere, moot: true }, subject);
      return { kind: 'value', value: NOTHING, position };
  }
}
