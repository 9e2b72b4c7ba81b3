// Between the messages that applications see and those that brokers keep.
import { randomUUID } from 'node:crypto';
import { types } from 'node:util';
import type { Delivery, Envelope } from './brokers/link.js';
import { JmsError, MessageConversionError } from './errors.js';
import type { JmsMessage, MessageContent, MessageHeaders, SendOptions } from './message.js';
import { checked } from './settings.js';

// Messages with these wait in queues across releases, so their meanings never change. A new format needs new names.
const FAILURES = 'beanwire-v1-failures';
const REDELIVERIES = 'beanwire-v1-redeliveries';
const DESTINATION = 'beanwire-v1-destination';

/** Ours, and those by which RabbitMQ would route a copy elsewhere or take a retry for a loop. */
const RESERVED = /^(?:beanwire-v1-.*|B?CC|x-death|x-(?:first|last)-death-\w+|x-delivery-count)$/;
const MAX_HEADER_BYTES = 32_768;
const MAX_REASON_LENGTH = 1000;

/** What has happened to a message so far. */
export interface History {
  readonly failures: number;
  readonly redeliveries: number;
}

export function envelopeOf(content: MessageContent, options: SendOptions): Envelope {
  const { body, contentType } = Object(content) as Partial<MessageContent>;
  if (typeof body !== 'string' && !types.isUint8Array(body))
    throw new MessageConversionError(
      'A message needs a body, a string or bytes. For others use convertAndSend.',
    );
  const { id = randomUUID(), persistent = true, timeToLive, headers = {}, ...others } = checked(options);
  return {
    // A copy, since it may be sent after the caller has gone on.
    body: Buffer.from(body),
    headers: checkedHeaders(headers),
    persistent,
    timeToLive: timeToLive ? Math.ceil(timeToLive) : undefined,
    properties: {
      ...checked({ contentType }),
      messageId: id,
      correlationId: others.correlationId,
      replyTo: others.replyTo,
      priority: others.priority,
    },
  };
}

function checkedHeaders(headers: MessageHeaders): MessageHeaders {
  const entries = Object.entries(headers).filter(([, value]) => value !== undefined);
  let size = 0;
  for (const [name, value] of entries) {
    if (RESERVED.test(name) || name === '__proto__' || name === '!' || Buffer.byteLength(name) > 255)
      throw new JmsError(`A header cannot be named '${name.slice(0, 40)}'. Give it another name.`);
    if (typeof value !== 'string' && typeof value !== 'boolean' && !Number.isFinite(value))
      throw new JmsError(`The header '${name}' is no string, number or boolean. Put it in the payload.`);
    size += Buffer.byteLength(`${name}${String(value)}`) + 10;
  }
  if (size > MAX_HEADER_BYTES)
    throw new JmsError('The headers have more than 32 KB. Put that in the payload.');
  return Object.fromEntries(entries);
}

export function historyOf({ envelope: { headers } }: Delivery): History {
  const count = (value: unknown): number => (Number.isSafeInteger(value) ? Math.max(value as number, 0) : 0);
  return { failures: count(headers[FAILURES]), redeliveries: count(headers[REDELIVERIES]) };
}

export function messageOf(delivery: Delivery): JmsMessage {
  const { body, properties } = delivery.envelope;
  const { failures, redeliveries } = historyOf(delivery);
  return {
    // A copy, so that a retry has what was sent, whatever the handler did.
    body: Buffer.from(body),
    contentType: properties.contentType,
    headers: ownHeaders(delivery),
    id: properties.messageId,
    correlationId: properties.correlationId,
    replyTo: properties.replyTo,
    priority: properties.priority,
    destination: destinationOf(delivery),
    attempt: failures + 1,
    redelivered: delivery.redelivered || redeliveries > 0,
  };
}

/** The copy that is to be delivered again. */
export function withHistory(delivery: Delivery, { failures, redeliveries }: History): Envelope {
  const added = {
    [FAILURES]: failures,
    [REDELIVERIES]: redeliveries,
    [DESTINATION]: destinationOf(delivery),
  };
  return copyOf(delivery, added);
}

/** It has no history, so one that is moved back gets all its attempts again. */
export function deadLetterOf(delivery: Delivery, queue: string, reason: string): Envelope {
  const added = {
    'dead-letter-reason': reason.slice(0, MAX_REASON_LENGTH),
    'dead-letter-source': queue,
    'dead-letter-attempts': historyOf(delivery).failures + 1,
    'dead-letter-time': new Date().toISOString(),
  };
  return { ...copyOf(delivery, added), persistent: true };
}

function copyOf(delivery: Delivery, added: MessageHeaders): Envelope {
  return { ...delivery.envelope, timeToLive: undefined, headers: { ...ownHeaders(delivery), ...added } };
}

function ownHeaders({ envelope }: Delivery): MessageHeaders {
  return Object.fromEntries(Object.entries(envelope.headers).filter(([name]) => !RESERVED.test(name)));
}

function destinationOf({ envelope, sentTo }: Delivery): string {
  const first = envelope.headers[DESTINATION];
  return typeof first === 'string' ? first : sentTo;
}
