import type { RunningContext } from '../context/running-context.js';
import { EXIT, printError } from './output.js';
import { Supervisor, type Timeouts } from './supervisor.js';

export async function superviseCompiled(
  prepare: (onError: (error: unknown) => void) => Promise<RunningContext>,
  args: readonly string[],
  timeouts: Timeouts,
): Promise<void> {
  const supervisor = new Supervisor(timeouts);
  try {
    supervisor.supervise(await prepare((error) => supervisor.report(error)), args);
  } catch (error) {
    printError(error);
    process.exit(EXIT.failure);
  }
}
