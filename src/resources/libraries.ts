import type { createRequire } from 'node:module';
import { runInThisContext } from 'node:vm';

/**
 * Node's own `require` for a file. Test runners replace `node:module` with one that cannot require an
 * ES module, so it is taken from the real `process`, outside their sandbox.
 */
export function nativeRequire(from: string): ReturnType<typeof createRequire> {
  const realProcess = runInThisContext('process') as NodeJS.Process;
  return realProcess.getBuiltinModule('node:module').createRequire(from);
}

/** Loads one of our dependencies on first use. Bundlers do not follow it, which keeps compiled apps small. */
export function lazyLibrary<Library>(name: string): () => Library {
  let library: Library | undefined;
  return () => (library ??= nativeRequire(import.meta.url)(name) as Library);
}
