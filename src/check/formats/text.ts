import { type Paint, formatProblem } from '../../diagnostics/format-problem.js';
import type { Report, Summary } from '../report.js';
import { circumstancesOf } from './shared.js';

export function formatText({ problems, summary }: Report, paint: Paint): string {
  const blocks = problems.map((problem) =>
    [formatProblem(problem, paint), ...circumstancesOf(problem)].join('\n  '),
  );
  return [...blocks, formatSummary(summary, paint)].join('\n\n');
}

/** `Checked 12 beans in 3 documents: 2 errors, 1 warning.` */
export function formatSummary(summary: Summary, paint: Paint = (_role, text) => text): string {
  const { beans, documents, applications, profileSets } = summary;
  const extent = [
    `${counted(beans, 'bean')} in ${counted(documents, 'document')}`,
    ...(applications > 1 ? [`of ${applications} applications`] : []),
    ...(profileSets > 1 ? [`under ${profileSets} sets of profiles`] : []),
  ];
  const counts = (['error', 'warning', 'note'] as const)
    .filter((severity) => summary[`${severity}s`] > 0)
    .map((severity) => paint(severity, counted(summary[`${severity}s`], severity)));
  return `Checked ${documents > 0 ? extent.join(' ') : 'nothing'}: ${counts.join(', ') || 'no problems'}.`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
