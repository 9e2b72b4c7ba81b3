import { dirname, join } from 'node:path';
import type * as Yaml from 'yaml';
import { lazyLibrary, nativeRequire } from '../../resources/libraries.js';

export const yaml = lazyLibrary<typeof Yaml>('yaml');

type Lexing = Pick<typeof Yaml, 'Lexer' | 'CST'>;
let lexing: Lexing | undefined;

/** The library's lexer, which is a fifth of its files and all that an everyday document needs. */
export function yamlLexing(): Lexing {
  return (lexing ??= loadLexing());
}

function loadLexing(): Lexing {
  const require = nativeRequire(import.meta.url);
  try {
    const folder = join(dirname(require.resolve('yaml')), 'parse');
    const { Lexer } = require(join(folder, 'lexer.js')) as Lexing;
    return { Lexer, CST: require(join(folder, 'cst.js')) as Lexing['CST'] };
  } catch {
    // The library does not promise to keep its files where they are.
    return yaml();
  }
}
