import { resolve } from 'node:path';
import { readContext } from '../context/application-context.js';
import { readPropertyFile } from '../environment/property-files/read-property-file.js';
import { type DocumentFlags, workspaceOptions } from './options.js';
import { Supervisor, type Timeouts } from './supervisor.js';

export type RunFlags = DocumentFlags & Timeouts;

export function run(files: readonly string[], args: readonly string[], flags: RunFlags): void {
  const supervisor = new Supervisor(flags);
  const context = readContext(files, {
    ...workspaceOptions(flags),
    onError: (error) => supervisor.report(error),
  });
  exportVariables(flags.envFile ?? []);
  supervisor.supervise(context, args);
}

/** Libraries read `process.env` themselves. As with Node's own flag, real variables win, then later files. */
function exportVariables(envFiles: readonly string[]): void {
  for (const file of envFiles.toReversed()) {
    for (const [name, { text }] of readPropertyFile(resolve(file), { format: 'env' }))
      process.env[name] ??= text;
  }
}
