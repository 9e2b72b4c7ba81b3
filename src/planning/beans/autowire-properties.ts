import { targetOf } from '../../conversion/target-of.js';
import type { Target } from '../../conversion/target.js';
import type { AutowireMode } from '../../definitions/bean-definition.js';
import { capitalised } from '../../definitions/letter-case.js';
import type { Typed } from '../bean-types.js';
import { type Writable, writablesOf } from '../members.js';
import type { PropertyPlan, ValuePlan } from '../plan.js';
import { AWARE } from '../role-methods.js';
import { autowire, explained } from './autowire.js';
import { planReference } from './plan-reference.js';
import { type Subject, destination } from './subject.js';

/** Fills the properties that the document leaves unset and that take a bean, in alphabetical order. */
export function autowireProperties(
  mode: AutowireMode,
  bean: Typed,
  given: ReadonlySet<string>,
  subject: Subject,
): PropertyPlan[] {
  const { position } = subject.definition;
  if (mode !== 'byName' && mode !== 'byType') return [];
  return writablesOf(bean.type)
    .filter(
      ({ name, type }) =>
        !given.has(name) && !isSimple(targetOf(type)) && !AWARE.includes(`set${capitalised(name)}`),
    )
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((writable) => {
      const { name, type } = writable;
      const value =
        mode === 'byName'
          ? byName(writable, subject)
          : autowire(type, { what: `property '${name}'`, position }, { required: false }, subject);
      return value ? { name, path: [{ kind: 'property', name }], value, autowired: true, position } : [];
    });
}

function byName({ name, type }: Writable, subject: Subject): ValuePlan | undefined {
  const { position } = subject.definition;
  const bean = subject.catalog.find(name);
  if (!bean || bean.definition.abstract) return undefined;
  const plan = planReference(
    { kind: 'ref', name, position },
    type,
    destination(`property '${name}'`, name),
    subject,
  );
  return explained(plan, 'it has the name of the property');
}

function isSimple(target: Target): boolean {
  if (target.kind === 'array') return target.element.kind !== 'any' && isSimple(target.element);
  if (target.kind === 'union') return target.options.every(isSimple);
  return !['any', 'object', 'function', 'set', 'map', 'record', 'tuple'].includes(target.kind);
}
