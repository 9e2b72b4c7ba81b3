import { type Command, Option } from 'commander';
import type { CheckFlags } from '../check.js';
import { documentCommand, refuseSources } from '../options.js';

export function addCheckCommand(program: Command): void {
  const command = documentCommand(program, 'check')
    .usage('[options] [files, folders or globs...]')
    .description('report the problems of bean documents, without running anything')
    .option('--all-profiles', 'check the default profile, each named one, and the combinations mentioned')
    .option('--strict', 'fail on warnings too')
    .option('--allow-unset', 'make a placeholder without a value a note')
    .addOption(
      new Option('--format <format>', 'how to print the report')
        .choices(['text', 'json', 'sarif', 'github'])
        .default('text'),
    )
    .option('--watch', 'check again when a document, property file or source changes')
    .action(async (files: string[], flags: CheckFlags) => {
      refuseSources(files, command);
      const targets = files.length > 0 ? files : ['.'];
      if (flags.watch) await (await import('../watch-check.js')).watchCheck(targets, flags);
      else process.exitCode = (await import('../check.js')).printCheck(targets, flags);
    });
  command.registeredArguments[0]!.description =
    'the documents of one application, or folders and globs to search for applications (default: .)';
}
