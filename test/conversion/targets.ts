import { namedTarget } from '../../src/conversion/named-targets.js';
import type { ObjectTarget, Target } from '../../src/conversion/target.js';

export function named(target: string | Target): Target {
  return typeof target === 'string' ? namedTarget(target)! : target;
}

export function union(...options: (string | Target)[]): Target {
  return { kind: 'union', options: options.map(named) };
}

export function record(value: string | Target): Target {
  return { kind: 'record', value: named(value) };
}

export function array(element: string | Target): Target {
  return { kind: 'array', element: named(element) };
}

export function object(fields: Record<string, string | Target>, required: string[] = []): ObjectTarget {
  const entries = Object.entries(fields).map(([name, field]) => [name, named(field)] as const);
  return { kind: 'object', name: 'Options', required, fields: entries };
}
