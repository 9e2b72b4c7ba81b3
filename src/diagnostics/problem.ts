import type { ProblemCode } from './codes.js';
import type { Position } from './position.js';

export type Severity = 'error' | 'warning' | 'note';

/** One mistake, as data. The message gives the bean and the cause; the remedy says what to do about it. */
export interface Problem {
  readonly code: ProblemCode;
  readonly severity: Severity;
  readonly message: string;
  readonly remedy: string;
  readonly position?: Position;
  /** The top-level bean that the problem belongs to. */
  readonly bean?: string;
  /** The chain of beans that leads to the problem, outermost first. */
  readonly path?: readonly string[];
  readonly related?: readonly RelatedPlace[];
}

export interface RelatedPlace {
  readonly message: string;
  readonly position: Position;
}

/** A problem whose severity may be left out when it is an error. */
export type Finding = Omit<Problem, 'severity'> & { readonly severity?: Severity };

/** Collects problems, so that all are found before any is reported. */
export class Problems {
  readonly #found = new Map<string, Problem>();

  add(finding: Finding): void {
    // A mistake in a parent definition is met once for each child, but is one mistake.
    const { file, line, column } = finding.position ?? {};
    const subject = file ? finding.message.replaceAll(`'${finding.bean}'`, '') : finding.message;
    const key = [finding.code, file, line, column, subject].join('\n');
    if (!this.#found.has(key)) this.#found.set(key, { ...finding, severity: finding.severity ?? 'error' });
  }

  get all(): Problem[] {
    return [...this.#found.values()];
  }

  get errors(): Problem[] {
    return this.all.filter((problem) => problem.severity === 'error');
  }
}
