import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../support/project.js';

/** Runs the real compiler in a folder. It throws the compiler's report. */
export function tsc(directory: string, flags: readonly string[]): void {
  const compiler = process.env['TSC'] ?? join(ROOT, 'node_modules/typescript/bin/tsc');
  try {
    execFileSync(process.execPath, [compiler, ...flags], { cwd: directory, encoding: 'utf8' });
  } catch (error) {
    throw new Error((error as { stdout: string }).stdout, { cause: error });
  }
}
