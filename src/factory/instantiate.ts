import { BeansError } from '../diagnostics/errors.js';
import type { Position } from '../diagnostics/position.js';
import { asFetched, asPassed } from '../planning/argument-order.js';
import type { Creation } from '../planning/plan.js';
import type { ExportReference } from '../reflection/export-reference.js';
import { findCallback } from './build.js';
import type { Frame } from './frame.js';
import type { Method } from './methods.js';
import { resolveValue, resolveValues } from './resolve-value.js';
import type { Task } from './task.js';

type Call = Extract<Creation, { args: unknown }>;

/** Calls the constructor or factory. `explicitArgs` come from `getBean`, and replace the planned ones. */
export function* instantiate(creation: Call, frame: Frame, explicitArgs?: readonly unknown[]): Task {
  const { position, argOrder } = creation;
  const owner = creation.kind === 'method' ? yield* resolveValue(creation.owner, frame) : undefined;
  const args =
    explicitArgs ?? asPassed(yield* resolveValues(asFetched(creation.args, argOrder), frame), argOrder);
  const code = explicitArgs ? undefined : creation.code;

  switch (creation.kind) {
    case 'new': {
      if (code) return yield* frame.call('in its constructor', position, () => code(...args));
      const plan = creation.class;
      const type = (
        plan.kind === 'export' ? exportedFunction(plan.reference, position, frame) : plan.class
      ) as Method;
      // An arrow or async function has no prototype and can only be a factory; a bound class has none either.
      const constructs = type.prototype !== undefined || type.name.startsWith('bound ');
      return yield* frame.call('in its constructor', position, () =>
        constructs ? Reflect.construct(type, args) : type(...args),
      );
    }
    case 'function': {
      const factory = exportedFunction(creation.function, position, frame);
      const self = frame.container.surroundings.exports.owner(creation.function);
      return (
        (yield* frame.call('in its factory', position, () =>
          code ? code(...args) : factory.call(self, ...args),
        )) ?? null
      );
    }
    case 'method': {
      const callback = { methods: [creation.method], optional: false, position };
      const factory = findCallback(owner, callback, 'factory-method', frame)!;
      const activity = `in its factory-method '${creation.method}'`;
      return (
        (yield* frame.call(activity, position, () =>
          code ? code(owner, ...args) : factory.call(owner, ...args),
        )) ?? null
      );
    }
  }
}

function exportedFunction(reference: ExportReference, position: Position, frame: Frame): Method {
  const value = exportedFor(frame, reference, position);
  if (typeof value === 'function') return value as Method;
  throw frame.error({
    code: 'not-instantiable',
    message: `names an export that is ${value === null ? 'null' : `of type ${typeof value}`}, not a class or function`,
    remedy: 'Name a class, or use <util:constant> for a value that exists already.',
    position,
  });
}

/** An export that source could not vouch for may turn out to be missing. */
export function exportedFor(frame: Frame, reference: ExportReference, position?: Position): unknown {
  try {
    return frame.container.exported(reference);
  } catch (error) {
    if (!(error instanceof BeansError) || error.code !== 'unknown-export') throw error;
    const { code, message, remedy } = error.problems[0]!;
    throw frame.error({ code, message: `cannot be built: ${message}`, remedy, position });
  }
}
