import { BeansError } from '../diagnostics/errors.js';
import type { Finding } from '../diagnostics/problem.js';
import { describeThrown } from '../factory/failures.js';
import type { RunningContext } from './running-context.js';

const incidents = new WeakSet<object>();

/**
 * Gives `onError` the failure of one piece of work, such as a request, after which the application goes on.
 * The message of the finding is followed by that of the cause.
 */
export function reportIncident({ container }: RunningContext, finding: Finding, cause: unknown): void {
  const message = `${finding.message}: ${describeThrown(cause, container.secrets)}`;
  const error = new BeansError({ ...finding, message }, { cause });
  incidents.add(error);
  container.surroundings.onError(error);
}

export function isIncident(error: unknown): boolean {
  return incidents.has(error as object);
}
