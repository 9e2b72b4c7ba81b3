import { ConversionError, convert } from '../../conversion/convert.js';
import { targetOf } from '../../conversion/target-of.js';
import type { BeanDefinition } from '../../definitions/bean-definition.js';
import type { Value } from '../../definitions/value.js';
import { describeType, withoutNothing } from '../../reflection/relations.js';
import type { Type } from '../../reflection/type.js';
import type { Catalog } from '../catalog.js';
import { listedIn } from '../listed-values.js';
import type { Site } from '../plan.js';
import { Fit, fitOf } from './fit.js';
import { isDeferred, isExpression } from './plan-expression.js';
import type { Subject } from './subject.js';

/** Reports the first member of a `util:` collection that is sure not to convert for the place it is given to. */
export function checkMembers(
  { definition, home, name }: { definition: BeanDefinition; home: Catalog; name?: string },
  declared: Type,
  site: Site,
  subject: Subject,
): void {
  const listed = listedIn(definition);
  if (!listed) return;
  const misfit = membersOf(listed, withoutNothing(declared)).find(
    ([value, type]) => !mayFit(value, type, home),
  );
  if (!misfit) return;
  const [{ kind, position }, type] = misfit;
  subject.report({
    code: kind === 'text' ? 'invalid-value' : 'type-mismatch',
    message: `gives ${site.what} ${name === undefined ? 'a collection' : `the bean '${name}'`}, which holds something that is not ${describeType(type)}`,
    remedy: 'Correct that member, or give it another collection.',
    position: site.position,
    related: [{ message: 'The member', position }],
  });
}

function membersOf(listed: Value, type: Type): (readonly [Value, Type])[] {
  if ('items' in listed) return 'element' in type ? listed.items.map((item) => [item, type.element]) : [];
  if (!('entries' in listed) || (type.kind !== 'map' && type.kind !== 'record')) return [];
  return listed.entries.flatMap(({ key, value }) => [
    ...(type.kind === 'map' ? [[key, type.key] as const] : []),
    [value, type.value] as const,
  ]);
}

function mayFit(value: Value, type: Type, home: Catalog): boolean {
  if (value.kind === 'ref' && value.resolved?.deferred) return true;
  if (value.kind !== 'text') return fitOf(home.types.ofValue(value), type) !== Fit.none;
  if (value.type || isDeferred(value) || isExpression(value)) return true;
  try {
    convert(value.scalar ?? value.text, targetOf(type));
    return true;
  } catch (error) {
    if (error instanceof ConversionError) return false;
    throw error;
  }
}
