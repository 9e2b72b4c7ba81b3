// node requests.js <server module> <baseline's module> <path> <seconds> <pipelined>
// Starts two servers, each in a process of its own, and keeps them busy in short turns, so that both meet the same
// moods of the machine. The client does little more than search bytes, and so needs less time than any server.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const CONNECTIONS = 32;
const TURN = 100;
const [module, baselineModule, path, seconds, pipelined] = process.argv.slice(2);
const BATCH = Buffer.from(`GET ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n`.repeat(pipelined));
const SUCCESS = 'HTTP/1.1 200 ';

let wrong = 0;

/** Gives a function that sends batch after batch until a deadline, and resolves to the number of responses. */
function client(port, body) {
  let text = '';
  let turn;
  function take(length, bytes) {
    text += bytes.toString('latin1', 0, length);
    for (
      let gap;
      (gap = text.indexOf('\r\n\r\n')) >= 0 && gap + 4 + body.length <= text.length;
      turn.answered++
    ) {
      if (!text.startsWith(SUCCESS) || !text.startsWith(body, gap + 4)) wrong++;
      text = text.slice(gap + 4 + body.length);
    }
    if (turn.answered % pipelined > 0 || text !== '') return;
    if (performance.now() < turn.deadline) socket.write(BATCH);
    else turn.resolve(turn.answered);
  }
  const onread = { buffer: Buffer.alloc(65_536), callback: take };
  const socket = connect({ port, host: '127.0.0.1', noDelay: true, onread }).unref();
  return (deadline) =>
    new Promise((resolve) => {
      turn = { deadline, resolve, answered: 0 };
      socket.write(BATCH);
    });
}

async function start(entry) {
  const child = fork('server.js', [entry], { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
  child.once('exit', (code) => {
    console.error(`The server ended with exit code ${code}.`);
    process.exit(1);
  });
  const [{ port }] = await once(child, 'message');
  const response = await fetch(`http://127.0.0.1:${port}${path}`);
  const answer = {
    status: response.status,
    type: response.headers.get('content-type'),
    body: await response.text(),
  };
  return { child, answer, clients: Array.from({ length: CONNECTIONS }, () => client(port, answer.body)) };
}

async function usageOf({ child }) {
  child.send('usage');
  const [{ usage, visits }] = await once(child, 'message');
  return { time: millisecondsIn(usage), visits };
}

const millisecondsIn = ({ user, system }) => (user + system) / 1000;

/** What each server did in its turns. */
async function takeTurns(servers, duration) {
  const totals = servers.map(() => ({ answered: 0, time: 0, clientTime: 0 }));
  for (let spent = 0; spent < duration; spent += TURN) {
    for (const [index, { clients }] of servers.entries()) {
      const [begun, usage] = [performance.now(), process.cpuUsage()];
      const counts = await Promise.all(clients.map((load) => load(begun + TURN)));
      totals[index].answered += counts.reduce((sum, count) => sum + count);
      totals[index].time += performance.now() - begun;
      totals[index].clientTime += millisecondsIn(process.cpuUsage(usage));
    }
  }
  return totals;
}

const servers = [await start(module), await start(baselineModule)];
await takeTurns(servers, seconds * 400);
// What is still being compiled would take from the other's turn.
await sleep(TURN);
const before = await usageOf(servers[0]);
const [own, baseline] = await takeTurns(servers, seconds * 1000);
const after = await usageOf(servers[0]);

const perSecond = ({ answered, time }) => (answered * 1000) / time;
const report = {
  perSecond: perSecond(own),
  ratio: perSecond(own) / perSecond(baseline),
  serverBusy: (after.time - before.time) / own.time,
  clientBusy: own.clientTime / own.time,
};
const { answer } = servers[0];
console.log(
  JSON.stringify({ ...report, answer, wrong, answered: own.answered, visits: after.visits - before.visits }),
);
for (const { child } of servers) child.removeAllListeners('exit').disconnect();
