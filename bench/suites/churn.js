import { compiled, interpreted } from '../contenders/wiring.js';
import { expectEqual } from '../harness/errors.js';
import { figure, markdownTable, summarise, target, times, withSpread } from '../harness/figures.js';

const COUNTS = [50_000, 250_000, 500_000, 750_000, 1_000_000];
const TOTAL = COUNTS.at(-1);
const document = 'churn.xml';

export const churn = {
  name: 'churn',
  method:
    'A million beans are made and dropped: prototypes, or beans of an `AsyncLocalScope` with one asynchronous ' +
    '`run` and one destroy callback each. The figures are heap and external memory in MB after full collections, ' +
    'when so many have been made. Growth is from the first of these to the last.',
  rounds: 3,

  setUp: () => ({
    contenders: ['prototype', 'scoped'].flatMap((kind) =>
      [interpreted({ document }), compiled({ document })].map((contender) => ({
        ...contender,
        parameters: { kind },
      })),
    ),
  }),

  command: ({ entry, parameters }) => [
    '--expose-gc',
    'churn.js',
    entry,
    parameters.kind,
    ...COUNTS.map(String),
  ],

  sample(output, { parameters }) {
    const { heapBytes, made, closed } = output.json();
    expectEqual('the number of beans made', made, TOTAL);
    expectEqual('the number of beans destroyed', closed, parameters.kind === 'scoped' ? TOTAL : 0);
    return { heapBytes };
  },

  report(results) {
    const rows = results.map(({ name, kind, samples }) => ({
      subject: `${name}, ${kind}`,
      heaps: COUNTS.map((_, point) => summarise(samples.map(({ heapBytes }) => heapBytes[point])).median),
      growth: summarise(samples.map(({ heapBytes }) => (heapBytes.at(-1) - heapBytes[0]) / 1000)),
    }));
    const format = (value) => `${figure(value)} KB`;
    return {
      table: markdownTable(
        ['Contender', ...COUNTS.map(figure), 'Growth, KB', 'Last to first'],
        rows.map(({ subject, heaps, growth }) => [
          subject,
          ...heaps.map((bytes) => (bytes / 1e6).toFixed(2)),
          withSpread(growth),
          times(heaps.at(-1) / heaps[0]),
        ]),
      ),
      // That is about a byte a bean. The smallest leak, a pointer a bean, would be eight times as much.
      targets: rows.map(({ subject, growth }) =>
        target(subject, 'flat heap: growth ≤ 1,000 KB', { value: growth.median, limit: 1000, format }),
      ),
    };
  },
};
