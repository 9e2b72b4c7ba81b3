import { ConversionError, convert } from '../conversion/convert.js';
import type { Target } from '../conversion/target.js';
import { BeansError } from '../diagnostics/errors.js';
import type { Position } from '../diagnostics/position.js';
import type { Site, ValuePlan } from '../planning/plan.js';
import { resourceLoader } from '../resources/resource.js';
import { beanProxy } from './bean-proxy.js';
import type { Found } from './container.js';
import { conversionFailure } from './failures.js';
import type { Frame } from './frame.js';
import { exportedFor } from './instantiate.js';
import { callIfPresent } from './methods.js';
import { objectProvider } from './object-provider.js';
import { locate, obtainFor, obtainIfBuilt, obtainInner } from './obtain.js';
import { checked } from './replacements.js';
import { search } from './search.js';
import type { Task } from './task.js';

export function* resolveValue(plan: ValuePlan, frame: Frame): Task {
  const { container, slot } = frame;
  switch (plan.kind) {
    case 'constant':
      return plan.value;
    case 'ref': {
      const bean = yield* obtainFor(slot, container, locate(container, plan), frame);
      return plan.expects ? checked(bean, plan, slot, frame) : bean;
    }
    case 'named': {
      const found = findNamed(String(yield* resolveValue(plan.name, frame)), plan.position, frame);
      return yield* obtainFor(slot, container, found, frame);
    }
    case 'bean': {
      const { expects, plan: inner } = plan;
      const bean = yield* obtainInner(inner, frame);
      return expects ? checked(bean, { expects, position: inner.position }, slot, frame) : bean;
    }
    case 'export':
      return exportedFor(frame, plan.reference);
    case 'live-class':
      return plan.class;
    case 'array':
      return yield* resolveValues(plan.items, frame);
    case 'set':
      return new Set(yield* resolveValues(plan.items, frame));
    case 'map':
    case 'object': {
      const entries: [unknown, unknown][] = [];
      for (const [key, value] of plan.entries) {
        entries.push([yield* resolveValue(key, frame), yield* resolveValue(value, frame)]);
      }
      // `fromEntries` defines its keys, so `__proto__` is a key like any other.
      return plan.kind === 'map' ? new Map(entries) : Object.fromEntries(entries as [string, unknown][]);
    }
    case 'converted':
      return converted(yield* resolveValue(plan.value, frame), plan.target, plan.site, frame);
    case 'custom': {
      const [service, value] = yield* resolveValues([plan.service, plan.value], frame);
      const action = (): unknown => callIfPresent(service, 'convertWith', plan.index, value);
      return yield* frame.call(`to convert ${plan.site.what}`, plan.site.position, action);
    }
    case 'expression':
      return yield* container.surroundings.resolveExpression!(plan, frame);
    case 'deferred':
      throw new Error('Placeholders are resolved before any bean is built.');
    case 'search':
      return yield* search(plan, slot, container, frame);
    case 'provider':
      return objectProvider(plan.search, slot, container);
    case 'proxy':
      return beanProxy(plan.bean, plan.once, slot, container);
    case 'resource': {
      const location = String(yield* resolveValue(plan.location, frame));
      const loader = resourceLoader(container.surroundings.locator, plan.position);
      return plan.many ? location.split(',').flatMap(loader.getResources) : loader.getResource(location);
    }
    case 'container':
      return container.handOut(plan.part);
  }
}

export function* resolveValues(plans: readonly ValuePlan[], frame: Frame): Task<unknown[]> {
  const values: unknown[] = [];
  for (const plan of plans) {
    const built = plan.kind === 'ref' ? obtainIfBuilt(plan, frame) : undefined;
    values.push(
      built ? built.instance : plan.kind === 'constant' ? plan.value : yield* resolveValue(plan, frame),
    );
  }
  return values;
}

function findNamed(name: string, position: Position, frame: Frame): Found {
  try {
    return frame.container.require(name);
  } catch (error) {
    if (!(error instanceof BeansError)) throw error;
    const { code, message, remedy } = error.problems[0]!;
    throw frame.error({ code, message: `has a reference that fails: ${message}`, remedy, position });
  }
}

function converted(value: unknown, target: Target, site: Site, frame: Frame): unknown {
  frame.container.seenSecrets.notice(site.what, value);
  try {
    return convert(value, target);
  } catch (error) {
    throw error instanceof ConversionError ? frame.error(conversionFailure(error, value, site)) : error;
  }
}
