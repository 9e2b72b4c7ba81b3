import { codeFrame } from './code-frame.js';
import { Span, describeLine, displayPath } from './position.js';
import type { Problem, Severity } from './problem.js';

export type Paint = (role: Severity | 'place' | 'gutter', text: string) => string;

const MAX_PATH_LENGTH = 12;

/**
 * A problem as text:
 *
 * ```text
 * beans.xml:14:31 error unknown-bean: bean 'orders' refers to 'paymentGatway', which is not defined
 *   14 |     <property name="gateway" ref="paymentGatway"/>
 *      |                              ^^^^^^^^^^^^^^^^^^^
 *   Did you mean 'paymentGateway' (payments.xml:3)?
 * ```
 */
export function formatProblem(problem: Problem, paint: Paint = (_role, text) => text): string {
  const { position, severity } = problem;
  const place = position?.file
    ? `${oneLine(displayPath(position.file))}:${position.line}:${position.column}`
    : '';
  const label = paint(severity, `${severity} ${problem.code}`);
  const lines = [`${place && `${paint('place', place)} `}${label}: ${oneLine(problem.message)}`];

  if (position instanceof Span) {
    const { gutter, text, marker } = codeFrame(position);
    lines.push(
      `  ${paint('gutter', `${gutter} |`)} ${text}`.trimEnd(),
      `  ${paint('gutter', `${' '.repeat(gutter.length)} |`)} ${paint(severity, marker)}`,
    );
  }
  if (problem.path && problem.path.length > 1) lines.push(`  Path: ${oneLine(formatPath(problem.path))}`);
  for (const related of problem.related ?? []) {
    lines.push(oneLine(`  ${related.message} (${describeLine(related.position)})`));
  }
  lines.push(`  ${oneLine(problem.remedy)}`);
  return lines.join('\n');
}

export function formatPath(path: readonly string[]): string {
  if (path.length <= MAX_PATH_LENGTH) return path.join(' → ');
  const kept = MAX_PATH_LENGTH / 2 - 1;
  return [...path.slice(0, kept), `… ${path.length - 2 * kept} more …`, ...path.slice(-kept)].join(' → ');
}

/** A name from a document must not start a line of its own, which a terminal or a CI runner might obey. */
function oneLine(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => (character === '\n' ? '\\n' : '\ufffd'));
}
