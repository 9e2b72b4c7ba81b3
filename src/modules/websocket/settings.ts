// What the documents say. Compiled modules hold it, so a field may be added, but none may change its meaning.
import type { DataSize, Duration } from '../../conversion/quantities.js';
import type { ChannelInterceptor, HandshakeInterceptor } from './roles.js';

export interface TransportSettings {
  readonly messageSize?: DataSize;
  readonly sendBufferSize?: DataSize;
  readonly pingInterval?: Duration;
  readonly timeToFirstMessage?: Duration;
}

export interface OriginSettings {
  readonly allowedOrigins?: readonly string[];
  readonly allowedOriginPatterns?: readonly string[];
}

/** Paths that share their guards and limits. */
export interface EndpointSettings extends OriginSettings {
  readonly mappings: readonly {
    readonly path: string;
    /** The name of a bean. */
    readonly handler: string;
    readonly subProtocols?: readonly string[];
  }[];
  readonly interceptors?: readonly HandshakeInterceptor[];
  readonly transport?: TransportSettings;
}

export interface RelaySettings {
  readonly relayHost?: string;
  readonly relayPort?: number;
  readonly virtualHost?: string;
  readonly clientLogin?: string;
  readonly clientPasscode?: string;
  readonly systemLogin?: string;
  readonly systemPasscode?: string;
  readonly heartbeatSendInterval?: Duration;
  readonly heartbeatReceiveInterval?: Duration;
  readonly userChannel?: string;
}

export interface BrokerSettings {
  readonly applicationDestinationPrefix?: readonly string[];
  readonly userDestinationPrefix?: string;
  readonly prefix?: readonly string[];
  /** Without it, the broker is the simple one. */
  readonly relay?: RelaySettings;
}

export interface StompSettings {
  readonly interceptors?: readonly ChannelInterceptor[];
  readonly validator?: unknown;
  readonly transport?: TransportSettings;
  readonly heartbeat?: string;
}
