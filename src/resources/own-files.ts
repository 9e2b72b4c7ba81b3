import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

let packageRoot: string | undefined;

/** The path of a file in this package, whether the code runs from `src/` or bundled in `dist/`. */
export function ownFile(...segments: string[]): string {
  packageRoot ??= nearestPackage(dirname(fileURLToPath(import.meta.url)));
  return join(packageRoot, ...segments);
}

function nearestPackage(directory: string): string {
  const parent = dirname(directory);
  const isRoot = parent === directory || existsSync(join(directory, 'package.json'));
  return isRoot ? directory : nearestPackage(parent);
}
