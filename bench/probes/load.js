// node --expose-gc load.js <document> <number of beans>
import { loadContext } from 'beanwire';
import { fingerprint } from './fingerprint.js';
import { retainedBytes } from './heap.js';

const [document, count] = process.argv.slice(2);

const start = performance.now();
const context = await loadContext([document]);
const milliseconds = performance.now() - start;
const peakBytes = peakResidentKibibytes() * 1024;
const retained = retainedBytes();

const beans = Array.from({ length: Number(count) }, (_, index) => context.getBean(`bean${index}`));
console.log(
  JSON.stringify({ milliseconds, peakBytes, retainedBytes: retained, fingerprint: fingerprint(beans) }),
);

function peakResidentKibibytes() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  // Linux starts a child's maxRSS at the size of its parent, which would hide a small process.
  const status = process.getBuiltinModule('node:fs').readFileSync('/proc/self/status', 'utf8');
  return Number(/^VmHWM:\s*(\d+)/m.exec(status)[1]);
}
