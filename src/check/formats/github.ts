import type { Position } from '../../diagnostics/position.js';
import type { Report, ReportedProblem } from '../report.js';
import { pathBelow, printable, proseOf, regionOf, repositoryRoot } from './shared.js';
import { formatSummary } from './text.js';

const COMMANDS = { error: 'error', warning: 'warning', note: 'notice' } as const;

/** Workflow commands, which GitHub Actions shows as annotations. */
export function formatGitHub({ problems, summary }: Report): string {
  return [...problems.map(annotationOf), formatSummary(summary)].join('\n');
}

function annotationOf(problem: ReportedProblem): string {
  const properties = Object.entries({ ...placeOf(problem.position), title: problem.code }).map(
    ([name, value]) => `${name}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`,
  );
  const message = proseOf(problem).replace(/[%\r\n]/g, encodeURIComponent);
  return printable(`::${COMMANDS[problem.severity]} ${properties.join(',')}::${message}`);
}

function placeOf(position: Position | undefined): Record<string, string | number> {
  if (!position?.file) return {};
  const file = pathBelow(repositoryRoot(), position.file) ?? position.file;
  const { line, column, endLine, endColumn } = regionOf(position);
  // GitHub takes columns only within one line, and counts the last one in.
  return line === endLine
    ? { file, line, col: column, endColumn: Math.max(column, endColumn - 1) }
    : { file, line, endLine };
}
