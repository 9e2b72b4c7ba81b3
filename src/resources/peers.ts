import { join, resolve } from 'node:path';
import { nativeRequire } from './libraries.js';

/** An optional peer that could not be loaded. The message has the `npm install` line. */
export class MissingPeerError extends Error {
  override name = 'MissingPeerError';
}

/** Loads an optional peer: its default export, or else its namespace. */
export async function loadPeer<Library>(name: string, purpose: string): Promise<Library> {
  const loaded = await loadPeerNamespace<{ default?: unknown }>(name, purpose);
  return (loaded.default ?? loaded) as Library;
}

/**
 * Loads all exports of an optional peer, for one whose default export lacks some. Bundlers do not follow a name
 * in a variable, so a bundle builds without the peers that it does not use. When beanwire is linked or bundled,
 * the project's own packages are found from the working directory or the main module.
 */
export async function loadPeerNamespace<Library>(name: string, purpose: string): Promise<Library> {
  const starts = [join(process.cwd(), 'index.js'), ...process.argv.slice(1, 2).map((main) => resolve(main))];
  const attempts = [
    // This comes first so that a test runner loads it in its sandbox, where a Date is the test's own Date.
    () => import(name) as Promise<unknown>,
    ...starts.map((start) => () => nativeRequire(start)(name) as unknown),
  ];
  let cause: unknown;
  for (const attempt of attempts) {
    try {
      return (await attempt()) as Library;
    } catch (error) {
      if (!isAbsence(error, name)) cause ??= error;
    }
  }
  const fault = cause ? 'failed to load' : 'is not installed';
  throw new MissingPeerError(
    `${purpose} needs the package '${name}', which ${fault}. Run: npm install ${name}`,
    cause ? { cause } : undefined,
  );
}

function isAbsence(error: unknown, name: string): boolean {
  const { code = '', message = '' } = error as NodeJS.ErrnoException;
  return (
    code.startsWith('ERR_VM_DYNAMIC_IMPORT') ||
    (code.endsWith('MODULE_NOT_FOUND') && message.includes(`'${name}'`))
  );
}
