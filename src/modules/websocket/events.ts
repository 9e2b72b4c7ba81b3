import { ApplicationEvent } from '../../context/events.js';
import type { RunningContext } from '../../context/running-context.js';
import { reportFailure } from './failures.js';
import type { CloseStatus, WebSocketSession } from './roles.js';

class SessionEvent extends ApplicationEvent<WebSocketSession> {
  /** @internal */
  static override readonly className: string = 'SessionEvent';

  get session(): WebSocketSession {
    return this.source;
  }
}

/** A STOMP client has been sent its CONNECTED frame. */
export class SessionConnectedEvent extends SessionEvent {
  /** @internal */
  static override readonly className: string = 'SessionConnectedEvent';
}

/** Follows each `SessionConnectedEvent` once, however the session ends. */
export class SessionDisconnectEvent extends SessionEvent {
  /** @internal */
  static override readonly className: string = 'SessionDisconnectEvent';
  readonly status: CloseStatus;

  constructor(session: WebSocketSession, status: CloseStatus) {
    super(session);
    this.status = status;
  }
}

export class SessionSubscribeEvent extends SessionEvent {
  /** @internal */
  static override readonly className: string = 'SessionSubscribeEvent';
  readonly destination: string;

  constructor(session: WebSocketSession, destination: string) {
    super(session);
    this.destination = destination;
  }
}

export class SessionUnsubscribeEvent extends SessionEvent {
  /** @internal */
  static override readonly className: string = 'SessionUnsubscribeEvent';
  readonly destination: string;

  constructor(session: WebSocketSession, destination: string) {
    super(session);
    this.destination = destination;
  }
}

/** The relay has reached its broker, or has lost it. */
export class BrokerAvailabilityEvent extends ApplicationEvent {
  /** @internal */
  static override readonly className: string = 'BrokerAvailabilityEvent';
  readonly isAvailable: boolean;

  constructor(source: unknown, isAvailable: boolean) {
    super(source);
    this.isAvailable = isAvailable;
  }
}

/** @internal What has happened stands, whatever a listener makes of it. */
export async function announce(context: RunningContext, event: ApplicationEvent): Promise<void> {
  try {
    await context.publishEvent(event);
  } catch (error) {
    reportFailure(context, `a listener of ${event.constructor.name}`, error);
  }
}
