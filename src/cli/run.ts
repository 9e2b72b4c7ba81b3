import { readContext } from '../context/application-context.js';
import { readEnvFiles } from '../environment/env-files.js';
import { type DocumentFlags, workspaceOptions } from './options.js';
import { Supervisor, type Timeouts } from './supervisor.js';

export type RunFlags = DocumentFlags & Timeouts;

export function run(files: readonly string[], args: readonly string[], flags: RunFlags): void {
  const supervisor = new Supervisor(flags);
  const context = readContext(files, {
    ...workspaceOptions(flags),
    onError: (error) => supervisor.report(error),
  });
  // Libraries read `process.env` themselves. As with Node's own flag, real variables win.
  for (const [name, { text }] of readEnvFiles(flags.envFile)) process.env[name] ??= text;
  supervisor.supervise(context, args);
}
