import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BenchError } from './errors.js';

export const BENCH = dirname(dirname(fileURLToPath(import.meta.url)));
const CHECKOUT = dirname(BENCH);

const manifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** Where each package is that a generated application may import. */
export const PACKAGE_FOLDERS = new Map([
  ['beanwire', CHECKOUT],
  // The copy that beanwire uses. NestJS pins one of its own.
  ['fastify', join(CHECKOUT, 'node_modules/fastify')],
  ...Object.keys(manifest(BENCH).dependencies).map((name) => [name, join(BENCH, 'node_modules', name)]),
]);

export function packageVersions() {
  if (!existsSync(join(CHECKOUT, 'dist/cli.js')))
    throw new BenchError('beanwire is not built. Run: npm run build');
  return Object.fromEntries(
    [...PACKAGE_FOLDERS].map(([name, folder]) => {
      if (!existsSync(folder)) throw new BenchError(`${name} is not installed. Run: npm ci --prefix bench`);
      return [name, manifest(folder).version];
    }),
  );
}
