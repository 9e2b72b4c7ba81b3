// node lookups.js <wiring module> <id>...
// Times the module's `get` on the ids in turn. Their count must be a power of two.
import { fingerprint } from './fingerprint.js';

const BATCH_NANOSECONDS = 15e6;
const WARM_UP_BATCHES = 8;
const WARM_UP_CALLS = 20_000;
const WARM_UP_LIMIT_MILLISECONDS = 1500;
const TIMED_BATCHES = 11;

const [module, ...words] = process.argv.slice(2);
// Property keys are interned, as the literals in an application's calls are.
const ids = Object.keys(Object.fromEntries(words.map((word) => [word, true])));
const mask = ids.length - 1;
const { get } = await import(`./${module}`);

const latest = [];
for (const id of ids) latest.push(await get(id));

// Each result is compared and stored, so the compiler can drop neither a call nor an allocation.
function loop(calls) {
  let repeats = 0;
  for (let call = 0; call < calls; call++) {
    const bean = get(ids[call & mask]);
    if (bean === latest[call & mask]) repeats++;
    latest[call & mask] = bean;
  }
  return repeats;
}

async function awaitingLoop(calls) {
  let repeats = 0;
  for (let call = 0; call < calls; call++) {
    const bean = await get(ids[call & mask]);
    if (bean === latest[call & mask]) repeats++;
    latest[call & mask] = bean;
  }
  return repeats;
}

const run = get(ids[0]) instanceof Promise ? awaitingLoop : loop;
const totals = { calls: 0, repeats: 0 };

async function timeBatch(calls) {
  const start = process.hrtime.bigint();
  totals.repeats += await run(calls);
  totals.calls += calls;
  return Number(process.hrtime.bigint() - start);
}

let calls = ids.length;
async function warmUp() {
  while ((await timeBatch(calls)) < BATCH_NANOSECONDS) calls *= 2;
}

for (let batch = 0; batch < WARM_UP_BATCHES; batch++) await warmUp();
// A slow contender has made too few calls by now for its code to be optimised.
const deadline = performance.now() + WARM_UP_LIMIT_MILLISECONDS;
while (totals.calls < WARM_UP_CALLS && performance.now() < deadline) await warmUp();

const times = [];
for (let batch = 0; batch < TIMED_BATCHES; batch++) times.push((await timeBatch(calls)) / calls);

// Taken last, so that it covers whatever fast path a container has moved to.
const results = [...latest];
for (const id of ids) results.push(await get(id));
const nanoseconds = times.sort((a, b) => a - b)[TIMED_BATCHES >> 1];
console.log(JSON.stringify({ nanoseconds, ...totals, fingerprint: fingerprint(results) }));
