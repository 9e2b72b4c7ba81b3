import { types } from 'node:util';
import { MessageConversionError } from './errors.js';
import type { JmsMessage, MessageContent, MessageConverter } from './message.js';

const BYTES = 'application/octet-stream';

/** Sends bytes as they are, and anything else as JSON. Reads JSON, which a message without a type is taken for, text and bytes. */
export class JsonMessageConverter implements MessageConverter {
  toMessage(payload: unknown): MessageContent {
    if (types.isUint8Array(payload)) return { body: payload, contentType: BYTES };
    const body = JSON.stringify(payload, withoutLoss) as string | undefined;
    if (body === undefined) throw new MessageConversionError(`JSON has no way to write ${typeof payload}.`);
    return { body, contentType: 'application/json' };
  }

  fromMessage(message: JmsMessage): unknown {
    if (message.contentType && !/[/+]json\s*(?:;|$)/i.test(message.contentType)) return textOrBytes(message);
    const text = textOf(message);
    try {
      return JSON.parse(text);
    } catch {
      // The parser's own words quote the body, which may hold a secret.
      throw new MessageConversionError('The body is not valid JSON.');
    }
  }
}

/** Sends strings as plain text and bytes as they are, and reads the same. */
export class SimpleMessageConverter implements MessageConverter {
  toMessage(payload: unknown): MessageContent {
    if (types.isUint8Array(payload)) return { body: payload, contentType: BYTES };
    if (typeof payload === 'string') return { body: payload, contentType: 'text/plain' };
    throw new MessageConversionError(
      'A SimpleMessageConverter takes strings and bytes. Send others as JSON.',
    );
  }

  fromMessage(message: JmsMessage): unknown {
    return textOrBytes(message);
  }
}

function withoutLoss(_key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value))
    throw new MessageConversionError(`JSON has no way to write ${value}.`);
  if (types.isPromise(value))
    throw new MessageConversionError('JSON has no way to write a promise. Await it.');
  if (typeof value === 'bigint') return String(value);
  if (types.isMap(value)) return Object.fromEntries(value);
  return types.isSet(value) ? [...value] : value;
}

function textOrBytes(message: JmsMessage): string | Buffer {
  return /^text\//i.test(message.contentType ?? '') ? textOf(message) : message.body;
}

function textOf({ body, contentType = '' }: JmsMessage): string {
  const charset = /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1] ?? 'UTF-8';
  try {
    return new TextDecoder(charset, { fatal: true }).decode(body);
  } catch {
    throw new MessageConversionError(`The body is not valid ${charset}.`);
  }
}
