import type { Source } from '../diagnostics/position.js';
import { type Problem, Problems } from '../diagnostics/problem.js';
import { plan, problemsOf } from '../planning/passes.js';
import type { Planning } from '../planning/planning.js';
import { Workspace, type WorkspaceOptions } from '../planning/workspace.js';
import type { Reflector } from '../reflection/reflector.js';
import { withoutSilenced } from './silence.js';

export interface AnalysisOptions extends WorkspaceOptions {
  /** Makes a placeholder without a value a note. */
  readonly allowUnset?: boolean;
  /** Supplies a document in the place of its file. */
  readonly overlay?: (file: string) => Source | undefined;
  readonly reflector?: Reflector;
}

export interface Analysis {
  readonly workspace: Workspace;
  readonly planning: Planning;
  /** In the order of the files, and of the places in them. */
  readonly problems: readonly Problem[];
}

/** Reads and plans some documents as one application, just as `run` would, but runs no user code. */
export function analyse(files: readonly string[], options: AnalysisOptions = {}): Analysis {
  const { overlay, reflector, allowUnset } = options;
  const workspace = new Workspace(options, { overlay, reflector });
  const reading = new Problems();
  workspace.load(files, reading);
  const planning = plan(workspace);
  const problems = [...reading.all, ...problemsOf(planning, 'before post-processing')].map(
    (problem): Problem =>
      allowUnset && problem.code === 'unresolved-placeholder' ? { ...problem, severity: 'note' } : problem,
  );
  const documents = Array.from(workspace.documents.files.values(), ({ file }) => file);
  return { workspace, planning, problems: inReadingOrder(withoutSilenced(problems, planning), documents) };
}

/** Problems in other files than the documents come last, file by file. */
export function inReadingOrder<Item extends Problem>(
  problems: readonly Item[],
  documents: Iterable<string>,
): Item[] {
  const files = new Set([...documents, ...problems.flatMap(({ position }) => position?.file ?? [])]);
  const ranks = new Map(Array.from(files, (file, rank) => [file, rank]));
  const keyOf = ({ position }: Problem): [number, number, number] =>
    position ? [ranks.get(position.file)!, position.line, position.column] : [-1, 0, 0];
  return problems
    .map((problem) => ({ problem, key: keyOf(problem) }))
    .sort(({ key: a }, { key: b }) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2])
    .map(({ problem }) => problem);
}
