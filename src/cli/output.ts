import { inspect } from 'node:util';
import { fileURLToPath } from 'node:url';
import { BeansError } from '../diagnostics/errors.js';
import { type Paint, formatProblem } from '../diagnostics/format-problem.js';
import type { Problem } from '../diagnostics/problem.js';
import { looksSecret, maskSecrets } from '../diagnostics/secrets.js';
import { isError } from '../factory/failures.js';

export const EXIT = { fine: 0, failure: 1, usage: 2 } as const;

const COLOURS: Readonly<Record<Parameters<Paint>[0], string>> = {
  error: '1;31',
  warning: '1;33',
  note: '1;36',
  place: '1',
  gutter: '2',
};
const MAX_CAUSES = 10;

/** Colours for a terminal, unless NO_COLOR is set. FORCE_COLOR asks for them anywhere. */
export function paintFor(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR
    ? FORCE_COLOR !== '0' && FORCE_COLOR !== 'false'
    : stream.isTTY && TERM !== 'dumb';
  return (role, text) => (isWanted && !NO_COLOR ? `\u001b[${COLOURS[role]}m${text}\u001b[0m` : text);
}

export function printProblems(
  problems: readonly Problem[],
  stream: NodeJS.WriteStream = process.stderr,
): void {
  const paint = paintFor(stream);
  if (problems.length > 0)
    stream.write(`${problems.map((problem) => formatProblem(problem, paint)).join('\n\n')}\n`);
}

/** Prints our errors as problems, and an error of user code with the part of its stack that is theirs. */
export function printError(error: unknown, secrets: Iterable<string> = []): void {
  const variables = Object.entries(process.env).flatMap(([name, value]) =>
    looksSecret(name) && name !== 'PWD' ? (value ?? []) : [],
  );
  const hidden = [...secrets, ...variables];
  // Only a problem with a cause quotes the words of user code.
  const masked = (problem: Problem): Problem =>
    (current as Error).cause === undefined
      ? problem
      : { ...problem, message: maskSecrets(problem.message, hidden) };
  let current = error;
  for (let depth = 0; depth < MAX_CAUSES; depth++) {
    if (depth > 0) process.stderr.write('\nCaused by: ');
    if (current instanceof BeansError) printProblems(current.problems.map(masked));
    else process.stderr.write(`${maskSecrets(stackOf(current), hidden)}\n`);
    if (!isError(current)) return;
    current = current.cause ?? (current as { errors?: unknown[] }).errors?.[0];
    if (current === undefined) return;
  }
}

function stackOf(thrown: unknown): string {
  if (!isError(thrown)) return inspect(thrown);
  // In a user's bundle our frames cannot be told from theirs, and there may be no URL at all.
  const folder = /^.*\/dist\/(?=chunks\/)/.exec(import.meta.url ?? '')?.[0];
  const ours = folder ? [folder, fileURLToPath(folder)] : [];
  const isNoise = (line: string): boolean =>
    /^\s+at /.test(line) &&
    (ours.some((path) => line.includes(path)) ||
      /\bnode:(?:internal|async_hooks)|\(<anonymous>\)$|[\\/]tsx[\\/]dist[\\/]/.test(line));
  const lines = (thrown.stack ?? String(thrown)).split('\n');
  return lines.filter((line) => !isNoise(line)).join('\n');
}
