// The two suites that time `getBean`. They share the loop in probes/lookups.js.
import { javascriptModules } from '../apps/classes.js';
import { DOCUMENTS } from '../apps/documents.js';
import { expectedFingerprint, idsOf, prototypeGraph, singletonGraph } from '../apps/graphs.js';
import { nestedConstruction, singletonConstants } from '../contenders/by-hand.js';
import { compiled, handWritten, interpreted, peers } from '../contenders/wiring.js';
import { expectEqual } from '../harness/errors.js';
import { target, times } from '../harness/figures.js';
import { rank, rankingTable } from '../harness/ranking.js';

const singletons = singletonGraph({ count: 16, modules: 1 });
const prototypes = prototypeGraph();

export const singleton = lookupSuite({
  name: 'singleton',
  method: 'One `getBean` by name, of 16 singletons in turn. Each contender has a new process in each round.',
  graph: singletons,
  ids: idsOf(singletons),
  shared: true,
  contenders: [
    handWritten('Map.get', singletons, [
      ...singletonConstants(singletons),
      `const beans = new Map(Object.entries({ ${idsOf(singletons).join(', ')} }));`,
      'export const get = (id) => beans.get(id);',
    ]),
    interpreted(),
    compiled(),
  ],
  targets: ({ name, ratio }) => [target(name, '≤ 2 × Map.get', { value: ratio, limit: 2, format: times })],
});

export const prototype = lookupSuite({
  name: 'prototype',
  method:
    'One `getBean` that builds a tree of ten new objects, of which one takes a number and one a singleton. ' +
    '`beanwire-no-codegen` runs under `--disallow-code-generation-from-strings`. NestJS is awaited, as it has ' +
    'no synchronous way.',
  graph: prototypes,
  ids: ['part0'],
  shared: false,
  contenders: [
    handWritten('by-hand', prototypes, [
      ...singletonConstants(prototypes),
      `export const get = () => ${nestedConstruction(prototypes, 'part0')};`,
    ]),
    interpreted(),
    interpreted({ name: 'beanwire-no-codegen', flags: ['--disallow-code-generation-from-strings'] }),
    compiled(),
  ],
  targets({ name, median, ratio }, bestPeer) {
    const aim = target(name, 'aim: ≤ 2 × by-hand', { value: ratio, limit: 2, format: times });
    if (!bestPeer) return [aim];
    const share = { value: median / bestPeer.median, limit: 0.5, format: times };
    return [target(name, `≤ 0.5 × the best peer (${bestPeer.name})`, share), aim];
  },
});

function lookupSuite({ name, method, graph, ids, shared, contenders, targets }) {
  const expected = expectedFingerprint(graph, [...ids, ...ids]);
  return {
    name,
    method,
    rounds: 5,

    setUp: () => ({
      files: { ...javascriptModules(graph), 'beans.xml': DOCUMENTS.xml(graph) },
      contenders: [...contenders, ...peers(graph)],
    }),

    command: ({ flags = [], entry }) => [...flags, 'lookups.js', entry, ...ids],

    sample(output) {
      const { nanoseconds, calls, repeats, fingerprint } = output.json();
      expectEqual('the graph', fingerprint, expected);
      expectEqual('the number of calls that gave the same object again', repeats, shared ? calls : 0);
      return { nanoseconds };
    },

    report(results) {
      const ranking = rank(results, 'nanoseconds');
      const bestPeer = ranking.find(({ role }) => role === 'peer');
      const ours = ranking.filter(({ role }) => role === 'ours');
      return { table: rankingTable(ranking, 'ns'), targets: ours.flatMap((row) => targets(row, bestPeer)) };
    },
  };
}
