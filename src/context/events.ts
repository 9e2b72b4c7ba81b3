import type { RunningContext } from './running-context.js';

/** A base for events that is there for convenience: any value can be published. */
export class ApplicationEvent<Source = unknown> {
  /** @internal */
  static readonly className: string = 'ApplicationEvent';
  readonly source: Source;
  readonly timestamp: number = Date.now();

  constructor(source: Source) {
    this.source = source;
  }
}

export class ApplicationContextEvent extends ApplicationEvent<RunningContext> {
  /** @internal */
  static override readonly className: string = 'ApplicationContextEvent';

  getApplicationContext(): RunningContext {
    return this.source;
  }
}

/** Every singleton is built, and the life cycles that start by themselves have started. */
export class ContextRefreshedEvent extends ApplicationContextEvent {
  /** @internal */
  static override readonly className: string = 'ContextRefreshedEvent';
}

export class ContextStartedEvent extends ApplicationContextEvent {
  /** @internal */
  static override readonly className: string = 'ContextStartedEvent';
}

export class ContextStoppedEvent extends ApplicationContextEvent {
  /** @internal */
  static override readonly className: string = 'ContextStoppedEvent';
}

/** The context is about to stop and destroy its beans, which can all still be used. */
export class ContextClosedEvent extends ApplicationContextEvent {
  /** @internal */
  static override readonly className: string = 'ContextClosedEvent';
}
