import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import { listOf } from '../../../diagnostics/suggest.js';
import { partsOf } from '../../../planning/module-values.js';
import { findAnnotation, itemsOf, optionOf } from '../../../reflection/annotations.js';
import type { Annotation, Member, StaticValue } from '../../../reflection/type.js';
import { LOCK_MODES, type LockModeType } from '../decorators.js';
import { QueryMistake } from '../queries/method-name.js';
import type { QuerySettings } from '../repositories/declaration.js';

/** Only what is set. The document has the last word. */
export function settingsOf(member: Member, query: NamespaceElement | undefined): QuerySettings {
  const entries = [fromDecorators(member), query ? fromElement(query) : {}].flatMap((each) =>
    Object.entries(each),
  );
  const settings: QuerySettings = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  const { sql, procedure, modifying, lock } = settings;
  if (lock !== undefined && !LOCK_MODES.includes(lock))
    throw new QueryMistake(
      `has the lock mode '${lock}', which does not exist`,
      `Give ${listOf(LOCK_MODES, 'or')}.`,
    );
  if (sql !== undefined && procedure !== undefined)
    throw new QueryMistake('has both SQL and a procedure', 'Remove one.');
  if (modifying && sql === undefined)
    throw new QueryMistake('is marked as modifying, but has no SQL', 'Give it a query.');
  if (lock && (sql ?? procedure) !== undefined)
    throw new QueryMistake('has a lock and its own SQL', 'Write FOR UPDATE in the SQL.');
  if (!modifying && /^\s*(?:insert|update|delete)\b(?![^]*\breturning\b)/i.test(sql ?? ''))
    throw new QueryMistake(
      'has SQL that writes, but is not marked as modifying',
      'Add @Modifying, or set modifying on its <jpa:query>.',
    );
  return settings;
}

function fromDecorators(member: Member): QuerySettings {
  const find = (name: string): Annotation | undefined => findAnnotation(member, `beanwire/jpa#${name}`);
  const [query, modifying, procedure, lock, graph] = [
    'Query',
    'Modifying',
    'Procedure',
    'Lock',
    'EntityGraph',
  ].map(find);
  const counting = query && optionOf(query, 'countQuery');
  const clears = modifying && optionOf(modifying, 'clearAutomatically');
  return {
    sql: query && textOf(query.args[0], query),
    countSql: counting && textOf(counting, query),
    modifying: modifying && true,
    clearAutomatically: clears?.kind === 'boolean' ? clears.value : undefined,
    procedure: procedure && (procedure.args[0] ? textOf(procedure.args[0], procedure) : member.name),
    lock: lock && (textOf(lock.args[0], lock) as LockModeType),
    graph: graph?.args.flatMap(itemsOf).map((path) => textOf(path, graph)),
  };
}

function textOf(value: StaticValue | undefined, { name }: Annotation): string {
  if (value?.kind === 'string') return value.value;
  throw new QueryMistake(
    `has a @${name} whose text cannot be read from source`,
    'Give it a string or a constant.',
  );
}

function fromElement({ attributes, text }: NamespaceElement): QuerySettings {
  const setting = (name: string): string | undefined => attributes.get(name)?.text;
  const flag = (name: string): boolean | undefined =>
    attributes.has(name) ? setting(name) === 'true' : undefined;
  return {
    sql: setting('sql') ?? text?.text.trim(),
    countSql: setting('count-sql'),
    modifying: flag('modifying'),
    clearAutomatically: flag('clear-automatically'),
    procedure: setting('procedure'),
    lock: setting('lock') as LockModeType | undefined,
    graph: attributes.has('entity-graph') ? partsOf(setting('entity-graph')) : undefined,
  };
}
