import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { ownFile } from '../resources/own-files.js';
import { addAuthorCommands } from './commands/author.js';
import { addBeansCommand } from './commands/beans.js';
import { addCheckCommand } from './commands/check.js';
import { addCompileCommand } from './commands/compile.js';
import { addInspectCommands } from './commands/inspect.js';
import { addLspCommand } from './commands/lsp.js';
import { addRunCommand } from './commands/run.js';
import { EXIT, printError } from './output.js';

/** Runs `ioc`. Each command is loaded only when it is the one asked for. */
export function main(argv: readonly string[]): void {
  // Output that is piped into `head` may be cut short, which is no failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  const separator = argv[0] === 'run' ? argv.indexOf('--') : -1;
  const [own, passedOn] = separator < 0 ? [argv, []] : [argv.slice(0, separator), argv.slice(separator + 1)];

  createProgram(passedOn)
    .parseAsync(own, { from: 'user' })
    .catch((error: unknown) => {
      if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.fine : EXIT.usage;
      else {
        printError(error);
        process.exitCode = EXIT.failure;
      }
    });
}

function createProgram(applicationArgs: readonly string[]): Command {
  const { version } = JSON.parse(readFileSync(ownFile('package.json'), 'utf8')) as { version: string };
  const program = new Command('ioc')
    .description('Runs and inspects applications that are wired by beans.xml or beans.yaml.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('Add --help to see how it is used.');

  addRunCommand(program, applicationArgs);
  addCheckCommand(program);
  addCompileCommand(program);
  addBeansCommand(program);
  addInspectCommands(program);
  addAuthorCommands(program);
  addLspCommand(program);
  return program;
}
