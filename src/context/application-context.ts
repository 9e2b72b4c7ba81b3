import type { BeanSpec } from '../definitions/bean-spec.js';
import { entriesOf } from '../environment/property-source.js';
import { DefaultListableBeanFactory, type FactoryOptions } from '../factory/default-listable-bean-factory.js';
import { obtain } from '../factory/obtain.js';
import { loadModules } from '../factory/pre-instantiate.js';
import type { Task } from '../factory/task.js';
import { runFactoryPostProcessors } from './post-processors.js';
import { RunningContext } from './running-context.js';

export type ContextOptions = FactoryOptions;

/**
 * A factory with an application's life around it: post-processors, life cycles, events and messages.
 * `loadContext` makes and refreshes one; make your own to register things in between.
 *
 * ```ts
 * const context = new ApplicationContext({ profiles: ['dev'] });
 * new YamlBeanDefinitionReader(context).loadBeanDefinitions('beans.yaml');
 * context.registerSingleton('clock', fixedClock);
 * await context.refresh();
 * ```
 */
export class ApplicationContext extends RunningContext {
  readonly #factory: DefaultListableBeanFactory;

  constructor(optionsOrFactory: ContextOptions | DefaultListableBeanFactory = {}) {
    const factory =
      optionsOrFactory instanceof DefaultListableBeanFactory
        ? optionsOrFactory
        : new DefaultListableBeanFactory(optionsOrFactory);
    super(factory.container, () => prepare(factory));
    this.#factory = factory;
    factory.stage = 'before post-processing';
  }

  getBeanFactory(): DefaultListableBeanFactory {
    return this.#factory;
  }

  override getBeanDefinitionNames(): string[] {
    return this.#factory.getBeanDefinitionNames();
  }

  registerBeanDefinition(name: string, definition: BeanSpec): void {
    this.#factory.registerBeanDefinition(name, definition);
  }

  registerSingleton(name: string, instance: unknown): void {
    this.#factory.registerSingleton(name, instance);
  }
}

/**
 * Reads XML and YAML documents and gives their context, refreshed.
 *
 * ```ts
 * const context = await loadContext(['beans.xml'], { profiles: ['dev'], properties: { 'db.host': 'db1' } });
 * context.getBean('report');
 * await context.close();
 * ```
 */
export async function loadContext(
  files: string | URL | readonly (string | URL)[],
  options: ContextOptions = {},
): Promise<ApplicationContext> {
  const context = readContext(files, options);
  await context.refresh();
  return context;
}

/** The mistakes in the documents are thrown by `refresh`, together with those that planning finds. */
export function readContext(
  files: string | URL | readonly (string | URL)[],
  options: ContextOptions,
): ApplicationContext {
  const context = new ApplicationContext(options);
  context.getBeanFactory().readDocuments([files].flat());
  return context;
}

function* prepare(factory: DefaultListableBeanFactory): Task<void> {
  const { container } = factory;
  // Profiles and properties may have changed since anything was planned.
  container.invalidate();
  yield* loadModules(container);
  const { mendable, wantedBeans } = factory.planning;
  for (const name of wantedBeans.keys()) {
    const bean = yield obtain(container.require(name), undefined);
    const entries =
      typeof (bean as Map<string, unknown> | null)?.entries === 'function'
        ? (bean as Map<string, unknown>)
        : Object.entries(Object(bean));
    factory.supplyProperties(name, entriesOf(entries));
  }
  if (wantedBeans.size > 0) container.invalidate();

  yield* runFactoryPostProcessors(container);
  factory.stage = 'final';
  if (mendable) container.invalidate();
  yield* loadModules(container);
}
