import { basename } from 'node:path';
import { type CodeAction, CodeActionKind, type Range, type TextEdit } from 'vscode-languageserver';
import { type Source, Span } from '../diagnostics/position.js';
import { closest } from '../diagnostics/suggest.js';
import { offsetAt, rangeOf } from './places.js';
import { type PlacedProblem, diagnosticOf, problemsAround } from './problems.js';
import type { Project } from './project.js';

const WORD_CHARACTER = /[\p{L}\d_$]/u;

/** Puts in what a remedy says was meant, for the problems that touch a range. */
export function quickFixes(source: Source, range: Range, project: Project): CodeAction[] {
  const { texts } = project;
  const uri = texts.uriOf(source.file);
  const [start, end] = [offsetAt(source, range.start), offsetAt(source, range.end)];
  const actions = new Map<string, CodeAction>();
  for (const problem of problemsAround(source, project)) {
    const { position } = problem;
    if (!(position instanceof Span) || position.start > end || position.end < start) continue;
    const edit = texts.uriOf(position.file) === uri ? correction(problem, position) : undefined;
    if (!edit) continue;
    actions.set(JSON.stringify(edit), {
      title: `Change to '${edit.newText}'`,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnosticOf(problem, texts)],
      isPreferred: true,
      edit: { changes: { [uri]: [edit] } },
    });
  }
  return [...actions.values()];
}

/** The misspelt word is one that the message quotes, resembles the suggestion and stands once in the span. */
function correction({ message, remedy }: PlacedProblem, { source, start, end }: Span): TextEdit | undefined {
  const meant = /^Did you mean '([^'"<&]+)'/.exec(remedy)?.[1];
  if (meant === undefined) return undefined;
  const quoted = Array.from(message.matchAll(/'([^']+)'/g), (match) => match[1]!);
  const text = source.text.slice(start, end);
  for (const word of quoted.flatMap((each) => [each, basename(each)])) {
    if (word === '' || closest(word, [meant]) === undefined) continue;
    const places: number[] = [];
    for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
      if (!WORD_CHARACTER.test(text.charAt(at - 1) + text.charAt(at + word.length))) places.push(start + at);
    if (places.length === 1)
      return { range: rangeOf(source.span(places[0]!, places[0]! + word.length)), newText: meant };
  }
  return undefined;
}
