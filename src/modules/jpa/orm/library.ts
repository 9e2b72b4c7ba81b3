import type * as core from '@mikro-orm/core';
import { loadLibrary } from '../../jdbc/drivers/load-library.js';
import { EmptyResultDataAccessError, InvalidDataAccessApiUsageError } from '../../jdbc/errors.js';
import type { Dialect } from '../../jdbc/sql/tokens.js';
import { OptimisticLockingFailureError } from '../errors.js';

/** MikroORM 6.6 or 7. The package of each driver also exports all of the core. */
export type Library = typeof core;
export type Entity = Record<string, unknown>;
export type Metadata = core.EntityMetadata<Entity>;
export type Property = core.EntityProperty<Entity>;

export const DRIVER_PACKAGES: Readonly<Record<Dialect, string>> = {
  sqlite: '@mikro-orm/libsql',
  postgres: '@mikro-orm/postgresql',
  mysql: '@mikro-orm/mysql',
};

export async function loadOrm(dialect: Dialect): Promise<Library> {
  await load('@mikro-orm/core');
  return await load(DRIVER_PACKAGES[dialect]);
}

/** MikroORM 7 has no default export. */
async function load(name: string): Promise<Library> {
  return (
    (await loadLibrary<Library | undefined>(name, 'An entity manager factory')) ??
    ((await import(name)) as Library)
  );
}

/** For what MikroORM itself throws. The errors of statements are the data source's already. */
export function translated(cause: unknown, library: Library): unknown {
  if (!(cause instanceof library.ValidationError)) return cause;
  if (cause instanceof library.OptimisticLockError)
    return new OptimisticLockingFailureError(cause.message, { cause });
  if (cause instanceof library.NotFoundError)
    return Object.assign(new EmptyResultDataAccessError(cause.message, 1, 0), { cause });
  return new InvalidDataAccessApiUsageError(cause.message, { cause });
}

export function isToMany({ kind }: Property): boolean {
  return kind === '1:m' || kind === 'm:n';
}

export function isToOne({ kind }: Property): boolean {
  return kind === 'm:1' || kind === '1:1';
}

/** Without those that MikroORM adds for the columns of embeddables and for its own use. */
export function declaredProperties(meta: Metadata): Property[] {
  return Object.values(meta.properties).filter(
    (property) => !property.embedded && property.userDefined !== false,
  );
}

export function hasTextColumn({ columnTypes }: Property): boolean {
  return /char|text|^enum/i.test(columnTypes?.[0] ?? '');
}
