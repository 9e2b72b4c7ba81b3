import type { RunningContext } from '../../context/running-context.js';
import { callIfPresent, hasMethods } from '../../factory/methods.js';
import type { CacheStatistics } from '../cache/roles.js';
import type { Pool } from '../jdbc/pool.js';
import type { ExportedBean } from './exported-bean.js';
import { poolOf, singletonsOf } from './singletons.js';

type Sample = readonly [labels: Record<string, string>, value: number];

/** A metric whose values are read when they are asked for. */
interface Reading {
  readonly kind: 'Gauge' | 'Counter';
  readonly name: string;
  readonly help: string;
  readonly labelNames: readonly string[];
  readonly read: () => Sample[] | Promise<Sample[]>;
}

const CACHE_FIGURES = ['hits', 'misses', 'puts', 'evictions'] as const;

export function readingsOf(context: RunningContext, exports: () => readonly ExportedBean[]): Reading[] {
  const ofPools = (name: string, help: string, figure: (pool: Pool) => number): Reading => ({
    kind: 'Gauge',
    name,
    help,
    labelNames: ['bean'],
    read: () =>
      [...singletonsOf(context.container)].flatMap(([instance, bean]): Sample[] => {
        const pool = poolOf(instance);
        return pool ? [[{ bean }, figure(pool)]] : [];
      }),
  });
  return [
    {
      kind: 'Gauge',
      name: 'beanwire_ready',
      help: '1 from the end of the start to the beginning of the shutdown.',
      labelNames: [],
      read: () => [[{}, Number(context.isReady)]],
    },
    ofPools(
      'beanwire_pool_connections_active',
      'The connections that a data source has lent out.',
      (pool) => pool.inUse,
    ),
    ofPools('beanwire_pool_connections_max', 'The pool size of a data source.', (pool) => pool.size),
    ...CACHE_FIGURES.map((figure): Reading => ({
      kind: 'Counter',
      name: `beanwire_cache_${figure}_total`,
      help: `The ${figure} of a cache in this process.`,
      labelNames: ['bean', 'cache'],
      read: () => cachesOf(context, figure),
    })),
    {
      kind: 'Gauge',
      name: 'beanwire_attribute',
      help: 'The exported attributes that are numbers.',
      labelNames: ['bean', 'attribute'],
      read: async () => (await Promise.all(exports().map(attributesOf))).flat(),
    },
  ];
}

function cachesOf({ container }: RunningContext, figure: keyof CacheStatistics): Sample[] {
  return [...singletonsOf(container)].flatMap(([manager, bean]) => {
    if (!hasMethods(manager, ['getCache', 'getStatistics'])) return [];
    // An application's own manager may mean something else by that method.
    const caches = Object.entries(
      Object(callIfPresent(manager, 'getStatistics')) as Record<string, Partial<CacheStatistics> | null>,
    );
    return caches.flatMap(([cache, statistics]): Sample[] => {
      const count = statistics?.[figure];
      return typeof count === 'number' ? [[{ bean, cache }, count]] : [];
    });
  });
}

async function attributesOf(exported: ExportedBean): Promise<Sample[]> {
  const { bean } = exported.declared;
  return (await exported.numbers()).map(([attribute, value]) => [{ bean, attribute }, value]);
}
