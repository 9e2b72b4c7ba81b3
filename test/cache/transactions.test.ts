import { failure } from '../support/context.js';
import { REDIS_URL, describeWithRedis, redisPrefix } from '../support/redis.js';
import { cached, gate } from './support.js';

const others = `
  <jdbc:embedded-database id="dataSource"/>
  <bean id="transactions" class="beanwire/jdbc#DataSourceTransactionManager"><constructor-arg ref="dataSource"/></bean>`;

async function startWith(attributes) {
  const app = await cached({ manager: `<cache:manager ${attributes}/>`, others });
  const transactions = app.context.getBean('transactions');
  const inTransaction = (work, definition = {}) => transactions.execute(definition, work);
  /** Does some work in a transaction, which stays open until `end`. */
  async function begun(work) {
    const pause = gate();
    const ended = inTransaction(async (status) => {
      await work();
      if ((await pause.work()) === 'rollback') status.setRollbackOnly();
    });
    await Promise.race([pause.started, ended]);
    return (how) => (pause.finish(how), ended);
  }
  return { ...app, inTransaction, begun };
}

function describeStore(attributes) {
  const start = () => startWith(`transaction-aware="true" ${attributes()}`);

  test.each([
    ['commit', ['put', undefined, 3]],
    ['rollback', ['old', 'old', undefined]],
  ])('puts, evictions and loads wait for the %s', async (how, expected) => {
    const { pets, cache, begun } = await start();
    const values = () => Promise.all([1, 2, 3].map(async (id) => (await cache.get(id))?.value));
    await Promise.all([cache.put(1, 'old'), cache.put(2, 'old')]);
    const end = await begun(() => Promise.all([pets.save(1, 'put'), pets.remove(2), pets.find(3)]));
    expect(await values()).toEqual(['old', 'old', undefined]);
    await end(how);
    expect(await values()).toEqual(expected);
  });

  test('a load is shared inside its transaction, and not outside', async () => {
    const { pets, begun } = await start();
    pets.work = () => 'uncommitted';
    const end = await begun(async () => [await pets.find(1), await pets.find(1)]);
    pets.work = () => 'committed';
    expect([await pets.find(1), pets.runs]).toEqual(['committed', 2]);
    await end('rollback');
    expect(await pets.find(1)).toBe('committed');
  });

  test('a transaction does not read what it has evicted', async () => {
    const { pets, cache, inTransaction } = await start();
    await cache.put(1, 'old');
    expect(await inTransaction(async () => (await pets.remove(1), pets.find(1)))).toBe(1);
  });

  test('what a transaction loads and then evicts is never stored', async () => {
    const { pets, manager, inTransaction } = await start();
    await inTransaction(async () => (await pets.find(1), pets.remove(1)));
    expect(manager.getStatistics().pets.puts).toBe(0);
  });

  test('an eviction before the commit overtakes a load that waits for it', async () => {
    const { pets, cache, begun } = await start();
    const end = await begun(() => pets.find(1));
    await cache.evict(1);
    await end('commit');
    expect(await cache.get(1)).toBeUndefined();
  });

  test('nothing of a NESTED call that is undone is stored', async () => {
    const { pets, cache, inTransaction } = await start();
    const undone = async () => (
      await pets.save(1, 'put'),
      await pets.find(2),
      Promise.reject(new Error('no'))
    );
    await inTransaction(() => failure(inTransaction(undone, { propagation: 'NESTED' })));
    expect([await cache.get(1), await cache.get(2)]).toEqual([undefined, undefined]);
  });

  test('a load that outlives its transaction is not stored', async () => {
    const { pets, cache, begun } = await start();
    const { work, started, finish } = gate();
    pets.work = work;
    let late;
    const end = await begun(() => ((late = pets.find(1)), started));
    await end('rollback');
    finish('uncommitted');
    await late;
    expect(await cache.get(1)).toBeUndefined();
  });
}

describe('in memory', () => {
  describeStore(() => '');
});
describeWithRedis('in Redis', () =>
  describeStore(() => `redis="${REDIS_URL}" key-prefix="${redisPrefix()}"`),
);

test('by default writes do not wait', async () => {
  const { pets, cache, begun } = await startWith('');
  const end = await begun(() => pets.save(1, 'put'));
  expect(cache.get(1)).toEqual({ value: 'put' });
  await end('commit');
});

test('a transaction does not wait for a load that waits for its connection', async () => {
  const { pets, inTransaction } = await startWith('');
  const { work, started, finish } = gate();
  pets.work = () => inTransaction(() => 'loaded');
  const inside = inTransaction(async () => (await work(), pets.find(1)));
  await started;
  const outside = pets.find(1);
  finish();
  expect(await Promise.all([inside, outside])).toEqual(['loaded', 'loaded']);
});
