import { ResponseStatusError } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';
import { isReadable } from '../exchange/response.js';
import { writeBareProblem } from './problems.js';

/** Hands the response to Fastify, unless the application has sent one on its own. It never fails. */
export function send(request: WebRequest, isLast: boolean): void {
  const { response } = request;
  if (response.isTakenOver) return response.dropBody();
  const reply = response.fastify;
  if (isLast || request.blocksConnection) reply.header('connection', 'close');
  // Node sends no body for these, but Fastify would read a stream to its end all the same.
  const isBodiless = request.fastify.method === 'HEAD' || response.status === 204 || response.status === 304;
  if (isBodiless && isReadable(response.body)) response.dropBody();
  try {
    void reply.code(response.status).send(response.body ?? undefined);
  } catch (error) {
    request.services.report(error, request);
    sendFailure(request);
  }
}

function sendFailure(request: WebRequest): void {
  const reply = request.response.fastify;
  try {
    writeBareProblem(new ResponseStatusError(500), request);
    void reply.code(500).send(request.response.body);
  } catch {
    // The headers are at fault, or are gone.
    reply.raw.destroy();
  }
}
