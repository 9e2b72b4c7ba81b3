// Reports at exit what a process built, so that `ioc run` is checked in the same way as any other contender.
import { fingerprint } from './fingerprint.js';

export const built = [];

process.on('exit', () => {
  const start = process.hrtime.bigint();
  const { writeSync } = process.getBuiltinModule('node:fs');
  const result = fingerprint(built.sort((a, b) => a.weight - b.weight));
  const censusMilliseconds = Number(process.hrtime.bigint() - start) / 1e6;
  writeSync(1, `${JSON.stringify({ fingerprint: result, censusMilliseconds })}\n`);
});
