/** The bytes still in use after full collections, with buffers and external strings. Needs --expose-gc. */
export function retainedBytes() {
  // The first collection only queues some external memory for release.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}
