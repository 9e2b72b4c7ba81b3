import { reportIncident } from '../../context/incidents.js';
import type { RunningContext } from '../../context/running-context.js';

export type Reporter = (message: string, remedy: string, cause: unknown) => void;

/** Reports to a context that is handed over later. A bean that was made by hand has none, and prints. */
export function reporterFor(context: () => RunningContext | undefined): Reporter {
  return (message, remedy, cause) => {
    const running = context();
    if (running) reportIncident(running, { code: 'cache-failed', message, remedy }, cause);
    else console.error(`beanwire: ${message}:`, cause);
  };
}
