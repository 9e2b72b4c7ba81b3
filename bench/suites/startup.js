import { javascriptModules } from '../apps/classes.js';
import { DOCUMENTS } from '../apps/documents.js';
import { expectedFingerprint, idsOf, singletonGraph } from '../apps/graphs.js';
import { singletonConstants } from '../contenders/by-hand.js';
import { IOC, compiled, handWritten, peers } from '../contenders/wiring.js';
import { expectEqual } from '../harness/errors.js';
import { target, times } from '../harness/figures.js';
import { rank, rankingTable } from '../harness/ranking.js';

const graph = singletonGraph({ count: 1000, modules: 50 });
const expected = expectedFingerprint(graph, idsOf(graph));

export const startup = {
  name: 'startup',
  method:
    'The whole process, from spawn to exit, for 1,000 singletons (two references and a number each) in 50 ES ' +
    'modules. `beanwire-xml` and `beanwire-yaml` are `ioc run`. The time of the checksum is subtracted.',
  rounds: 11,
  warmUp: true,

  setUp: () => ({
    files: {
      ...javascriptModules(graph, { census: true }),
      'beans.xml': DOCUMENTS.xml(graph),
      'beans.yaml': DOCUMENTS.yaml(graph),
    },
    contenders: [
      handWritten('by-hand', graph, singletonConstants(graph)),
      { name: 'beanwire-xml', role: 'ours', command: [IOC, 'run', 'beans.xml'] },
      { name: 'beanwire-yaml', role: 'ours', command: [IOC, 'run', 'beans.yaml'] },
      compiled(),
      ...peers(graph, { buildAll: true }),
    ],
  }),

  command: (contender) => contender.command ?? [contender.entry],

  sample(output) {
    const { fingerprint, censusMilliseconds } = output.json();
    expectEqual('the graph', fingerprint, expected);
    return { milliseconds: output.milliseconds - censusMilliseconds };
  },

  report(results) {
    const ranking = rank(results, 'milliseconds');
    const targets = ranking
      .filter(({ role }) => role === 'ours')
      .map(({ name, ratio }) => {
        const limit = name === 'beanwire-compiled' ? 1.3 : 3;
        return target(name, `≤ ${limit} × by-hand`, { value: ratio, limit, format: times });
      });
    return { table: rankingTable(ranking, 'ms'), targets };
  },
};
