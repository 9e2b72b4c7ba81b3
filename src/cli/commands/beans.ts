import { type Command, Option } from 'commander';
import type { BeansFlags } from '../beans.js';
import { documentCommand, documentsOf } from '../options.js';

export function addBeansCommand(program: Command): void {
  documentCommand(program, 'beans')
    .description('list the definitions')
    .addOption(
      new Option('--format <format>', 'how to print them').choices(['table', 'json']).default('table'),
    )
    .option('--raw', 'read each file alone and as written: no imports, profiles, parents or placeholders')
    .action(async (files: string[], flags: BeansFlags, command: Command) => {
      process.exitCode = (await import('../beans.js')).listBeans(documentsOf(files, command), flags);
    });
}
