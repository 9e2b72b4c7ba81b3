import { ConversionError, convert } from '../conversion/convert.js';
import { BeansError } from '../diagnostics/errors.js';
import { findCallback } from '../factory/build.js';
import type { Container } from '../factory/container.js';
import { describeThrown } from '../factory/failures.js';
import { Frame } from '../factory/frame.js';
import type { Method } from '../factory/methods.js';
import { instanceOf } from '../factory/obtain.js';
import { orderOf, sortByOrder } from '../factory/questions.js';
import type { Slot } from '../factory/slot.js';
import { type Task, settle } from '../factory/task.js';
import type { RunPlan } from '../planning/plan.js';

/** Calls each `run-method` in turn, and gives the first integer result that is not 0. */
export function* callRunMethods(container: Container, args: readonly string[]): Task<number | undefined> {
  const runners: { slot: Slot; bean: unknown }[] = [];
  for (const slot of [...container.slots.values()].filter(({ plan }) => plan.run)) {
    runners.push({ slot, bean: yield instanceOf(slot, container) });
  }
  let status: number | undefined;
  for (const { slot, bean } of sortByOrder(runners, (runner) =>
    orderOf(runner.bean, runner.slot, container),
  )) {
    if (container.closed) break;
    const result = yield* call(bean, slot.plan.run!, args, new Frame(container, slot, undefined));
    if (!status && Number.isInteger(result)) status = result as number;
  }
  return status;
}

function* call(bean: unknown, run: RunPlan, args: readonly string[], frame: Frame): Task {
  const { container, slot } = frame;
  const method = findCallback(bean, run, 'run-method', frame);
  if (!method) return undefined;
  const { position } = run;
  const activity = `in its run-method '${run.methods[0]}'`;
  const values = argumentsFor(method, run, args, frame);

  const wait = { frame, activity, position };
  container.waits.add(wait);
  try {
    return yield* settle(method.apply(bean, values));
  } catch (cause) {
    const message = `${slot.label} failed ${activity}: ${describeThrown(cause, container.secrets)}`;
    const remedy = 'Mend the cause of that error, or catch it and return an exit code.';
    throw new BeansError({ code: 'run-failed', message, remedy, position, bean: slot.plan.name }, { cause });
  } finally {
    container.waits.delete(wait);
  }
}

function argumentsFor(
  method: Method,
  { takes, methods, position }: RunPlan,
  args: readonly string[],
  frame: Frame,
): unknown[] {
  const values = args.map((arg, index) => {
    try {
      return takes ? convert(arg, takes.targets[index] ?? takes.rest) : arg;
    } catch (error) {
      if (!(error instanceof ConversionError)) throw error;
      const message = `needs ${error.expected} as command-line argument ${index + 1} of '${methods[0]}'`;
      throw frame.error({ code: 'invalid-value', message, remedy: error.remedy, position });
    }
  });
  return (takes?.asOneList ?? method.length === 1) ? [values] : values;
}
