// Applications and compiled modules load this, so it must import nothing of planning.
export { MessageBroker, SimpMessagingTemplate } from './modules/websocket/broker/message-broker.js';
export {
  DestinationVariable,
  Header,
  MessageExceptionHandler,
  MessageMapping,
  Payload,
  SendTo,
  SendToUser,
  SubscribeMapping,
  Valid,
} from './modules/websocket/decorators.js';
export {
  BrokerAvailabilityEvent,
  SessionConnectedEvent,
  SessionDisconnectEvent,
  SessionSubscribeEvent,
  SessionUnsubscribeEvent,
} from './modules/websocket/events.js';
export { InvalidMessageError, StompError } from './modules/websocket/failures.js';
export type {
  ChannelInterceptor,
  CloseStatus,
  Handshake,
  HandshakeInterceptor,
  Principal,
  StompMessage,
  WebSocketHandler,
  WebSocketSession,
} from './modules/websocket/roles.js';
export { HttpSessionHandshakeInterceptor } from './modules/websocket/sockets/http-session-interceptor.js';
export { WebSockets } from './modules/websocket/sockets/web-sockets.js';
export { StompHandler } from './modules/websocket/stomp/stomp-handler.js';
