import type { ValueSpec } from '../../../definitions/bean-spec.js';
import { definitionFromSpec } from '../../../definitions/from-spec.js';
import type { Value } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';

/** What a class reference names, as opposed to an instance of it. */
export function exportSpec(reference: string): ValueSpec {
  const type = 'org.springframework.beans.factory.config.FieldRetrievingFactoryBean';
  return { bean: { class: type, properties: { staticField: reference } } };
}

export function valueAt(spec: ValueSpec, position: Position): Value {
  return definitionFromSpec({ value: spec }, () => position).value!;
}
