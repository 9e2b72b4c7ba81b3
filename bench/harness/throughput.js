import { markdownTable, summarise, times, withSpread } from './figures.js';

const GOAL = 0.9;

export const LOADS = [1, 10].map((clients) => ({
  clients,
  label: clients === 1 ? 'one client' : `${clients} clients`,
}));

/**
 * The report of a suite whose samples have `perSecond`. Each load is compared with the library alone, and may have
 * a `goal` of its own. A sample that was taken beside the library has its `ratio` already. `columns`
 * maps further headings to functions of a result.
 */
export function throughputReport(results, { unit, library, columns = {} }) {
  const rateOf = ({ samples }) => summarise(samples.map(({ perSecond }) => perSecond));
  const rows = results.map((result) => {
    const baseline = results.find(({ role, label }) => role === 'baseline' && label === result.label);
    const paired = result.samples.flatMap(({ ratio }) => ratio ?? []);
    const ratio =
      paired.length > 0 ? summarise(paired).median : rateOf(result).median / rateOf(baseline).median;
    return { ...result, rate: rateOf(result), ratio };
  });
  return {
    table: markdownTable(
      ['Contender', 'Load', `${unit} a second`, `Against ${library}`, ...Object.keys(columns)],
      rows.map((row) => [
        row.name,
        row.label,
        withSpread(row.rate),
        times(row.ratio),
        ...Object.values(columns).map((cell) => cell(row)),
      ]),
    ),
    targets: rows
      .filter(({ role }) => role === 'ours')
      .map(({ name, label, ratio, goal = GOAL }) => ({
        subject: name,
        goal: `${label}: ≥ ${goal} × the throughput of ${library}`,
        value: ratio,
        limit: goal,
        measured: times(ratio),
        met: ratio >= goal,
      })),
  };
}
