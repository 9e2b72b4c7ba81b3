import type { Command } from 'commander';
import { type DocumentFlags, documentCommand, workspaceOptions } from '../options.js';

export function addLspCommand(program: Command): void {
  const command = documentCommand(program, 'lsp')
    .description('serve an editor with problems, completion and navigation, as a language server')
    .option('--stdio', 'talk over stdin and stdout, as it does anyway')
    // The protocol library reads this one from the command line itself.
    .option('--clientProcessId <pid>', 'exit when this process has ended')
    .action(async (files: string[], flags: DocumentFlags) => {
      (await import('../../lsp/server.js')).serve({ ...workspaceOptions(flags), files });
    });
  command.registeredArguments[0]!.description = 'documents that run together without importing each other';
}
