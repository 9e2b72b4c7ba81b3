// What the modules of `ioc compile` import. It holds no reader, schema or source parser.
import { type CompiledOptions, prepareContext } from './compiled/create-context.js';
import type { Timeouts } from './cli/supervisor.js';
import type { CompiledApplication } from './compiled/format.js';
import type { RunningContext } from './context/running-context.js';
import { errorOf } from './diagnostics/errors.js';
import { type PickedExport, pickExport } from './reflection/pick-export.js';

export type { CompiledOptions, Timeouts, RunningContext as CompiledContext };

export async function createCompiledContext(
  application: CompiledApplication,
  options: CompiledOptions = {},
): Promise<RunningContext> {
  const context = await prepareContext(application, options);
  await context.refresh();
  return context;
}

/** Does for a compiled module what `ioc run` does for documents. */
export async function runCompiled(
  application: CompiledApplication,
  args: readonly string[],
  options: CompiledOptions & Timeouts = {},
): Promise<void> {
  const { superviseCompiled } = await import('./cli/run-compiled.js');
  await superviseCompiled((onError) => prepareContext(application, { onError, ...options }), args, options);
}

/** An export that cannot be imported by name, as is usual with CommonJS. */
export function pick(namespace: object, ...path: string[]): PickedExport {
  const picked = pickExport(namespace, path);
  if (picked) return picked;
  const message = `a module no longer has the export '${path.join('.') || 'default'}'`;
  throw errorOf({ code: 'unknown-export', message, remedy: 'Compile the application again.' });
}
