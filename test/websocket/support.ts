import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { Client, Versions } from '@stomp/stompjs';
import { WebSocket } from 'ws';
import { beans } from '../docs/support.js';

const sockets = [];

afterEach(() => {
  for (const socket of sockets.splice(0)) socket.terminate();
});

export function document(...parts) {
  return beans('<mvc:server port="0" quiet="true"/>', ...parts);
}

export async function until(condition) {
  for (const deadline = Date.now() + 20_000; !(await condition()); await delay(5))
    if (Date.now() > deadline) throw new Error(`It never came to ${condition}`);
}

/** What has arrived, and `next()` for each in turn. */
function inbox() {
  const all = [];
  let taken = 0;
  return {
    all,
    async next() {
      const index = taken++;
      await until(() => all.length > index);
      return all[index];
    },
  };
}

function socketTo(url, protocols, options) {
  const socket = new WebSocket(url, protocols, options);
  sockets.push(socket);
  return socket.on('error', () => {});
}

/** Rejects with the status of a handshake that is refused. */
export async function open(url, { protocols, ...options } = {}) {
  const socket = socketTo(url, protocols, options);
  const messages = inbox();
  let headers;
  socket.on('upgrade', (response) => ({ headers } = response));
  socket.on('message', (data, isBinary) => messages.all.push(isBinary ? data : String(data)));
  const closed = new Promise((resolve) => socket.on('close', resolve));
  await once(socket, 'open');
  return { ...messages, socket, headers, closed, send: (data) => socket.send(data) };
}

/** A client that writes its frames by hand, after a CONNECT. */
export async function raw(url, headers = 'accept-version:1.2\n') {
  const client = await open(url);
  client.send(`CONNECT\n${headers}\n\0`);
  return { ...client, connected: await client.next() };
}

/** A client of @stomp/stompjs, whose calls wait for their receipts. Rejects with the message of an ERROR. */
export async function stomp(url, connectHeaders = {}, { version = '1.2', ...options } = {}) {
  const client = new Client({
    webSocketFactory: () => socketTo(url, ['v12.stomp'], options),
    stompVersions: new Versions([version]),
    connectHeaders,
    reconnectDelay: 0,
    heartbeatIncoming: 0,
    heartbeatOutgoing: 0,
  });
  const error = new Promise((resolve) => (client.onStompError = ({ headers }) => resolve(headers.message)));
  const orError = (start) =>
    Promise.race([new Promise(start), error.then((message) => Promise.reject(new Error(message)))]);
  let receipts = 0;
  const confirmed = (action) =>
    orError((resolve) => {
      client.watchForReceipt(`r${++receipts}`, resolve);
      action(`r${receipts}`);
    });
  client.activate();
  await orError((resolve) => (client.onConnect = resolve));
  return {
    client,
    error,
    confirmed,
    send: (destination, body = '', headers = {}) =>
      confirmed((receipt) => {
        const text = typeof body === 'string' ? body : JSON.stringify(body);
        client.publish({ destination, body: text, headers: { ...headers, receipt } });
      }),
    async subscribe(destination, headers = {}) {
      const messages = inbox();
      let id;
      await confirmed((receipt) => {
        ({ id } = client.subscribe(destination, (message) => messages.all.push(message), {
          ...headers,
          receipt,
        }));
      });
      return { ...messages, id, body: async () => (await messages.next()).body };
    },
  };
}
