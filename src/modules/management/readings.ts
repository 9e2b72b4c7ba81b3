import type { RunningContext } from '../../context/running-context.js';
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
    {
      kind: 'Gauge',
      name: 'beanwire_attribute',
      help: 'The exported attributes that are numbers.',
      labelNames: ['bean', 'attribute'],
      read: async () => (await Promise.all(exports().map(attributesOf))).flat(),
    },
  ];
}

async function attributesOf(exported: ExportedBean): Promise<Sample[]> {
  const { bean } = exported.declared;
  return (await exported.numbers()).map(([attribute, value]) => [{ bean, attribute }, value]);
}
