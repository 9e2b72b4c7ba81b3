import { type Command, InvalidArgumentError } from 'commander';
import type { CompileFlags } from '../compile.js';
import { collect, documentCommand, documentsOf } from '../options.js';

export function addCompileCommand(program: Command): void {
  documentCommand(program, 'compile')
    .description('write the application as a module that needs no documents, sources or parsers')
    .requiredOption('-o, --out <file>', 'the module; its declaration file is written beside it', moduleName)
    .option('--parent <file>', 'a document of the context that will be its parent (repeatable)', collect)
    .action(async (files: string[], flags: CompileFlags, command: Command) => {
      process.exitCode = (await import('../compile.js')).compileToFile(documentsOf(files, command), flags);
    });
}

function moduleName(file: string): string {
  if (/\.m?js$/.test(file)) return file;
  throw new InvalidArgumentError('It is an ES module, so its name ends in .js or .mjs.');
}
