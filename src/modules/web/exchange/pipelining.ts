import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const waiting = new WeakMap<Socket, Set<ServerResponse>>();

/** Node never closes a response that still waits behind another when their client hangs up. This sees to it. */
export function closeWithConnection(response: ServerResponse): void {
  const connection = response.req?.socket;
  if (response.socket !== null || response.writableFinished || !connection) return;
  const line = waiting.get(connection) ?? lineOf(connection);
  if (line.has(response)) return;
  const leave = (): void => void line.delete(response);
  line.add(response.once('socket', leave).once('close', leave));
}

function lineOf(connection: Socket): Set<ServerResponse> {
  const line = new Set<ServerResponse>();
  waiting.set(connection, line);
  connection.once('close', () => {
    for (const response of line) response.destroy().emit('close');
  });
  return line;
}
