import type { TransportSettings } from '../settings.js';

export type Limits = Required<TransportSettings>;

/** The most that a timer, or a size in `ws`, can hold. Either takes more for nearly nothing. */
export const MAX_INT32 = 2 ** 31 - 1;

export function limitsOf(settings: TransportSettings = {}): Limits {
  const { messageSize = 64 * 1024, sendBufferSize = 512 * 1024 } = settings;
  const { pingInterval = 30_000, timeToFirstMessage = 60_000 } = settings;
  if (!(messageSize > 0 && sendBufferSize > 0 && timeToFirstMessage > 0 && pingInterval >= 0))
    throw new RangeError('A limit of <websocket:transport> is too low. Only ping-interval may be 0.');
  return {
    messageSize: Math.min(messageSize, MAX_INT32),
    sendBufferSize,
    pingInterval: Math.min(pingInterval, MAX_INT32),
    timeToFirstMessage: Math.min(timeToFirstMessage, MAX_INT32),
  };
}
