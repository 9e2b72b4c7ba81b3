import { bindProperties, type Binding } from '../../src/conversion/bind-properties.js';
import { ANY, type Target } from '../../src/conversion/target.js';
import { array, object, record, union } from './targets.js';

function keysOf(binding: Binding): unknown {
  if (binding.kind === 'leaf') return binding.key;
  if (binding.kind === 'list') return binding.items.map(keysOf);
  return Object.fromEntries(binding.entries.map(([name, part]) => [name, keysOf(part)]));
}

function bound(target: Target, listed: string[], unlisted: string[] = []): unknown {
  const get = (key: string): string | undefined => ([...listed, ...unlisted].includes(key) ? '1' : undefined);
  return keysOf({
    kind: 'object',
    target,
    entries: bindProperties('db', target, { get, keys: () => listed }),
  });
}

const pool = object({ host: 'string', pool: object({ maxSize: 'number' }) });

test.each(['db.pool.max-size', 'db.pool.maxSize', 'db.pool.max_size', 'DB_POOL_MAX_SIZE', 'DB_POOL_MAXSIZE'])(
  '%s feeds pool.maxSize',
  (key) => expect(bound(pool, [key, 'dbx.host', 'db.other'])).toEqual({ pool: { maxSize: key } }),
);

test('the spelling that is listed first wins', () => {
  expect(bound(pool, ['db.pool.maxSize', 'db.pool.max-size'])).toEqual({
    pool: { maxSize: 'db.pool.maxSize' },
  });
});

test('a source need not list the keys of plain fields', () => {
  expect(bound(pool, [], ['db.pool.max-size'])).toEqual({ pool: { maxSize: 'db.pool.max-size' } });
});

test('a list comes from indexes or from one key, whichever is listed first', () => {
  const target = object({ hosts: 'string[]' });
  expect(bound(target, ['db.hosts[10]', 'db.hosts[2]'])).toEqual({ hosts: ['db.hosts[2]', 'db.hosts[10]'] });
  expect(bound(target, ['DB_HOSTS', 'db.hosts[0]'])).toEqual({ hosts: 'DB_HOSTS' });
  expect(bound(target, ['db.hosts[0]', 'db.hosts', 'db.hosts[1]'])).toEqual({ hosts: ['db.hosts[0]'] });
});

test('a variable overrides one field of an element', () => {
  const target = object({ replicas: array(object({ host: 'string', port: 'number' })) });
  expect(bound(target, ['DB_REPLICAS_0_PORT', 'db.replicas[0].host', 'db.replicas[0].port'])).toEqual({
    replicas: [{ host: 'db.replicas[0].host', port: 'DB_REPLICAS_0_PORT' }],
  });
});

test('a record keeps the spelling of its keys', () => {
  const target = object({ labels: record('string'), pools: record(object({ size: 'number' })) });
  const keys = ['DB_LABELS_APP_NAME', 'db.labels.app.Name', 'db.labels[a/b]', 'db.pools[eu.1].size'];
  expect(bound(target, keys)).toEqual({
    labels: { 'app.Name': 'DB_LABELS_APP_NAME', 'a/b': 'db.labels[a/b]' },
    pools: { 'eu.1': { size: 'db.pools[eu.1].size' } },
  });
});

test('a union takes a value or the keys under it', () => {
  const target = object({ ssl: union('boolean', object({ ca: 'string' })) });
  expect(bound(target, ['db.ssl'])).toEqual({ ssl: 'db.ssl' });
  expect(bound(target, ['db.ssl.ca'])).toEqual({ ssl: { ca: 'db.ssl.ca' } });
});

test('without a type, keys are taken as they are spelt and variables only override', () => {
  expect(bound(ANY, ['DB_POOL_MAX_SIZE', 'DB_OTHER', 'db.pool.maxSize', 'db.hosts[0]'])).toEqual({
    pool: { maxSize: 'DB_POOL_MAX_SIZE' },
    hosts: ['db.hosts[0]'],
  });
});
