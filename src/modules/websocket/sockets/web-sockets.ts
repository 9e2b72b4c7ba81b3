import { AsyncLocalStorage } from 'node:async_hooks';
import type { RunningContext } from '../../../context/running-context.js';
import type { Scope } from '../../../factory/roles.js';
import { loadPeerNamespace } from '../../../resources/peers.js';
import type { Upgrader } from '../../web/dispatch/upgrades.js';
import type { EndpointSettings } from '../settings.js';
import { Endpoints } from './endpoints.js';
import { WebSocketScope, usesScope } from './scope.js';

/** The bean that the `websocket` elements of a context make. It is exported for compiled modules. */
export class WebSockets {
  readonly #endpoints: readonly EndpointSettings[];
  #context!: RunningContext;

  constructor(endpoints: readonly EndpointSettings[]) {
    this.#endpoints = endpoints;
  }

  static scope(): Scope {
    return new WebSocketScope();
  }

  setApplicationContext(context: unknown): void {
    this.#context = context as RunningContext;
  }

  /** @internal The dispatcher calls this each time it starts. */
  async open(): Promise<Upgrader> {
    const context = this.#context;
    const detached = AsyncLocalStorage.snapshot();
    const { WebSocketServer } = await loadPeerNamespace<typeof import('ws')>('ws', 'A WebSocket');
    return new Endpoints(this.#endpoints, WebSocketServer, {
      context,
      detached,
      usesScope: usesScope(context),
    });
  }
}
