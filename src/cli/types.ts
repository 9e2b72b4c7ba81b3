import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { displayPath } from '../diagnostics/position.js';
import { Refusal, inspect, writeReport } from '../inspect/command.js';
import { HEADER, declarationOf } from '../inspect/types/declaration.js';
import { isFile } from '../resources/locator.js';
import type { DocumentFlags } from './options.js';

export interface TypesFlags extends DocumentFlags {
  readonly out?: string;
  readonly check?: boolean;
}

const ELSEWHERE = 'Name another file with --out, such as bean-types.d.ts.';

/** `ioc types`. Returns the exit code. */
export function writeTypes(files: readonly string[], flags: TypesFlags): Promise<number> {
  return inspect(files, flags, (application) => {
    const usual = join(dirname(application.documents[0] ?? '.'), 'beans.d.ts');
    const file = flags.out === undefined || flags.out === '-' ? usual : resolve(flags.out);
    const text = declarationOf(application, realPath(file));
    if (flags.out === '-') return writeReport('-', text, application);

    const shown = `'${displayPath(file)}'`;
    // Git may have checked it out with other line endings.
    const present = isFile(file) ? readFileSync(file, 'utf8').replaceAll('\r\n', '\n') : undefined;
    if (application.planning.input.registry.incomplete)
      throw new Refusal(
        `${shown} would lack the beans that could not be read`,
        'Put the documents right first.',
      );
    if (present === text) return;
    if (flags.check) {
      const state = present === undefined ? 'does not exist' : 'is out of date';
      throw new Refusal(`${shown} ${state}`, "Run 'ioc types' with the same arguments, without --check.");
    }
    if (present && !present.startsWith(HEADER))
      throw new Refusal(`${shown} was not written by 'ioc types', so it is left alone`, ELSEWHERE);
    const twin = sourceBeside(file);
    if (twin)
      throw new Refusal(`${shown} would be taken for the declarations of '${displayPath(twin)}'`, ELSEWHERE);
    writeReport(file, text, application);
  });
}

function sourceBeside(file: string): string | undefined {
  if (!file.endsWith('.d.ts')) return undefined;
  return ['.ts', '.tsx', '.js', '.jsx'].map((extension) => file.replace(/\.d\.ts$/, extension)).find(isFile);
}

/** Modules are known by their real paths, so the way to them must start from one. */
function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}
