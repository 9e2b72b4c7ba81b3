import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { analyse } from '../check/analysis.js';
import { type DocumentFlags, workspaceOptions } from '../cli/options.js';
import { EXIT, printProblems } from '../cli/output.js';
import { displayPath } from '../diagnostics/position.js';
import type { Problem } from '../diagnostics/problem.js';
import { realFile } from '../reflection/locating/directories.js';
import { Application, type Bean } from './application.js';
import { printable } from './printable.js';

/** Something that a command cannot do, in words for its user. */
export class Refusal extends Error {
  constructor(cause: string, remedy: string) {
    super(`error: ${printable(cause)}\n  ${printable(remedy)}`);
  }
}

/**
 * What the inspecting commands share: errors are printed and fail the command, but do not keep it from showing
 * what there is. Returns the exit code.
 */
export async function inspect(
  files: readonly string[],
  flags: DocumentFlags,
  report: (application: Application) => void | Promise<void>,
): Promise<number> {
  const analysis = analyse(files, { ...workspaceOptions(flags), allowUnset: true });
  const application = new Application(analysis);
  const hidesBeans = ({ code, bean }: Problem): boolean =>
    code === 'unresolved-placeholder' &&
    (bean === undefined || analysis.planning.definitions.get(bean)?.broken === true);
  printProblems(analysis.problems.filter((problem) => problem.severity === 'error' || hidesBeans(problem)));

  const hasErrors = analysis.problems.some(({ severity }) => severity === 'error');
  if (hasErrors && analysis.workspace.registry.definitions.size === 0) return EXIT.failure;
  try {
    await report(application);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    process.stderr.write(`${error.message}\n`);
    return EXIT.failure;
  }
  return hasErrors ? EXIT.failure : EXIT.fine;
}

export function beanNamed(name: string, application: Application): Bean {
  const bean = application.find(name);
  if (bean) return bean;
  const otherwise = "'ioc beans' lists the names. A bean of a profile needs --profile.";
  throw new Refusal(`no bean is named '${name}'`, application.planning.catalog.suggest(name, otherwise));
}

/** Writes to a file, and makes its folder, or to stdout for `-`. */
export function writeReport(out: string, text: string, { documents }: Application): void {
  if (out === '-') return void process.stdout.write(text);
  const file = resolve(out);
  const remedy = 'Name another file with --out.';
  if (documents.includes(realFile(file) ?? file) || documents.includes(file))
    throw new Refusal(`'${displayPath(file)}' is one of the bean documents`, remedy);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (error) {
    throw new Refusal(
      `cannot write '${displayPath(file)}' (${(error as NodeJS.ErrnoException).code})`,
      remedy,
    );
  }
}
