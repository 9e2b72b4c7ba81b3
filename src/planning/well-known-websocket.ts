import type { Rewrite } from './well-known-classes.js';
import { sameAs } from './well-known-data-access.js';

export const WEBSOCKET_EQUIVALENTS: readonly [string, Rewrite][] = [
  [
    'org.springframework.web.socket.server.support.HttpSessionHandshakeInterceptor',
    sameAs('beanwire/websocket#HttpSessionHandshakeInterceptor'),
  ],
];
