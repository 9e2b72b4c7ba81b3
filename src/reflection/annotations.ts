import type { Annotated, Annotation, ObjectType, StaticValue, Type } from './type.js';

/** The first decorator with an id such as `beanwire#Order` on a class, a member or a parameter. */
export function findAnnotation(holder: Annotated | undefined, id: string): Annotation | undefined {
  return holder?.annotations?.find((annotation) => annotation.id === id);
}

export function findAnnotations(holder: Annotated | undefined, id: string): Annotation[] {
  return holder?.annotations?.filter((annotation) => annotation.id === id) ?? [];
}

/** A class and the classes above it, nearest first. */
export function lineageOf(type: ObjectType): ObjectType[] {
  const lineage = new Set([type]);
  for (const { supertypes } of lineage) {
    for (const supertype of supertypes) if (supertype.isClass) lineage.add(supertype);
  }
  return [...lineage];
}

export function mayBeDecorated(type: Type): type is ObjectType {
  return type.kind === 'object' && lineageOf(type).some(({ annotations }) => annotations !== undefined);
}

/** Like `findAnnotation`, but also on superclasses or, given a member's name, on what that overrides. */
export function findInheritedAnnotation(
  type: ObjectType,
  id: string,
  member?: string,
): Annotation | undefined {
  for (const each of lineageOf(type)) {
    const found = findAnnotation(member === undefined ? each : each.members.get(member), id);
    if (found) return found;
  }
  return undefined;
}

/** An entry of the options that a decorator is given, as in `@Autowired({ required: false })`. */
export function optionOf({ args }: Annotation, name: string): StaticValue | undefined {
  const option = args.findLast((argument) => argument.kind === 'object')?.entries.get(name);
  return option?.kind === 'null' ? undefined : option;
}

/** What stands before the options or else, under `name`, among them: `@Bean('a')` or `@Bean({ name: 'a' })`. */
export function mainArgumentOf(annotation: Annotation, name: string): StaticValue | undefined {
  const [first] = annotation.args;
  return first && first.kind !== 'object' && first.kind !== 'null' ? first : optionOf(annotation, name);
}

/** For arguments that take one value or a list of them. */
export function itemsOf(value: StaticValue | undefined): readonly StaticValue[] {
  if (value === undefined || value.kind === 'null') return [];
  return value.kind === 'array' ? value.items : [value];
}
