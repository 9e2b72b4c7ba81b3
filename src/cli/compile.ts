import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { DECLARATION, HEADER, compile } from '../compile/compile.js';
import { displayPath } from '../diagnostics/position.js';
import { type DocumentFlags, workspaceOptions } from './options.js';
import { EXIT, printProblems } from './output.js';

export interface CompileFlags extends DocumentFlags {
  readonly out: string;
  readonly parent?: string[];
}

/** `ioc compile`. Returns the exit code. */
export function compileToFile(files: readonly string[], flags: CompileFlags): number {
  const out = realPath(resolve(flags.out));
  const declaration = out.replace(/\.(m?)js$/, '.d.$1ts');
  const foreign = [out, declaration].find(
    (file) => existsSync(file) && !isReplaceable(readFileSync(file, 'utf8')),
  );
  if (foreign) {
    process.stderr.write(
      `error: ${displayPath(foreign)} was not written by ioc compile. Choose another --out, or remove it.\n`,
    );
    return EXIT.failure;
  }
  if (flags.envFile)
    process.stderr.write('note: --env-file is not compiled in. Pass envFiles to createContext.\n');

  const result = compile(files, { ...workspaceOptions(flags), out, parents: flags.parent });
  if ('errors' in result) {
    printProblems(result.errors);
    return EXIT.failure;
  }
  mkdirSync(dirname(out), { recursive: true });
  writeFileSync(out, result.module);
  writeFileSync(declaration, DECLARATION);
  process.stdout.write(
    `Compiled ${result.beans} ${result.beans === 1 ? 'bean' : 'beans'} to ${displayPath(out)}\n`,
  );
  return EXIT.fine;
}

function isReplaceable(content: string): boolean {
  return content === '' || content.includes(HEADER);
}

/** Node resolves a module's imports from where it really is, not from a link to it. */
function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPath(dirname(path)), basename(path));
}
