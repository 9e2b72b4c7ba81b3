import { javascriptModules } from '../apps/classes.js';
import { DOCUMENTS } from '../apps/documents.js';
import { expectedFingerprint, idsOf, singletonGraph } from '../apps/graphs.js';
import { expectEqual } from '../harness/errors.js';
import { figure, markdownTable, summarise, target, times, withSpread } from '../harness/figures.js';

const EMPTY = 10;
const REFERENCE = 1000;
const COUNTS = [EMPTY, REFERENCE, 10_000, 100_000];

const graphOf = (count) => singletonGraph({ count, classes: EMPTY, modules: 1 });

export const scale = {
  name: 'scale',
  method:
    '`loadContext` on one document of singletons, which share ten classes in one module. Time is that of the ' +
    'call, peak is the highest resident size of the process up to its return, and retained is heap and external ' +
    'memory after full collections. The "empty" process loads ten beans, one of each class, in the same format. ' +
    'A figure per bean is (the figure for n beans − the median of the empty process) / (n − 10). 1 KB is 1,000 bytes.',
  rounds: 3,

  setUp: () => ({
    files: javascriptModules(graphOf(EMPTY)),
    contenders: COUNTS.flatMap((count) => {
      const graph = graphOf(count);
      const expected = expectedFingerprint(graph, idsOf(graph));
      return Object.entries(DOCUMENTS).map(([format, document]) => {
        const entry = `beans-${count}.${format}`;
        const files = { [entry]: document(graph) };
        return { name: `beanwire-${format}`, role: 'ours', parameters: { count }, entry, files, expected };
      });
    }),
  }),

  command: ({ entry, parameters }) => ['--expose-gc', 'load.js', entry, String(parameters.count)],

  sample(output, { expected }) {
    const { fingerprint, ...figures } = output.json();
    expectEqual('the graph', fingerprint, expected);
    return figures;
  },

  report(results) {
    const names = [...new Set(results.map(({ name }) => name))];
    const rows = names.flatMap((name) => rowsOf(results.filter((result) => result.name === name)));
    const headings = ['Contender', 'Beans', 'Time, ms', 'Peak, MB'];
    const perBeanHeadings = ['Time a bean, µs', 'Peak a bean, KB', 'Retained a bean, KB'];
    return {
      table: markdownTable([...headings, ...perBeanHeadings], rows.map(cellsOf)),
      targets: rows.filter(({ count }) => count > REFERENCE).flatMap((row) => targetsOf(row, rows)),
    };
  },
};

function rowsOf(results) {
  const empty = results.find(({ count }) => count === EMPTY);
  const median = ({ samples }, field) => summarise(samples.map((sample) => sample[field])).median;
  return results.map((result) => {
    const { name, count, samples } = result;
    const totals = { milliseconds: median(result, 'milliseconds'), peakBytes: median(result, 'peakBytes') };
    if (result === empty) return { name, count, ...totals };
    const perBean = (field, factor) =>
      summarise(samples.map((sample) => (factor * (sample[field] - median(empty, field))) / (count - EMPTY)));
    return {
      name,
      count,
      ...totals,
      time: perBean('milliseconds', 1000),
      peak: perBean('peakBytes', 1 / 1000),
      retained: perBean('retainedBytes', 1 / 1000),
    };
  });
}

function cellsOf({ name, count, milliseconds, peakBytes, time, peak, retained }) {
  return [
    name,
    count === EMPTY ? 'empty' : figure(count),
    figure(milliseconds),
    figure(peakBytes / 1e6),
    ...[time, peak, retained].map((summary) => (summary ? withSpread(summary) : '')),
  ];
}

function targetsOf(row, rows) {
  const reference = rows.find(({ name, count }) => name === row.name && count === REFERENCE);
  const subject = `${row.name}, ${figure(row.count)}`;
  const growth = (field) => {
    // Noise can leave nothing of the smaller figure, and then there is no ratio to meet.
    const value = reference[field].median > 0 ? row[field].median / reference[field].median : NaN;
    return target(subject, `${field} a bean ≤ 1.5 × that at 1,000`, { value, limit: 1.5, format: times });
  };
  const size = { value: row.peak.median, limit: 10, format: (value) => `${figure(value)} KB` };
  return [growth('time'), growth('peak'), target(subject, 'peak a bean ≤ 10 KB', size)];
}
