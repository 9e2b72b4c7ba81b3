import { fitsByName } from '../planning/live-values.js';
import type { Shape } from '../planning/plan.js';
import type { Container } from './container.js';

/** Whether a value is an instance of a declared type. */
export function hasShape(value: unknown, shape: Shape, container: Container): boolean {
  if (shape.kind !== 'class' || !shape.reference) return fitsByName(value, shape);
  const type = container.exported(shape.reference);
  return typeof type === 'function' && value instanceof type;
}
