// node --expose-gc churn.js <wiring module> prototype|scoped <count>...
// Makes and drops beans, and weighs the heap on reaching each count.
import { retainedBytes } from './heap.js';

const [module, kind, ...counts] = process.argv.slice(2);
const { get } = await import(`./${module}`);
const ledger = get('ledger');
const jobs = get('jobs');

const makers = {
  prototype: () => get('prototypeTicket'),
  scoped: () =>
    jobs.run(async () => {
      const ticket = get('scopedTicket');
      await Promise.resolve();
      if (get('scopedTicket') !== ticket) throw new Error('one scope gave two tickets');
      return ticket;
    }),
};

const heapBytes = [];
let asked = 0;
for (const count of counts.map(Number)) {
  while (asked < count) {
    const ticket = await makers[kind]();
    if (ticket.serial !== ++asked || ticket.weight !== 42)
      throw new Error(`ticket ${asked} is not a new one`);
  }
  heapBytes.push(retainedBytes());
}
// Using the container after the last weighing keeps it, and anything that it leaks, alive until then.
const { made, closed } = get('ledger');
if (get('ledger') !== ledger) throw new Error('the ledger is not shared');
console.log(JSON.stringify({ heapBytes, made, closed }));
