import { types } from 'node:util';
import type { MikroORM } from '@mikro-orm/core';
import type { Entity, Metadata, Property } from './library.js';

/** MikroORM expects a DATE as text, where the data source gives a Date at local midnight. */
export function keepCalendarDatesAsText(orm: MikroORM, entities: readonly Metadata[]): void {
  const dates = new Map(entities.map((meta) => [meta, meta.props.filter(isCalendarDate)]));
  if ([...dates.values()].every(({ length }) => length === 0)) return;

  function mend(data: unknown, meta: Metadata | undefined): void {
    if (Array.isArray(data)) return data.forEach((item) => mend(item, meta));
    if (!meta || typeof data !== 'object' || data === null) return;
    const fields = data as Entity;
    for (const { name } of dates.get(meta) ?? [])
      if (types.isDate(fields[name])) fields[name] = asText(fields[name]);
    for (const { name, targetMeta } of meta.relations) mend(fields[name], targetMeta);
  }

  const mapResult = orm.em.getDriver().mapResult.bind(orm.em.getDriver()) as (
    row: unknown,
    meta: Metadata,
    ...rest: unknown[]
  ) => unknown;
  Object.assign(orm.em.getDriver(), {
    mapResult(row: unknown, meta: Metadata, ...rest: unknown[]): unknown {
      const data = mapResult(row, meta, ...rest);
      mend(data, meta?.root);
      return data;
    },
  });
}

function isCalendarDate({ columnTypes, runtimeType }: Property): boolean {
  return columnTypes?.[0] === 'date' && runtimeType !== 'Date';
}

function asText(date: Date): string {
  const [year, month, day] = [date.getFullYear(), date.getMonth() + 1, date.getDate()].map(String);
  return `${year!.padStart(4, '0')}-${month!.padStart(2, '0')}-${day!.padStart(2, '0')}`;
}
