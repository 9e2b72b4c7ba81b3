import { type Command, InvalidArgumentError } from 'commander';
import { documentCommand, documentsOf, parseDuration } from '../options.js';
import type { RunFlags } from '../run.js';

export function addRunCommand(program: Command, applicationArgs: readonly string[]): void {
  documentCommand(program, 'run')
    .usage('[options] [files...] [-- args...]')
    .description('start an application, call its run-methods with the args, and shut it down in order')
    .option(
      '--shutdown-timeout <duration>',
      'how long stopping and destroying beans may take (default: 30s)',
      duration,
    )
    .option('--startup-timeout <duration>', 'how long start-up may take (default: no limit)', duration)
    .option('--watch', 'restart when a document, property file or source changes')
    .action(async (files: string[], flags: RunFlags & { watch?: boolean }, command: Command) => {
      const documents = documentsOf(files, command);
      if (flags.watch) {
        const { attendWatcher } = await import('../watch-link.js');
        if (!attendWatcher()) return (await import('../watch-run.js')).watchRun(documents, flags);
      }
      (await import('../run.js')).run(documents, applicationArgs, flags);
    });
}

function duration(text: string): number {
  const milliseconds = parseDuration(text);
  if (milliseconds !== undefined) return milliseconds;
  throw new InvalidArgumentError('Write it like 500ms, 10s or 2m. A bare number is milliseconds.');
}
