import { type Position, Span } from '../diagnostics/position.js';
import type { Problem } from '../diagnostics/problem.js';
import type { Planning } from '../planning/planning.js';

const ON_LINE = /(?:<!--|#)\s*ioc-ignore\s+([\w\s,-]+)/;
const IN_FILE = /(?:<!--|#)\s*ioc-ignore-file\s+([\w ,-]+)/g;

/** Drops the warnings that a comment names: on or above their line or their bean, or for the whole file. */
export function withoutSilenced(problems: readonly Problem[], { definitions }: Planning): Problem[] {
  const byFile = new Map<string, string[]>();
  return problems.filter(({ severity, code, position, bean = '' }) => {
    if (severity !== 'warning' || !(position instanceof Span)) return true;
    const { file, text } = position.source;
    if (!byFile.has(file)) byFile.set(file, [...text.matchAll(IN_FILE)].flatMap(codesIn));
    const silenced = [
      ...byFile.get(file)!,
      ...codesAt(position),
      ...codesAt(definitions.get(bean)?.position),
    ];
    return !silenced.includes(code);
  });
}

function codesAt(position: Position | undefined): string[] {
  if (!(position instanceof Span)) return [];
  const { source, line } = position;
  const lines = [source.lineText(line)];
  for (let above = line - 1; above > 0 && /^\s*(?:<!--.*-->\s*$|#)/.test(source.lineText(above)); above--) {
    lines.push(source.lineText(above));
  }
  return lines.flatMap((text) => codesIn(ON_LINE.exec(text)));
}

function codesIn(match: RegExpMatchArray | null): string[] {
  return match?.[1]?.match(/[a-z]+(?:-[a-z]+)*/g) ?? [];
}
