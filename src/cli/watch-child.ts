import { type ChildProcess, spawn } from 'node:child_process';
import { constants } from 'node:os';
import { EXIT, printError } from './output.js';
import { type FileNotice, WATCHED } from './watch-link.js';

const HAS_GROUPS = process.platform !== 'win32';

/** One life of the application, in a process with the same command line as ours. */
export class Child {
  /** Gives the exit code. */
  readonly ended: Promise<number>;
  readonly #process: ChildProcess;
  #isStopping = false;
  #hasEnded = false;

  constructor(onRead: (file: string) => void) {
    this.#process = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
      stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
      env: { ...process.env, [WATCHED]: '1' },
      // In our process group, it would get each Ctrl-C from the terminal as well as from us.
      detached: HAS_GROUPS,
    });
    this.#process.on('message', (message: Partial<FileNotice> | null) => {
      if (typeof message?.beanwireRead === 'string') onRead(message.beanwireRead);
    });
    this.ended = new Promise<number>((resolve) => {
      this.#process.on('exit', (code, signal) => resolve(code ?? 128 + constants.signals[signal!]));
      this.#process.on('error', (error) => {
        printError(error);
        resolve(EXIT.failure);
      });
    }).finally(() => (this.#hasEnded = true));
  }

  /** Whether it has been asked to end. */
  get isStopping(): boolean {
    return this.#isStopping;
  }

  /** Asks only once, since a second signal cuts a shutdown short. Kills it after `patience` milliseconds. */
  async stop(signal: 'SIGINT' | 'SIGTERM', patience: number): Promise<void> {
    if (!this.#isStopping) this.send(signal);
    this.#isStopping = true;
    const timer = setTimeout(() => this.send('SIGKILL'), patience);
    await this.ended;
    clearTimeout(timer);
  }

  /** As from a terminal, a signal reaches the processes that the application started. SIGTERM leaves them to it. */
  send(signal: NodeJS.Signals): void {
    const { pid } = this.#process;
    if (this.#hasEnded || pid === undefined) return;
    if (HAS_GROUPS && signal !== 'SIGTERM') process.kill(-pid, signal);
    else this.#process.kill(signal);
  }
}
