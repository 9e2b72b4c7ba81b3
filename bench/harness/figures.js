export function summarise(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  const median = (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
  return { median, min: sorted[0], max: sorted.at(-1) };
}

/** Three significant digits, but every digit before the point. */
export function figure(value) {
  const digits = Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString('en-US', digits);
}

export function spread({ min, max }) {
  return `${figure(min)} to ${figure(max)}`;
}

export function withSpread(summary) {
  return `${figure(summary.median)} (${spread(summary)})`;
}

export function times(ratio) {
  return `${ratio.toFixed(2)} ×`;
}

/** A target is met when the measured value is no more than its limit. */
export function target(subject, goal, { value, limit, format }) {
  return { subject, goal, value, limit, measured: format(value), met: value <= limit };
}

export function markdownTable(headings, rows) {
  const widths = headings.map((heading, column) =>
    Math.max(3, heading.length, ...rows.map((row) => row[column].length)),
  );
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [headings, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

export function targetTable(targets) {
  return markdownTable(
    ['Contender', 'Target', 'Measured', 'Result'],
    targets.map(({ subject, goal, measured, met }) => [subject, goal, measured, met ? 'met' : '**missed**']),
  );
}
