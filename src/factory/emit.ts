import type { ValuePlan } from '../planning/plan.js';

// The JavaScript that `ioc compile` writes and that a hot prototype runs. Users' text enters it only here.

/** Characters that JSON leaves as they are, but that would mislead a reader of the code. */
const INVISIBLE = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;

export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(text);
}

/** A primitive as source. */
export function literal(value: unknown): string {
  switch (typeof value) {
    case 'string': {
      const quoted = JSON.stringify(value).replace(
        INVISIBLE,
        (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
      );
      return /['"]/.test(value) ? quoted : `'${quoted.slice(1, -1)}'`;
    }
    case 'bigint':
      return `${value}n`;
    case 'number':
      return Object.is(value, -0) ? '-0' : String(value);
    default:
      return value === null ? 'null' : value === undefined ? 'undefined' : value ? 'true' : 'false';
  }
}

export function isPrimitive(value: unknown): boolean {
  return Object(value) !== value && typeof value !== 'symbol';
}

export function memberAccess(object: string, name: string): string {
  return isIdentifier(name) ? `${object}.${name}` : `${object}[${literal(name)}]`;
}

/** A key of an object literal. Only a computed `__proto__` is an ordinary key. */
export function objectKey(name: string): string {
  return name === '__proto__' ? `[${literal(name)}]` : isIdentifier(name) ? name : literal(name);
}

/** An expression for a value. Constants and collections are written out, and `rest` supplies all else, in order. */
export function expressionOf(plan: ValuePlan, rest: (plan: ValuePlan) => string): string {
  const each = (part: ValuePlan): string => expressionOf(part, rest);
  switch (plan.kind) {
    case 'constant':
      return isPrimitive(plan.value) ? literal(plan.value) : rest(plan);
    case 'array':
      return `[${plan.items.map(each).join(', ')}]`;
    case 'set':
      return `new Set([${plan.items.map(each).join(', ')}])`;
    case 'map':
      return `new Map([${plan.entries.map((entry) => `[${entry.map(each).join(', ')}]`).join(', ')}])`;
    case 'object': {
      const fields = plan.entries.map(([key, value]) => {
        const name =
          key.kind === 'constant' && typeof key.value === 'string' ? objectKey(key.value) : `[${each(key)}]`;
        return `${name}: ${each(value)}`;
      });
      return fields.length === 0 ? '{}' : `{ ${fields.join(', ')} }`;
    }
    default:
      return rest(plan);
  }
}
