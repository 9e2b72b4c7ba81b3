import { misuse } from '../errors.js';
import {
  type Metadata,
  type Property,
  declaredProperties,
  hasTextColumn,
  isToMany,
  isToOne,
} from '../orm/library.js';
import { QueryMistake, type Shape, checkPath } from './method-name.js';

const shapes = new WeakMap<Metadata, ReadonlyMap<string, Shape>>();
const NO_PROPERTIES: ReadonlyMap<string, Shape> = new Map();

export function shapeOf(meta: Metadata): Shape {
  return { name: meta.className, kind: 'other', properties: () => propertiesOf(meta) };
}

function propertiesOf(meta: Metadata | undefined): ReadonlyMap<string, Shape> {
  if (!meta) return NO_PROPERTIES;
  if (!shapes.has(meta)) {
    const stored = declaredProperties(meta).filter(({ persist, formula }) => persist !== false || formula);
    shapes.set(meta, new Map(stored.map((property) => [property.name, shapeOfProperty(property)])));
  }
  return shapes.get(meta)!;
}

function shapeOfProperty(property: Property): Shape {
  const { targetMeta, name } = property;
  return {
    name: targetMeta?.className ?? `'${name}'`,
    kind: kindOf(property),
    properties: () => propertiesOf(targetMeta),
  };
}

export function kindOf(property: Property): Shape['kind'] {
  if (isToMany(property)) return 'collection';
  if (property.targetMeta) return 'other';
  if (property.runtimeType === 'boolean') return 'boolean';
  return property.runtimeType === 'string' || hasTextColumn(property) ? 'text' : 'other';
}

/** Where a path of properties leads. */
export interface Target {
  readonly path: readonly string[];
  readonly property: Property;
  /** The start of the path, as far as it leads to the table that has the column. */
  readonly joins: readonly string[];
  readonly column: string | undefined;
  readonly passesCollection: boolean;
}

export function targetOf(path: readonly string[], root: Metadata): Target {
  const steps: Property[] = [];
  for (const name of path) {
    const owner = steps.at(-1);
    steps.push(owner?.embeddedProps?.[name] ?? (owner?.targetMeta ?? root).properties[name]!);
  }
  const property = steps.at(-1)!;
  const joined = steps.slice(0, -1).findLastIndex((step) => isToOne(step) || isToMany(step)) + 1;
  const isColumn = !property.formula && !steps.some((step) => step.kind === 'embedded' && step.object);
  const column = isColumn ? property.fieldNames?.[0] : undefined;
  return { path, property, joins: path.slice(0, joined), column, passesCollection: steps.some(isToMany) };
}

/** For a path with dots that comes from a caller. `subject` starts the sentence of the error. */
export function checkedTarget(path: string, root: Metadata, subject: string, refusal = misuse): Target {
  reworded(subject, () => checkPath(path, shapeOf(root)), refusal);
  return targetOf(path.split('.'), root);
}

export function reworded<Result>(subject: string, action: () => Result, refusal = misuse): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof QueryMistake ? refusal(`${subject} ${error.message}. ${error.remedy}`) : error;
  }
}

/** `{ owner: { city: value } }` for the path `owner.city`. */
export function nested(path: readonly string[], value: unknown): object {
  return path.reduceRight((inner, name) => ({ [name]: inner }), value) as object;
}
