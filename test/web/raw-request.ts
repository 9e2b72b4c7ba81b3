import { once } from 'node:events';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** Sends a path and headers just as they are written, and decompresses nothing, unlike fetch. */
export async function raw(app, path, headers = {}, method = 'GET') {
  const { hostname, port } = new URL(app.url);
  const [response] = await once(
    request({ hostname, port, path, method, headers, agent: false }).end(),
    'response',
  );
  return { status: response.statusCode, headers: response.headers, text: String(await buffer(response)) };
}
