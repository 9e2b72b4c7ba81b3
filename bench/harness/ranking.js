import { figure, markdownTable, spread, summarise, times } from './figures.js';

/** The contenders from fastest to slowest, each in its faster style, with its ratio to the baseline. */
export function rank(results, field) {
  const all = results
    .map(({ samples, ...contender }) => ({
      ...contender,
      ...summarise(samples.map((sample) => sample[field])),
    }))
    .sort((a, b) => a.median - b.median);
  const baseline = all.find(({ role }) => role === 'baseline');
  return all
    .filter((row) => row === all.find(({ name }) => name === row.name))
    .map((row) => ({ ...row, ratio: row.median / baseline.median }));
}

export function rankingTable(ranking, unit) {
  const baseline = ranking.find(({ role }) => role === 'baseline');
  return markdownTable(
    ['Contender', `Median, ${unit}`, 'Spread', `Ratio to ${baseline.name}`],
    ranking.map((row) => [
      row.style ? `${row.name} (${row.style})` : row.name,
      figure(row.median),
      spread(row),
      times(row.ratio),
    ]),
  );
}
