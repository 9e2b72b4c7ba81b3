import { type Position, type Source, Span } from '../diagnostics/position.js';
import type { Problem } from '../diagnostics/problem.js';
import type { Planning } from '../planning/planning.js';
import { formatOf } from '../readers/recognise.js';
import { cached } from '../reflection/lazy.js';

const COMMENTS = { xml: /<!--[^]*?-->/g, yaml: /(?<=^|\s)#.*/g };
const DIRECTIVE = /\bioc-ignore(-file)?[ \t]+([a-z][a-z, \t-]*)/g;
const WHOLE_FILE = 0;

/** The codes that are silenced on each line of a file. */
type Silences = Map<number, string[]>;

/** Drops the warnings that a comment names: on or above their line or their bean, or for the whole file. */
export function withoutSilenced(problems: readonly Problem[], { definitions }: Planning): Problem[] {
  const bySource = new Map<Source, Silences>();
  function silencedAt(position: Position | undefined): string[] {
    if (!(position instanceof Span)) return [];
    const silences = cached(bySource, position.source, () => silencesIn(position.source));
    return [WHOLE_FILE, position.line, openingLineOf(position)].flatMap((line) => silences.get(line) ?? []);
  }
  return problems.filter(
    ({ severity, code, position, bean = '' }) =>
      severity !== 'warning' ||
      ![position, definitions.get(bean)?.position].flatMap(silencedAt).includes(code),
  );
}

function silencesIn(source: Source): Silences {
  const silences: Silences = new Map();
  if (!source.text.includes('ioc-ignore')) return silences;
  const comments = COMMENTS[formatOf(source)];
  const uncommented = source.text.replace(comments, (comment) => comment.replace(/./g, ' ')).split('\n');
  function nextLineOfCode(from: number): number {
    let line = from;
    while (uncommented[line - 1]?.trim() === '') line++;
    return line;
  }

  for (const { 0: comment, index } of source.text.matchAll(comments)) {
    for (const [, isForFile, list] of comment.matchAll(DIRECTIVE)) {
      const line = isForFile ? WHOLE_FILE : nextLineOfCode(source.lineAt(index));
      cached(silences, line, () => []).push(...list!.match(/[a-z]+(?:-[a-z]+)*/g)!);
    }
  }
  return silences;
}

/** No comment can stand inside an XML tag, so one that spans several lines counts from its first. */
function openingLineOf({ source, start, line }: Span): number {
  return formatOf(source) === 'xml' ? source.lineAt(source.text.lastIndexOf('<', start)) : line;
}
