import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import type { ProblemCode } from '../diagnostics/codes.js';
import { BeansError } from '../diagnostics/errors.js';
import { formatPath } from '../diagnostics/format-problem.js';
import type { Position, Source } from '../diagnostics/position.js';
import { type Problem, Problems } from '../diagnostics/problem.js';
import { readDocument } from '../readers/read-document.js';
import { isFile } from '../resources/locator.js';
import { rangeOf, startOf } from './places.js';
import type { Project } from './project.js';
import { type Texts, identityOf } from './texts.js';

export type PlacedProblem = Problem & { readonly position: Position };

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

/** What cannot be judged without the other beans and properties of a profile. */
const NEEDS_ITS_PROFILE: ReadonlySet<ProblemCode> = new Set([
  'unknown-bean',
  'unknown-parent',
  'unknown-alias',
  'unknown-scope',
  'unsatisfied-dependency',
  'ambiguous-dependency',
  'overridden-bean',
]);

/** The problems, in whatever file, of the applications that a document is part of. */
export function problemsAround(source: Source, project: Project): PlacedProblem[] {
  const place = (problem: Problem): PlacedProblem => ({
    ...problem,
    position: problem.position?.file ? problem.position : startOf(source.file),
  });
  if (!isFile(source.file)) return problemsOfText(source).map(place);
  try {
    return project
      .applicationsOf(source)
      .flatMap((files) => problemsIn(files, source, project))
      .map(place);
  } catch (error) {
    if (!(error instanceof BeansError)) throw error;
    return [...error.problems, ...problemsOfText(source)].map(place);
  }
}

function problemsIn(files: readonly string[], source: Source, project: Project): readonly Problem[] {
  const { problems, workspace } = project.analysisOf(files);
  const identity = identityOf(source.file);
  if (workspace.documents.files.has(identity)) return problems;
  // Its importer does not parse, or imports it under a profile that is not active.
  const own = project
    .analysisOf([...files, source.file])
    .problems.filter(({ code, position }) => !NEEDS_ITS_PROFILE.has(code) && position?.file === source.file);
  return [...problems, ...own];
}

function problemsOfText(source: Source): Problem[] {
  const problems = new Problems();
  readDocument(source, problems);
  return problems.all;
}

/** By URI. What several applications have in common is there once. */
export function diagnosticsOf(problems: readonly PlacedProblem[], texts: Texts): Map<string, Diagnostic[]> {
  const byUri = new Map<string, Map<string, Diagnostic>>();
  for (const problem of new Set(problems)) {
    const { position, code, message } = problem;
    const uri = texts.uriOf(position.file);
    const key = [code, position.line, position.column, message].join('\n');
    if (!byUri.has(uri)) byUri.set(uri, new Map());
    if (!byUri.get(uri)!.has(key)) byUri.get(uri)!.set(key, diagnosticOf(problem, texts));
  }
  return new Map(Array.from(byUri, ([uri, diagnostics]) => [uri, [...diagnostics.values()]]));
}

export function diagnosticOf(problem: PlacedProblem, texts: Texts): Diagnostic {
  const { code, severity, message, remedy, path = [], related = [] } = problem;
  return {
    range: rangeOf(problem.position),
    severity: SEVERITIES[severity],
    code,
    source: 'beanwire',
    message: [message, ...(path.length > 1 ? [`Path: ${formatPath(path)}`] : []), remedy].join('\n'),
    relatedInformation: related
      .filter(({ position }) => position.file !== '')
      .map(({ message: label, position }) => ({
        message: label,
        location: { uri: texts.uriOf(position.file), range: rangeOf(position) },
      })),
  };
}
