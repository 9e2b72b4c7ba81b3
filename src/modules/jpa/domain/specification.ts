import type { FilterQuery } from '@mikro-orm/core';
import { misuse } from '../errors.js';

/** A condition that can be named and combined: `Specification.where<Owner>({ city }).and(isAdult)`. */
export class Specification<Entity> {
  readonly #filter: (nothing: object) => unknown;

  private constructor(filter: (nothing: object) => unknown) {
    this.#filter = filter;
  }

  /** Takes a filter of MikroORM, or a function that makes one for each query. */
  static where<Entity>(filter: FilterQuery<Entity> | (() => FilterQuery<Entity>)): Specification<Entity> {
    return new Specification(() =>
      withoutGaps(typeof filter === 'function' ? (filter as () => unknown)() : filter),
    );
  }

  static not<Entity>(negated: Specification<Entity>): Specification<Entity> {
    return new Specification((nothing) => {
      const filter = negated.toPredicate(nothing);
      return isEmpty(filter) ? nothing : { $not: filter };
    });
  }

  /** Without any, it matches every row. */
  static allOf<Entity>(...all: Specification<Entity>[]): Specification<Entity> {
    return new Specification((nothing) => {
      const filters = all.map((each) => each.toPredicate(nothing)).filter((filter) => !isEmpty(filter));
      return filters.length > 0 ? { $and: filters } : {};
    });
  }

  and(other: Specification<Entity>): Specification<Entity> {
    return Specification.allOf(this, other);
  }

  or(other: Specification<Entity>): Specification<Entity> {
    return new Specification((nothing) => {
      const filters = [this.toPredicate(nothing), other.toPredicate(nothing)];
      return filters.some(isEmpty) ? {} : { $or: filters };
    });
  }

  /** @internal `nothing` is a filter that no row of the entity meets. */
  toPredicate(nothing: object): FilterQuery<Entity> {
    return this.#filter(nothing) as FilterQuery<Entity>;
  }
}

/** It matches every row, but MikroORM drops it from an OR or a NOT. */
function isEmpty(filter: unknown): boolean {
  return typeof filter === 'object' && filter !== null && Reflect.ownKeys(filter).length === 0;
}

function withoutGaps(filter: unknown, name = 'its filter'): unknown {
  if (filter === undefined) throw misuse(`A specification has undefined for ${name}. Give null for NULL.`);
  if (filter && (Array.isArray(filter) || (filter as object).constructor?.name === 'Object'))
    for (const [key, value] of Object.entries(filter))
      withoutGaps(value, /^[$\d]/.test(key) ? name : `'${key}'`);
  return filter;
}
