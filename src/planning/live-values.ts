import type { Shape } from './plan.js';

/** Whether a live value is of a declared type, going by the names of its classes or by its members. */
export function fitsByName(value: unknown, shape: Shape): boolean {
  if (value == null) return false;
  switch (shape.kind) {
    case 'primitive':
      return typeof value === shape.name;
    case 'class':
      return classNamesOf(value).includes(shape.name);
    case 'interface':
      if (typeof value !== 'object' || shape.required.length === 0) return false;
      return (
        shape.required.every((name) => name in value) &&
        (shape.tags ?? []).every(([name, tag]) => Reflect.get(value, name) === tag)
      );
  }
}

function classNamesOf(value: unknown): string[] {
  const names: string[] = [];
  for (let holder = Object.getPrototypeOf(value); holder; holder = Object.getPrototypeOf(holder)) {
    if (Object.hasOwn(holder, 'constructor')) names.push(classNameOf(holder.constructor));
  }
  return names;
}

/** Our own classes state their names, since a minifier may change them. */
function classNameOf(type: { name: string; className?: string }): string {
  return Object.hasOwn(type, 'className') ? type.className! : type.name;
}
