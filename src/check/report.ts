import type { Problem, Severity } from '../diagnostics/problem.js';
import { cached } from '../reflection/lazy.js';
import { type Analysis, inReadingOrder } from './analysis.js';
import type { Application } from './applications.js';

export interface ReportedProblem extends Problem {
  /** The sets of profiles under which it arises, unless it does under all that were checked. */
  readonly profiles?: readonly (readonly string[])[];
  /** The first document of each application that has it, unless all do that read its file. */
  readonly applications?: readonly string[];
}

export interface Summary {
  readonly errors: number;
  readonly warnings: number;
  readonly notes: number;
  readonly beans: number;
  readonly documents: number;
  readonly applications: number;
  readonly profileSets: number;
}

export interface Report {
  readonly problems: readonly ReportedProblem[];
  readonly summary: Summary;
}

/** One application under one set of profiles. */
export interface Trial {
  readonly application: Application;
  readonly profiles: readonly string[];
}

const GRAVITY: Readonly<Record<Severity, number>> = { note: 0, warning: 1, error: 2 };

/** Gathers what the trials find, so that each problem is told once. */
export class ReportBuilder {
  readonly #found = new Map<string, { problem: Problem; trials: Set<Trial> }>();
  readonly #trials = new Map<Application, Trial[]>();
  /** The applications that read each document. */
  readonly #readers = new Map<string, Set<Application>>();
  readonly #beans = new Set<string>();

  addTrial(trial: Trial, { workspace, problems }: Analysis): void {
    cached(this.#trials, trial.application, () => []).push(trial);
    for (const { file } of workspace.documents.files.values())
      cached(this.#readers, file, () => new Set()).add(trial.application);
    for (const { position } of workspace.registry.definitions.values())
      this.#beans.add([position.file, position.line, position.column].join());
    for (const problem of problems) this.addProblem(problem, trial);
  }

  addProblem(problem: Problem, trial?: Trial): void {
    const key = identityOf(problem);
    const earlier = this.#found.get(key);
    const worsening = earlier ? GRAVITY[problem.severity] - GRAVITY[earlier.problem.severity] : 1;
    if (worsening > 0) this.#found.set(key, { problem, trials: new Set() });
    if (worsening >= 0 && trial) this.#found.get(key)!.trials.add(trial);
  }

  build(): Report {
    const problems = Array.from(this.#found.values(), ({ problem, trials }) =>
      this.#withCircumstances(problem, [...trials]),
    );
    const count = (wanted: Severity): number => problems.filter(({ severity }) => severity === wanted).length;
    return {
      problems: inReadingOrder(problems, this.#readers.keys()),
      summary: {
        errors: count('error'),
        warnings: count('warning'),
        notes: count('note'),
        beans: this.#beans.size,
        documents: this.#readers.size,
        applications: this.#trials.size,
        profileSets: profileSetsOf([...this.#trials.values()].flat()).length,
      },
    };
  }

  #withCircumstances(problem: Problem, trials: readonly Trial[]): ReportedProblem {
    const applications = [...new Set(trials.map(({ application }) => application))];
    const possible = applications.flatMap((application) => this.#trials.get(application)!);
    const readers = this.#readers.get(problem.position?.file ?? '')?.size ?? 0;
    return {
      ...problem,
      ...(trials.length < possible.length && { profiles: profileSetsOf(trials) }),
      ...(applications.length < readers && { applications: applications.map(([first]) => first!) }),
    };
  }
}

/** A mistake in a parent definition is one mistake, whichever child meets it. */
function identityOf({ code, position, message, bean }: Problem): string {
  const cause = position?.file ? message.replaceAll(`'${bean}'`, '') : message;
  return [code, position?.file, position?.line, position?.column, cause].join('\n');
}

function profileSetsOf(trials: readonly Trial[]): (readonly string[])[] {
  return [...new Map(trials.map(({ profiles }) => [profiles.join(), profiles])).values()];
}
