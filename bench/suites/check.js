import { typescriptModules } from '../apps/classes.js';
import { DOCUMENTS } from '../apps/documents.js';
import { singletonGraph } from '../apps/graphs.js';
import { IOC } from '../contenders/wiring.js';
import { expectEqual } from '../harness/errors.js';
import { figure, markdownTable, spread, summarise, target, times } from '../harness/figures.js';

const COUNT = 1000;
const LIMIT_MILLISECONDS = 1000;

const graph = singletonGraph({ count: COUNT, modules: COUNT });
// Only a bean's own source file says that its last argument is a number.
const brokenGraph = graph.map((bean) => ({ ...bean, weight: 'heavy' }));

export const check = {
  name: 'check',
  method:
    'The whole process of `ioc check` on 1,000 beans in 1,000 TypeScript files, each of which imports the types ' +
    'of its two references. An untimed run must first find a mistake planted in every bean.',
  rounds: 7,
  warmUp: true,

  setUp: () => ({
    files: typescriptModules(graph),
    contenders: Object.entries(DOCUMENTS).map(([format, document]) => ({
      name: `beanwire-${format}`,
      role: 'ours',
      entry: `beans.${format}`,
      broken: `broken.${format}`,
      files: {
        [`beans.${format}`]: document(graph, 'ts'),
        [`broken.${format}`]: document(brokenGraph, 'ts'),
      },
    })),
  }),

  command: ({ entry }) => [IOC, 'check', '--strict', entry],

  verify(application, { broken }) {
    const { stdout } = application.node([IOC, 'check', broken], { exitCode: 1 });
    expectEqual('the number of errors found', numberIn(stdout, /^Checked .* ([\d,]+) errors/m), COUNT);
  },

  sample({ milliseconds, stdout }) {
    expectEqual('the number of beans checked', numberIn(stdout, /^Checked ([\d,]+) beans/m), COUNT);
    return { milliseconds };
  },

  report(results) {
    const rows = results.map(({ name, samples }) => ({
      name,
      ...summarise(samples.map(({ milliseconds }) => milliseconds)),
    }));
    const format = (value) => `${figure(value)} ms`;
    return {
      table: markdownTable(
        ['Contender', 'Median, ms', 'Spread', 'Ratio to a second'],
        rows.map((row) => [
          row.name,
          figure(row.median),
          spread(row),
          times(row.median / LIMIT_MILLISECONDS),
        ]),
      ),
      targets: rows.map(({ name, median }) =>
        target(name, '≤ 1 s', { value: median, limit: LIMIT_MILLISECONDS, format }),
      ),
    };
  },
};

function numberIn(text, pattern) {
  return Number(pattern.exec(text)?.[1].replaceAll(',', ''));
}
