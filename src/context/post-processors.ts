import type { Container } from '../factory/container.js';
import { Frame } from '../factory/frame.js';
import { playsRole, slotsWithAny } from '../factory/introspection.js';
import { callIfPresent } from '../factory/methods.js';
import { instanceOf } from '../factory/obtain.js';
import { loadModules } from '../factory/pre-instantiate.js';
import { orderOf, sortByOrder } from '../factory/questions.js';
import type { Slot } from '../factory/slot.js';
import type { Task } from '../factory/task.js';
import { BEAN_POST_PROCESSING, FACTORY_POST_PROCESSING } from '../planning/role-methods.js';

interface Processor {
  readonly slot: Slot;
  readonly bean: unknown;
}

/** Registry post-processors run first, and may add more of either kind. */
export function* runFactoryPostProcessors(container: Container): Task<void> {
  if (slotsWithAny(FACTORY_POST_PROCESSING, container).length === 0) return;
  const registryProcessors: Processor[] = [];
  function* invoke({ slot, bean }: Processor, method: string): Task<void> {
    const action = (): unknown => callIfPresent(bean, method, container.faces.factory);
    yield* Frame.callOn(slot, container, `in ${method}()`, slot.plan.position, action);
  }

  const [onRegistry, onFactory] = FACTORY_POST_PROCESSING;
  const done = new Set<string>();
  yield* inRounds(container, [onRegistry], done, function* (processor) {
    registryProcessors.push(processor);
    yield* invoke(processor, onRegistry);
  });
  for (const processor of registryProcessors) yield* invoke(processor, onFactory);
  yield* inRounds(container, [onFactory], done, (processor) => invoke(processor, onFactory));
}

export function* registerBeanPostProcessors(container: Container): Task<void> {
  yield* inRounds(container, BEAN_POST_PROCESSING, new Set(), ({ bean }) => container.addPostProcessor(bean));
}

/** Those with an order are built and used before the others are even built, so that they can act on them. */
function* inRounds(
  container: Container,
  methods: readonly string[],
  done: Set<string>,
  use: (processor: Processor) => Task<void> | void,
): Task<void> {
  for (;;) {
    yield* loadModules(container);
    const slots = slotsWithAny(methods, container).filter(({ plan }) => !done.has(plan.name));
    if (slots.length === 0) return;
    const ordered = slots.filter(
      (slot) => slot.plan.order !== undefined || playsRole(slot, ['getOrder'], container),
    );
    const round: Processor[] = [];
    for (const slot of ordered.length > 0 ? ordered : slots) {
      done.add(slot.plan.name);
      round.push({ slot, bean: yield instanceOf(slot, container) });
    }
    for (const processor of sortByOrder(round, ({ slot, bean }) => orderOf(bean, slot, container)))
      yield* use(processor) ?? [];
  }
}
