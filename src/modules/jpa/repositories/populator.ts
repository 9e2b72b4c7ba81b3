import type { Resource } from '../../../resources/resource.js';
import { ScriptError } from '../../jdbc/errors.js';
import { messageOf } from '../../jdbc/messages.js';
import { misuse } from '../errors.js';
import type { Entity, Metadata } from '../orm/library.js';
import type { PersistenceUnit } from '../orm/persistence-unit.js';
import { checkedTarget } from '../queries/metadata.js';

/** Each object names its entity under `_class`. One whose id exists already updates that row. */
export function populate(files: readonly Resource[], unit: PersistenceUnit): Promise<number> {
  return unit.write('populate', async (em) => {
    const written = new Set<Metadata>();
    let count = 0;
    for (const file of files) {
      try {
        for (const { _class: name, ...fields } of [JSON.parse(file.getContentAsString()) as Entity].flat()) {
          if (typeof name !== 'string')
            throw misuse('An object has no "_class". Give it the name of its entity.');
          const meta = unit.metadataOf(name.replace(/^.*[.#]/, ''));
          for (const [key, value] of Object.entries(fields)) {
            const { runtimeType } = checkedTarget(key, meta, 'An object').property;
            if (runtimeType === 'bigint' && value !== null) fields[key] = BigInt(value as string);
          }
          const id = Object.fromEntries(meta.primaryKeys.map((key) => [key, fields[key]]));
          const hasId = !Object.values(id).includes(undefined);
          const stored = hasId && (await em.findOne(meta.class, id as never));
          if (stored) em.assign(stored, fields as never);
          else em.persist(em.create(meta.class, fields as never));
          if (hasId) written.add(meta);
          count++;
        }
        await em.flush();
        if (unit.pool.database.dialect === 'postgres')
          for (const meta of written) await advanceSequence(meta, unit);
      } catch (cause) {
        throw new ScriptError(`'${file.getFilename()}' could not be saved: ${messageOf(cause)}`, { cause });
      }
    }
    return count;
  });
}

/** PostgreSQL would hand out the ids that the files have taken. */
async function advanceSequence(meta: Metadata, unit: PersistenceUnit): Promise<void> {
  const key = meta.getPrimaryProps()[0]!;
  if (!key.autoincrement) return;
  const platform = unit.orm.em.getPlatform();
  const table = platform.quoteIdentifier(meta.schema ? `${meta.schema}.${meta.tableName}` : meta.tableName);
  const column = key.fieldNames[0]!;
  const highest = `(select max(${platform.quoteIdentifier(column)}) from ${table})`;
  const sql = `select setval(s, greatest(${highest}, pg_sequence_last_value(s))) from cast(pg_get_serial_sequence(?, ?) as regclass) s`;
  await unit.orm.em.getConnection().execute(sql, [table, column]);
}
