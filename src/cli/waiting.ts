import { runInNewContext } from 'node:vm';
import type { ProblemCode } from '../diagnostics/codes.js';
import type { Problem } from '../diagnostics/problem.js';
import type { Container } from '../factory/container.js';

const REMEDY = 'Make sure that the promise it returns is always resolved or rejected.';

/** A problem about whatever the container is waiting for. `state` says how that stands. */
export function waitingProblem(code: ProblemCode, state: string, container: Container): Problem {
  const wait = [...container.waits].at(-1);
  if (wait) {
    const { frame, activity, position } = wait;
    const message = `${frame.slot.label} ${state}: it waits ${activity}`;
    return {
      code,
      severity: 'error',
      message,
      remedy: REMEDY,
      position,
      bean: frame.slot.outermost.plan.name,
      path: frame.path(),
    };
  }
  const { exports } = container.surroundings;
  const [, importer] = [...container.blueprint.modules].find(([module]) => !exports.isLoaded(module)) ?? [];
  if (!importer)
    return {
      code,
      severity: 'error',
      message: `the application ${state}`,
      remedy: 'Look for a listener that never returns.',
    };
  const message = `bean '${importer.bean}' ${state}: its module is still being imported`;
  return {
    code,
    severity: 'error',
    message,
    remedy: 'Look for a top-level await that never ends.',
    ...importer,
  };
}

/** Whether a bean waits for a promise that is garbage, which means that no code can ever settle it. */
export function isHopeless({ waits }: Container): boolean {
  if (waits.size === 0) return false;
  process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  return [...waits].some(({ promise }) => promise !== undefined && promise.deref() === undefined);
}
