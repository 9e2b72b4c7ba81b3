import { dirname } from 'node:path';
import { BeansError } from '../diagnostics/errors.js';
import { displayPath } from '../diagnostics/position.js';
import type { Problem } from '../diagnostics/problem.js';
import { environmentOf } from '../environment/env-files.js';
import type { WorkspaceOptions } from '../planning/workspace.js';
import type { Reflector } from '../reflection/reflector.js';
import { type Analysis, analyse } from './analysis.js';
import { type Application, applicationsOf } from './applications.js';
import { MAX_PROFILE_SETS, ProfileSets } from './profile-sets.js';
import { type Report, ReportBuilder } from './report.js';
import { candidatesIn, holdsBeans, isSearch } from './targets.js';

export interface CheckOptions extends WorkspaceOptions {
  readonly allowUnset?: boolean;
  readonly allProfiles?: boolean;
  /** Tells the bean documents in a folder or glob from other files. */
  readonly isDocument?: (file: string) => boolean;
  readonly onAnalysis?: (analysis: Analysis) => void;
}

/** Checks documents, folders and globs. It runs no user code. */
export function check(targets: readonly string[], options: CheckOptions = {}): Report {
  return new Check(options).run(targets);
}

class Check {
  readonly #options: CheckOptions;
  readonly #report = new ReportBuilder();
  /** By the default classpath, since what a reflector has learnt holds only for its own. */
  readonly #reflectors = new Map<string, Reflector>();

  constructor(options: CheckOptions) {
    this.#options = options;
  }

  run(targets: readonly string[]): Report {
    const named = targets.filter((target) => !isSearch(target));
    const found = new Set(targets.filter(isSearch).flatMap((target) => this.#documentsIn(target)));
    try {
      for (const application of applicationsOf(named, [...found], this.#options)) {
        if (this.#options.allProfiles) this.#tryAllProfiles(application);
        else this.#try(application, this.#options.profiles ?? []);
      }
    } catch (error) {
      // Without its env files, nothing can be said about any document.
      if (!(error instanceof BeansError)) throw error;
      for (const problem of error.problems) this.#report.addProblem(problem);
    }
    return this.#report.build();
  }

  #documentsIn(target: string): string[] {
    const documents = candidatesIn(target).filter(this.#options.isDocument ?? holdsBeans);
    if (documents.length === 0) this.#report.addProblem(nothingFound(target));
    return documents;
  }

  #tryAllProfiles(application: Application): void {
    const defaults = environmentOf(this.#options).getDefaultProfiles();
    const sets = new ProfileSets(this.#options.profiles ?? [], defaults);
    for (const profiles of sets) sets.learn(this.#try(application, profiles).workspace.documents.profiles);
    if (sets.isCutShort) this.#report.addProblem(tooManyProfiles(application));
  }

  #try(application: Application, profiles: readonly string[]): Analysis {
    const key = this.#options.classpath?.length ? '' : application.map(dirname).join();
    const reflector = this.#reflectors.get(key);
    const analysis = analyse(application, { ...this.#options, profiles, reflector });
    this.#reflectors.set(key, analysis.workspace.reflector);
    this.#report.addTrial({ application, profiles }, analysis);
    this.#options.onAnalysis?.(analysis);
    return analysis;
  }
}

function nothingFound(target: string): Problem {
  return {
    code: 'missing-file',
    severity: 'error',
    message: `there is no bean document in ${target === '.' ? 'the working directory' : `'${target}'`}`,
    remedy: "Name a document, or a folder with XML whose root is <beans> or YAML that has the key 'beans'.",
  };
}

function tooManyProfiles([first]: Application): Problem {
  return {
    code: 'limit-exceeded',
    severity: 'warning',
    message: `'${displayPath(first!)}' has more than ${MAX_PROFILE_SETS} sets of profiles, and the largest were not checked`,
    remedy: 'Check those that you deploy by naming them with --profile.',
  };
}
