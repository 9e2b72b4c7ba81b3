import { types } from 'node:util';
import type { Collection } from '@mikro-orm/core';
import type { Row } from '../../jdbc/drivers/driver.js';
import { findName, requireName } from '../../jdbc/names.js';
import { type Entity, type Library, type Metadata, isToMany } from '../orm/library.js';
import type { Field, Projection } from '../repositories/declaration.js';
import { checkedTarget } from './metadata.js';

type ObjectProjection = Extract<Projection, { kind: 'object' }>;

/** Makes results other than entities. */
export interface Projector {
  /** The paths that must be read. */
  pathsIn(meta: Metadata, subject: string): string[];
  fromEntity(entity: Entity, meta: Metadata): unknown;
  fromRow(row: Row, subject: string): unknown;
}

export function projectorOf(
  projection: Projection,
  classes: readonly unknown[],
  library: Library,
): Projector {
  function build(shape: ObjectProjection, valueOf: (field: Field) => unknown): unknown {
    const entries = shape.fields.map((field) => [field.name, valueOf(field)] as const);
    if (shape.class === undefined) return Object.fromEntries(entries);
    const Class = classes[shape.class] as new (...args: unknown[]) => object;
    return shape.assigns
      ? Object.assign(new Class(), Object.fromEntries(entries))
      : new Class(...entries.map(([, value]) => value));
  }

  function project(entity: Entity, meta: Metadata, shape: Projection): unknown {
    if (shape.kind !== 'object') return entity;
    return build(shape, ({ name, projection: inner }) => {
      const property = meta.properties[name]!;
      const value = entity[name];
      if (!property.targetMeta || value == null) return value;
      const one = (each: object): unknown =>
        project(library.Reference.unwrapReference(each) as Entity, property.targetMeta!, inner);
      return isToMany(property) ? (value as Collection<object>).getItems().map(one) : one(value);
    });
  }

  return {
    pathsIn: (meta, subject) => pathsOf(projection, '', meta, subject),
    fromEntity: (entity, meta) => project(entity, meta, projection),
    fromRow(row, subject) {
      if (projection.kind !== 'object') {
        const values = Object.values(row);
        return projection.kind === 'any' && values.length > 1 ? row : converted(values[0], projection);
      }
      const columns = Object.keys(row);
      return build(projection, ({ name, optional, projection: inner }) => {
        const column = optional
          ? findName(name, columns)
          : requireName(name, columns, `The result of ${subject}`, 'column');
        return column && converted(row[column], inner);
      });
    },
  };
}

/** A class that comes as an argument has no source here, so it gets the fields that a new instance has. */
export function projectorOfClass(Class: new () => object, library: Library): Projector {
  const fields = Object.keys(new Class()).map((name): Field => ({ name, projection: { kind: 'any' } }));
  return projectorOf({ kind: 'object', fields, class: 0, assigns: true }, [Class], library);
}

function pathsOf(projection: Projection, prefix: string, root: Metadata, subject: string): string[] {
  if (projection.kind !== 'object') return [];
  return projection.fields.flatMap(({ name, projection: inner }) => {
    const path = prefix + name;
    const { targetMeta, kind } = checkedTarget(path, root, `The projection of ${subject}`).property;
    if (!targetMeta || kind === 'embedded') return path;
    return inner.kind === 'object' ? pathsOf(inner, `${path}.`, root, subject) : `${path}.*`;
  });
}

/** Databases differ in what they give for a sum, a truth value or a time. */
export function converted(value: unknown, { kind }: Projection): unknown {
  if (value == null) return value;
  if (kind === 'number') return Number(value);
  if (kind === 'bigint') return BigInt(value as string);
  if (kind === 'boolean') return Boolean(Number(value));
  if (kind === 'string' && typeof value !== 'object') return String(value);
  return kind === 'date' && !types.isDate(value) ? new Date(value as string) : value;
}
