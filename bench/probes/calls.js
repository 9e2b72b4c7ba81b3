// node calls.js <wiring module> <method>...
// Times calls of some methods of the module's `bean`, each from a call site of its own.
const CALLS = 2_000_000;
const WARM_UP_BATCHES = 6;
const TIMED_BATCHES = 11;

const [module, ...methods] = process.argv.slice(2);
const { bean, meter } = await import(`./${module}`);

// Each result goes into the next call, so the compiler can drop none of them.
const body = methods.map((method) => `sum = bean.${method}(sum, 1);`).join(' ');
const loop = new Function('bean', 'rounds', `let sum = 0; while (rounds-- > 0) { ${body} } return sum;`);

const times = [];
let calls = 0;
for (let batch = 0; batch < WARM_UP_BATCHES + TIMED_BATCHES; batch++) {
  const start = process.hrtime.bigint();
  const sum = loop(bean, CALLS / methods.length);
  times.push(Number(process.hrtime.bigint() - start) / CALLS);
  calls += sum;
}
const nanoseconds = times.slice(WARM_UP_BATCHES).sort((a, b) => a - b)[TIMED_BATCHES >> 1];
console.log(JSON.stringify({ nanoseconds, calls, expected: times.length * CALLS, metered: meter.left }));
