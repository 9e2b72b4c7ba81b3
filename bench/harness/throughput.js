import { markdownTable, summarise, times, withSpread } from './figures.js';

const GOAL = 0.9;

export const LOADS = [1, 10].map((clients) => ({
  clients,
  label: clients === 1 ? 'one client' : `${clients} clients`,
}));

/** The report of a suite whose samples have `perSecond`. Each load is compared with the library alone. */
export function throughputReport(results, { unit, library }) {
  const rateOf = ({ samples }) => summarise(samples.map(({ perSecond }) => perSecond));
  const rows = results.map((result) => {
    const baseline = results.find(({ role, label }) => role === 'baseline' && label === result.label);
    return { ...result, rate: rateOf(result), ratio: rateOf(result).median / rateOf(baseline).median };
  });
  return {
    table: markdownTable(
      ['Contender', 'Load', `${unit} a second`, `Against ${library}`],
      rows.map(({ name, label, rate, ratio }) => [name, label, withSpread(rate), times(ratio)]),
    ),
    targets: rows
      .filter(({ role }) => role === 'ours')
      .map(({ name, label, ratio }) => ({
        subject: name,
        goal: `${label}: ≥ ${GOAL} × the throughput of ${library}`,
        value: ratio,
        limit: GOAL,
        measured: times(ratio),
        met: ratio >= GOAL,
      })),
  };
}
