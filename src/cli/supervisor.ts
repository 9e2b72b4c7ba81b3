import { constants } from 'node:os';
import { isIncident } from '../context/incidents.js';
import { callRunMethods } from '../context/run-methods.js';
import type { RunningContext } from '../context/running-context.js';
import { promiseOf } from '../factory/task.js';
import { EXIT, printError, printProblems } from './output.js';
import { isHopeless, waitingProblem } from './waiting.js';

export interface Timeouts {
  /** In milliseconds. */
  readonly shutdownTimeout?: number;
  readonly startupTimeout?: number;
}

const DEFAULT_SHUTDOWN_TIMEOUT = 30_000;
/** How long a shutdown waits for a bean that is still being built. */
const MAX_PATIENCE = 3000;
/** What a destroy callback started without awaiting, such as a last write, gets this long to finish. */
const LINGER = 100;
const FIRST_STALL_CHECK = 1000;
const SLOW_START = 8000;
/** In a terminal, npm passes on the Ctrl-C that we have already had. */
const ECHO_WINDOW = 250;

type Phase = 'starting' | 'running' | 'idle' | 'closing' | 'closed';

/** Ties the life of a context to that of the process. */
export class Supervisor {
  readonly #timeouts: Timeouts;
  #context!: RunningContext;
  #phase: Phase = 'starting';
  #signalledAt: number | undefined;

  constructor(timeouts: Timeouts) {
    this.#timeouts = timeouts;
  }

  supervise(context: RunningContext, args: readonly string[]): void {
    this.#context = context;
    context.patience = Math.min(this.#shutdownTimeout / 2, MAX_PATIENCE);
    for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => this.#onSignal(signal));
    process.on('beforeExit', () => this.#onNoWork());
    process.on('uncaughtException', (error) => {
      // An application that handles these itself has decided what they mean.
      if (process.listenerCount('uncaughtException') === 1) this.#fail(error);
    });
    this.#watchStartUp(FIRST_STALL_CHECK);
    const { startupTimeout } = this.#timeouts;
    if (startupTimeout !== undefined) {
      this.#whileStarting(startupTimeout, () =>
        this.#giveUp(`did not finish starting within ${startupTimeout} ms`),
      );
    }
    this.#start(args).catch((error: unknown) => {
      // Closing under a bean makes it fail in ways that are of no interest.
      if (this.#phase !== 'closing' && this.#phase !== 'closed') this.#fail(error);
    });
  }

  /** Prints an error, and makes the exit code say so unless the application is built to outlive it. */
  report(error: unknown): void {
    printError(error, this.#context.container.secrets);
    if (!isIncident(error)) process.exitCode ||= EXIT.failure;
  }

  get #shutdownTimeout(): number {
    return this.#timeouts.shutdownTimeout ?? DEFAULT_SHUTDOWN_TIMEOUT;
  }

  async #start(args: readonly string[]): Promise<void> {
    await this.#context.buildAndStart();
    if (this.#phase !== 'starting') return;
    this.#phase = 'running';
    const status = await promiseOf(callRunMethods(this.#context.container, args));
    // The system would take 256 for 0.
    if (status) process.exitCode = status > 0 && status < 256 ? status : EXIT.failure;
    if (this.#phase === 'running') this.#phase = 'idle';
  }

  #fail(error: unknown): void {
    this.report(error);
    this.#shutDown();
  }

  #onNoWork(): void {
    if (this.#phase === 'idle') this.#shutDown();
    else if (this.#phase === 'closing')
      this.#abandonShutdown('can never finish, since nothing is left to settle its promise');
    else if (this.#phase !== 'closed')
      this.#giveUp('can never finish, since nothing is left to settle its promise');
  }

  #onSignal(signal: 'SIGINT' | 'SIGTERM'): void {
    if (this.#signalledAt === undefined) {
      this.#signalledAt = performance.now();
      if (this.#phase === 'starting') this.#mention(`was still starting at ${signal}`);
      return this.#shutDown();
    }
    const isEcho =
      signal === 'SIGINT' &&
      process.stdin.isTTY &&
      process.env['npm_command'] &&
      performance.now() - this.#signalledAt < ECHO_WINDOW;
    if (!isEcho) process.exit(128 + constants.signals[signal]);
  }

  /** Timers of other beans keep the process alive, so an empty event loop is not the only sign of a stall. */
  #watchStartUp(delay: number): void {
    this.#whileStarting(delay, () => {
      if (isHopeless(this.#context.container))
        return this.#giveUp('can never finish, since nothing can settle its promise');
      if (delay === SLOW_START) this.#mention('is still starting');
      this.#watchStartUp(delay * 2);
    });
  }

  #whileStarting(delay: number, action: () => void): void {
    setTimeout(() => this.#phase === 'starting' && action(), delay).unref();
  }

  #mention(state: string): void {
    printProblems([
      { ...waitingProblem('startup-stalled', state, this.#context.container), severity: 'note' },
    ]);
  }

  #giveUp(state: string): void {
    printProblems([
      waitingProblem(
        this.#phase === 'starting' ? 'startup-stalled' : 'run-failed',
        state,
        this.#context.container,
      ),
    ]);
    process.exitCode = EXIT.failure;
    this.#context.patience = 0;
    this.#shutDown();
  }

  #shutDown(): void {
    if (this.#phase === 'closing' || this.#phase === 'closed') return;
    this.#phase = 'closing';
    // `beforeExit` comes again only if the event loop has had something to do since.
    setImmediate(() => {});
    const timeout = this.#shutdownTimeout;
    setTimeout(
      () =>
        this.#phase === 'closing' &&
        this.#abandonShutdown(`did not finish within the ${timeout} ms of --shutdown-timeout`),
      timeout,
    ).unref();
    void this.#context
      .close()
      .catch((error: unknown) => this.report(error))
      .then(() => {
        this.#phase = 'closed';
        setTimeout(exitWhenFlushed, LINGER).unref();
      });
  }

  #abandonShutdown(state: string): void {
    printProblems([waitingProblem('shutdown-timeout', state, this.#context.container)]);
    process.exitCode = EXIT.failure;
    this.#phase = 'closed';
    exitWhenFlushed();
  }
}

function exitWhenFlushed(): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
}
