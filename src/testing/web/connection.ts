import { once } from 'node:events';
import { type IncomingMessage, type RequestOptions, createServer, request } from 'node:http';
import { duplexPair } from 'node:stream';
import type { FastifyInstance } from 'fastify';

export interface Connection {
  /** The request as the server got it. */
  readonly incoming: IncomingMessage | undefined;
  readonly response: IncomingMessage;
  hangUp(): void;
}

/**
 * Sends one request over a connection that exists in memory only. Fastify's own `inject` cannot be loaded by Jest
 * before Node 24.9, as it requires an ES module.
 */
export async function connect(
  fastify: FastifyInstance,
  options: RequestOptions,
  body?: Uint8Array,
): Promise<Connection> {
  const [near, far] = duplexPair();
  near.once('close', () => far.destroy());
  // What was sent before the server broke off can still be read.
  far.once('close', () => near.push(null));
  let incoming: IncomingMessage | undefined;
  const server = createServer((received, reply) => fastify.routing((incoming = received), reply));
  server.emit('connection', Object.assign(far, { remoteAddress: '127.0.0.1' }));

  const outgoing = request({ ...options, createConnection: () => near });
  // Once there is a response, reading that tells of a failure.
  outgoing.on('error', () => {});
  if (body) outgoing.setHeader('content-length', body.length);
  const [response] = (await once(outgoing.end(body), 'response')) as [IncomingMessage];
  return { incoming, response, hangUp: () => void near.destroy() };
}
