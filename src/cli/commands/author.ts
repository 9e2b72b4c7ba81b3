import { type Command, Option } from 'commander';
import type { ConvertFlags } from '../convert.js';
import type { InitFlags } from '../init.js';
import { documentCommand, documentsOf } from '../options.js';

const FORMATS = ['xml', 'yaml'];

export function addAuthorCommands(program: Command): void {
  program
    .command('init')
    .description('start a project, or add what an existing one lacks')
    .argument('[folder]', 'where to put it', '.')
    .addOption(new Option('--format <format>', 'of the bean document').choices(FORMATS).default('xml'))
    .action(async (folder: string, flags: InitFlags) => {
      (await import('../init.js')).init(folder, flags);
    });

  documentCommand(program, 'convert')
    .description('turn one document from XML into YAML or back, with its comments')
    .usage('[options] [file]')
    .addOption(new Option('--to <format>', 'the format to write (default: the other one)').choices(FORMATS))
    .option('-o, --out <file>', 'write to a file (default: print it)')
    .option('--force', 'let --out replace a file')
    .action(async (files: string[], flags: ConvertFlags, command: Command) => {
      if (files.length > 1)
        command.error('error: convert one document at a time; name the result with --out');
      (await import('../convert.js')).convert(documentsOf(files, command)[0]!, flags, command);
    });
}
