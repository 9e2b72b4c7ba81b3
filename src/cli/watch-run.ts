import { constants } from 'node:os';
import { analyse } from '../check/analysis.js';
import { BeansError } from '../diagnostics/errors.js';
import { workspaceOptions } from './options.js';
import { EXIT } from './output.js';
import type { RunFlags } from './run.js';
import { Child } from './watch-child.js';
import { watchImports } from './watch-imports.js';
import { watchReading, watchSources } from './watch-inputs.js';
import { WatchList, describeChanges, printStatus } from './watch-list.js';

const DEFAULT_SHUTDOWN_TIMEOUT = 30_000;
/** The application enforces its own shutdown timeout, unless it is stuck in a loop. */
const GRACE = 2000;
const MAX_TIMER = 2 ** 31 - 1;
/** npm passes on the Ctrl-C that we have had from the terminal already. */
const ECHO_WINDOW = 250;

/** `ioc run --watch`. It ends only with the process. */
export function watchRun(files: readonly string[], flags: RunFlags): Promise<void> {
  return new Restarter(files, flags).run();
}

class Restarter {
  readonly #files: readonly string[];
  readonly #flags: RunFlags;
  readonly #patience: number;
  #child!: Child;
  #signalledAt: number | undefined;

  constructor(files: readonly string[], flags: RunFlags) {
    this.#files = files;
    this.#flags = flags;
    this.#patience = Math.min((flags.shutdownTimeout ?? DEFAULT_SHUTDOWN_TIMEOUT) + GRACE, MAX_TIMER);
  }

  async run(): Promise<void> {
    this.#passSignalsOn();
    for (let list = new WatchList(); this.#signalledAt === undefined; list = new WatchList(list)) {
      this.#start(list);
      const changes = await list.changes();
      if (this.#signalledAt !== undefined) return;
      printStatus(`${describeChanges(changes)}; restarting.`);
      await this.#child.stop('SIGTERM', this.#patience);
    }
  }

  #start(list: WatchList): void {
    const child = (this.#child = new Child((file) => list.addFile(file)));
    void child.ended.then((code) => {
      if (child.isStopping) return;
      printStatus(
        `The application ${code === 0 ? 'ended' : `failed with code ${code}`}. Waiting for changes.`,
      );
    });
    try {
      watchReading(list, () => {
        const analysis = analyse(this.#files, workspaceOptions(this.#flags));
        watchSources(list, analysis);
        watchImports(list, analysis);
      });
    } catch (error) {
      // The application meets the same problem, and prints it.
      if (!(error instanceof BeansError)) throw error;
    }
  }

  #passSignalsOn(): void {
    process.on('SIGINT', () => void this.#quit('SIGINT'));
    process.on('SIGTERM', () => void this.#quit('SIGTERM'));
    process.on('SIGHUP', () => void this.#quit('SIGTERM'));
    if (process.platform === 'win32') return;
    for (const signal of ['SIGCONT', 'SIGWINCH'] as const) process.on(signal, () => this.#child.send(signal));
    process.on('SIGTSTP', () => {
      this.#child.send('SIGSTOP');
      process.kill(process.pid, 'SIGSTOP');
    });
  }

  /** The first signal waits for an orderly shutdown, and a second does not. */
  async #quit(signal: 'SIGINT' | 'SIGTERM'): Promise<void> {
    if (this.#signalledAt === undefined) {
      this.#signalledAt = performance.now();
      await this.#child.stop(signal, this.#patience);
      process.exit(EXIT.fine);
    }
    if (performance.now() - this.#signalledAt < ECHO_WINDOW) return;
    this.#child.send('SIGKILL');
    process.exit(128 + constants.signals[signal]);
  }
}
