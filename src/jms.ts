// Applications and compiled modules load this, so it must import nothing of planning.
export { JmsConnection } from './modules/jms/connection.js';
export { JsonMessageConverter, SimpleMessageConverter } from './modules/jms/converters.js';
export { JmsListener } from './modules/jms/decorators.js';
export {
  DeadLetterError,
  JmsError,
  JmsTimeoutError,
  MessageConversionError,
  UnroutableMessageError,
} from './modules/jms/errors.js';
export { MessageListenerContainer } from './modules/jms/listening/container.js';
export { JmsTemplate } from './modules/jms/template.js';

export type {
  Destination,
  JmsMessage,
  MessageContent,
  MessageConverter,
  MessageHeaders,
  SendOptions,
} from './modules/jms/message.js';
