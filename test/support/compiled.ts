import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compile } from '../../src/compile/compile.js';
import { errorOf } from '../../src/diagnostics/errors.js';
import { ROOT } from './project.js';

// Inside the package, so that the modules find `beanwire/runtime`.
mkdirSync(join(ROOT, '.scratch'), { recursive: true });
const scratch = mkdtempSync(join(ROOT, '.scratch/compiled-'));
let count = 0;

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** Compiles documents and imports the module. Throws the problems, as loading them would. */
export async function compiled(files, options) {
  const out = join(scratch, `app-${count++}.js`);
  const result = compile(files, { ...options, out });
  if (result.errors) throw errorOf(result.errors);
  writeFileSync(out, result.module);
  return { source: result.module, ...(await import(pathToFileURL(out).href)) };
}
