/** A schedule, an executor or a lock has a setting that it cannot work with. */
export class InvalidTaskError extends Error {
  override name = 'InvalidTaskError';
  /** @internal The option that is at fault, if it is a single one. */
  readonly setting: string | undefined;
  /** @internal The message without its remedy. */
  readonly fault: string;
  /** @internal */
  readonly remedy: string;

  constructor(fault: string, remedy: string, setting?: string) {
    super(`${fault[0]!.toUpperCase()}${fault.slice(1)}. ${remedy}`);
    this.setting = setting;
    this.fault = fault;
    this.remedy = remedy;
  }
}

/** An executor did not run some work, because it is full or closed. */
export class TaskRejectedError extends Error {
  override name = 'TaskRejectedError';
  /** Whether its rejection policy says to drop work quietly. */
  readonly discarded: boolean;

  constructor(message: string, discarded = false) {
    super(message);
    this.discarded = discarded;
  }
}
