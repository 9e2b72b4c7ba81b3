import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';

// A test runner keeps modules of its own. Beans must come from those, or else they are not instances of the
// classes that a test imported, and its mocks do not reach them.

type Importer = (module: string) => Promise<object>;

/** On the global object, since the runner may have loaded the file that sets it from another copy of ours. */
const IMPORTER = Symbol.for('beanwire.importer');
const hooks = globalThis as { [IMPORTER]?: Importer };

/** Has the modules of all beans imported by a function of the test runner's. */
export function importThrough(importer: Importer): void {
  hooks[IMPORTER] = importer;
}

export function importModule(module: string): Promise<object> {
  return hooks[IMPORTER]?.(module) ?? importDirectly(module);
}

function importDirectly(module: string): Promise<object> {
  return import(isAbsolute(module) ? pathToFileURL(module).href : module) as Promise<object>;
}

/** Whether we run inside a test runner's own context. Its environment variables would reach children too. */
export function isSandboxed(): boolean {
  return runInThisContext('globalThis') !== globalThis;
}

/** Jest's CommonJS mode, which has no `import()`, is what our CommonJS build is there for. */
export function runnerRequires(): boolean {
  return import.meta.url.endsWith('.cjs') && isSandboxed();
}

/** tsx turns us into CommonJS when we are required, and `import()` would then give a second copy of our beans. */
export function wereWeRequired(): boolean {
  return typeof __filename === 'string' && __filename === fileURLToPath(import.meta.url);
}

/** Jest runs us in its sandbox. Vitest serves our imports through its setup file, or by rewriting this one. */
export function runnerTransformsImports(): boolean {
  return IMPORTER in hooks || isSandboxed() || importDirectly.toString().includes('__vite_ssr');
}

export function bypassesVitest(): boolean {
  return '__vitest_worker__' in globalThis && !runnerTransformsImports();
}
