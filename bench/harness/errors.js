/** A contender crashed or built the wrong graph, or something that the run needs is missing. */
export class BenchError extends Error {
  exitCode = 1;
}

export class UsageError extends BenchError {
  exitCode = 2;
}

export function expectEqual(what, actual, expected) {
  if (actual !== expected) throw new BenchError(`${what} should be ${expected}, but is ${actual}`);
}
