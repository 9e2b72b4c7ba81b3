/** A message could not be sent or received. */
export class JmsError extends Error {
  override name = 'JmsError';
}

/** No queue would take a message, so the broker did not keep it. */
export class UnroutableMessageError extends JmsError {
  override name = 'UnroutableMessageError';
}

/** A confirm or a reply did not come in time. The message may have arrived all the same. */
export class JmsTimeoutError extends JmsError {
  override name = 'JmsTimeoutError';
}

/** A payload could not be written as a message, or a message could not be read. */
export class MessageConversionError extends JmsError {
  override name = 'MessageConversionError';
}

/** Thrown by a listener, it sends the message to the dead letters with no more attempts. */
export class DeadLetterError extends JmsError {
  override name = 'DeadLetterError';
}
