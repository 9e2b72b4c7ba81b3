import { readFileSync } from 'node:fs';
import { displayPath } from '../../diagnostics/position.js';
import { currentTransaction, undivided } from '../tx/scope.js';
import { DataAccessResourceFailureError, ScriptError } from './errors.js';
import { messageOf } from './messages.js';
import type { Pool } from './pool.js';
import { Session, withSession } from './session.js';
import { type Statement, verbatim } from './sql/bind.js';
import { controlsTransaction } from './sql/parse-statement.js';
import { splitScript } from './sql/split-script.js';
import { type Dialect, codeOf } from './sql/tokens.js';

export type IgnoredFailures = 'NONE' | 'DROPS' | 'ALL';

export interface Script {
  readonly file: string;
  readonly separator?: string;
  readonly encoding?: string;
}

interface Step {
  readonly statement: Statement;
  /** The file and line. */
  place(): string;
}

/** All the scripts are read before any runs. Outside a transaction they share one connection. */
export async function runScripts(
  pool: Pool,
  scripts: readonly Script[],
  ignored: IgnoredFailures = 'NONE',
): Promise<void> {
  const { dialect } = pool.database;
  const steps = scripts.flatMap((script) => stepsOf(script, dialect));
  if (steps.length === 0) return;
  const controls = steps.filter(({ statement }) =>
    controlsTransaction(codeOf(statement.sql.slice(0, 200), dialect)),
  );
  if (currentTransaction(pool)) {
    if (controls[0])
      throw new ScriptError(
        `${controls[0].place()}: a script that runs in a transaction cannot begin or end one.`,
      );
    return await undivided(pool, () =>
      runSteps(steps, ignored, (statement) => withSession(pool, true, (session) => session.query(statement))),
    );
  }
  const last = controls.at(-1);
  if (last && /^(?:BEGIN|START)/i.test(last.statement.sql))
    throw new ScriptError(
      `${last.place()}: this transaction is never ended, so its work would be lost. Add COMMIT.`,
    );
  const session = await Session.open(pool, true);
  try {
    await runSteps(steps, ignored, (statement) => session.query(statement));
  } finally {
    // A dump changes the settings of its session, and one that fails leaves its transaction open.
    session.release(true);
  }
}

async function runSteps(
  steps: readonly Step[],
  ignored: IgnoredFailures,
  run: (statement: Statement) => Promise<unknown>,
): Promise<void> {
  for (const { statement, place } of steps) {
    try {
      await run(statement);
    } catch (cause) {
      const isIgnored = ignored === 'ALL' || (ignored === 'DROPS' && /^DROP\b/i.test(statement.sql));
      if (!isIgnored || cause instanceof DataAccessResourceFailureError)
        throw new ScriptError(`${place()}: ${messageOf(cause)}`, { cause });
    }
  }
}

function stepsOf({ file, separator, encoding = 'utf-8' }: Script, dialect: Dialect): Step[] {
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(readFileSync(file));
  } catch (cause) {
    throw new ScriptError(`The script ${displayPath(file)} cannot be read: ${messageOf(cause)}`, { cause });
  }
  return splitScript(text, dialect, separator || undefined).map(({ sql, start }) => ({
    statement: verbatim(sql),
    place: () => `${displayPath(file)}:${text.slice(0, start).split('\n').length}`,
  }));
}
