import { isAbsolute, relative, sep } from 'node:path';
import { formatPath } from '../../diagnostics/format-problem.js';
import { type Position, Span, describeLine, displayPath } from '../../diagnostics/position.js';
import type { ReportedProblem } from '../report.js';

const MAX_LISTED = 8;

/** Counts from 1, in UTF-16 units. `endColumn` is the first one past the end. */
export interface Region {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function regionOf(position: Position): Region {
  const end = position instanceof Span ? position.source.span(position.end) : position;
  return { line: position.line, column: position.column, endLine: end.line, endColumn: end.column };
}

/** Lines that say when a problem arises, if it does not always. */
export function circumstancesOf({ profiles, applications }: ReportedProblem): string[] {
  return [
    ...(applications ? [`Arises in: ${shortList(applications.map(displayPath))}`] : []),
    ...(profiles ? [`Arises under the profiles: ${shortList(profiles.map((set) => set.join('+')))}`] : []),
  ];
}

/** All that the text format says, for a reader who sees the code already. */
export function proseOf(problem: ReportedProblem): string {
  const { message, path = [], related = [], remedy } = problem;
  return [
    message,
    ...(path.length > 1 ? [`Path: ${formatPath(path)}`] : []),
    ...related.map((place) => `${place.message} (${describeLine(place.position)})`),
    remedy,
    ...circumstancesOf(problem),
  ].join('\n');
}

/** GitHub wants paths from the root of the checkout, in whichever folder a step runs. */
export function repositoryRoot(): string {
  const checkout = process.env['GITHUB_WORKSPACE'];
  return checkout && pathBelow(checkout, process.cwd()) !== undefined ? checkout : process.cwd();
}

/** A relative path with forward slashes, unless the file lies outside the root. */
export function pathBelow(root: string, file: string): string | undefined {
  const path = relative(root, file);
  const steps = path.split(sep);
  return steps[0] === '..' || isAbsolute(path) ? undefined : steps.join('/');
}

/** Control characters in names must not reach a terminal or a log. */
export function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, '\ufffd');
}

function shortList(items: readonly string[]): string {
  const more = items.length - MAX_LISTED;
  return printable(items.slice(0, MAX_LISTED).join(', ')) + (more > 0 ? ` and ${more} more` : '');
}
