import { once } from 'node:events';
import { createServer } from 'node:http';

const servers = [];

afterEach(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

export function json(response, value, status = 200, type = 'application/json') {
  response.writeHead(status, { 'content-type': type }).end(JSON.stringify(value));
}

/** A server on loopback, which records each request once it has its body. */
export async function listen(handle = (_request, response) => response.end(), { buffers = true } = {}) {
  const requests = [];
  const sockets = [];
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const closed = new Promise((resolve) => response.on('close', resolve));
    const body = buffers ? await request.toArray().then(Buffer.concat, () => '') : undefined;
    requests.push({ method, url, headers, body: body?.toString(), closed });
    handle(request, response, requests.at(-1));
  });
  servers.push(server.on('connection', (socket) => sockets.push(socket)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, requests, sockets };
}

export function failureOf(promise) {
  return promise.then(
    (value) => Promise.reject(new Error(`It gave ${String(value)}`)),
    (error) => error,
  );
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}
