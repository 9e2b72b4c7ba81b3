// node requests.js <server module> <path> <seconds>
// Starts a server in a process of its own, and keeps it busy from this one. The client does little more than
// search bytes, so that it needs less time for a request than any server does.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const CONNECTIONS = 32;
const PIPELINED = 10;
const [module, path, seconds] = process.argv.slice(2);
const BATCH = Buffer.from(`GET ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n`.repeat(PIPELINED));
const SUCCESS = 'HTTP/1.1 200 ';

let answered = 0;
let wrong = 0;

/** Sends a batch of requests whenever the last is answered, and counts responses with another status or body. */
function load(port, body) {
  let text = '';
  let awaited = PIPELINED;
  function take(length, bytes) {
    text += bytes.toString('latin1', 0, length);
    for (let gap; (gap = text.indexOf('\r\n\r\n')) >= 0 && gap + 4 + body.length <= text.length; awaited--) {
      if (!text.startsWith(SUCCESS) || !text.startsWith(body, gap + 4)) wrong++;
      text = text.slice(gap + 4 + body.length);
      answered++;
    }
    if (awaited > 0) return;
    awaited = PIPELINED;
    socket.write(BATCH);
  }
  const onread = { buffer: Buffer.alloc(65_536), callback: take };
  const socket = connect({ port, host: '127.0.0.1', noDelay: true, onread });
  socket.write(BATCH);
  return socket;
}

async function snapshot(server) {
  server.send('usage');
  const [{ usage, visits }] = await once(server, 'message');
  return { time: performance.now(), answered, visits, server: usage, client: process.cpuUsage() };
}

const server = fork('server.js', [module], { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
server.once('exit', (code) => {
  console.error(`The server ended with exit code ${code}.`);
  process.exit(1);
});
const [{ port }] = await once(server, 'message');

const response = await fetch(`http://127.0.0.1:${port}${path}`);
const answer = {
  status: response.status,
  type: response.headers.get('content-type'),
  body: await response.text(),
};
const sockets = Array.from({ length: CONNECTIONS }, () => load(port, answer.body));
await sleep(seconds * 400);
const before = await snapshot(server);
await sleep(seconds * 1000);
const after = await snapshot(server);
for (const socket of sockets) socket.destroy();

const milliseconds = after.time - before.time;
const processorTime = ({ user, system }) => (user + system) / 1000;
const busy = (side) => (processorTime(after[side]) - processorTime(before[side])) / milliseconds;
const perSecond = ((after.answered - before.answered) * 1000) / milliseconds;
const report = { perSecond, serverBusy: busy('server'), clientBusy: busy('client') };
console.log(JSON.stringify({ ...report, answer, wrong, answered: before.answered, visits: after.visits }));
server.removeAllListeners('exit').disconnect();
