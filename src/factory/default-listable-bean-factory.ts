import { beanDefinition } from '../definitions/bean-definition.js';
import type { BeanSpec } from '../definitions/bean-spec.js';
import { definitionFromSpec } from '../definitions/from-spec.js';
import { specOf } from '../definitions/to-spec.js';
import { type BeansError, errorOf } from '../diagnostics/errors.js';
import { IN_CODE } from '../diagnostics/position.js';
import { type Problem, Problems } from '../diagnostics/problem.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { PropertyEntry } from '../environment/property-source.js';
import { Catalog } from '../planning/catalog.js';
import type { DocumentFormat } from '../planning/documents/document-loader.js';
import { blueprintOf, plan, problemsOf } from '../planning/passes.js';
import type { Blueprint } from '../planning/plan.js';
import type { Planning } from '../planning/planning.js';
import { Workspace, type WorkspaceOptions } from '../planning/workspace.js';
import { ModuleLoader } from '../reflection/module-loader.js';
import type { BeanFactory } from './bean-factory.js';
import type { BeanLookup } from './bean-lookup.js';
import { ConfigurableFactory, printError } from './configurable-factory.js';
import { Container } from './container.js';
import { destroy } from './destroy.js';
import { resolveExpression } from './resolve-expression.js';

export interface FactoryOptions extends WorkspaceOptions {
  /** A context or factory whose beans these beans can see. */
  readonly parent?: BeanFactory;
  /** Takes the errors of stop and destroy callbacks, which do not end a shutdown. They go to stderr by default. */
  readonly onError?: (error: BeansError) => void;
  /** @internal Documents that were read already, to start from. */
  readonly read?: Workspace;
  /** @internal Decides which errors count and which plans are used, for a test that wants only a part. */
  readonly settle?: (planning: Planning, errors: readonly Problem[]) => Blueprint;
}

/**
 * Holds definitions and builds their beans on demand. Unlike a context, it looks for no post-processors,
 * listeners or life cycles by itself.
 *
 * ```ts
 * const factory = new DefaultListableBeanFactory();
 * new XmlBeanDefinitionReader(factory).loadBeanDefinitions('beans.xml');
 * const report = await factory.getBeanAsync('report');
 * await factory.destroySingletons();
 * ```
 */
export class DefaultListableBeanFactory extends ConfigurableFactory {
  /** @internal Until post-processors have run, what they might mend is no error. */
  stage: 'before post-processing' | 'final' = 'final';
  /** The mistakes in the documents, which every attempt to plan reports along with its own. */
  readonly #readingProblems = new Problems();
  readonly #workspace: Workspace;
  readonly #beanProperties = new Map<string, ReadonlyMap<string, PropertyEntry>>();
  readonly #settle: FactoryOptions['settle'];
  #planning: Planning | undefined;

  constructor(options: FactoryOptions = {}) {
    const parent = (options.parent as BeanLookup | undefined)?.container;
    const exports = new ModuleLoader();
    const workspace = new Workspace(options, {
      parent: parent?.surroundings.environment,
      modules: exports,
      read: options.read,
    });
    const { environment, locator } = workspace;
    const onError = options.onError ?? printError;
    super(
      new Container({
        environment,
        locator,
        exports,
        parent,
        onError,
        resolveExpression,
        plan: () => this.#plan(),
      }),
    );
    this.#workspace = workspace;
    this.#settle = options.settle;
  }

  /** Replaces any bean of that name, and destroys its instance and the singletons that hold it. */
  registerBeanDefinition(name: string, definition: BeanSpec): void {
    this.#workspace.registry.add({ ...definitionFromSpec(definition, () => IN_CODE), name });
    this.#changed(name);
  }

  removeBeanDefinition(name: string): void {
    this.getBeanDefinition(name);
    this.#workspace.registry.definitions.delete(name);
    this.#changed(name);
  }

  containsBeanDefinition(name: string): boolean {
    const definition = this.#workspace.registry.definitions.get(name);
    return definition !== undefined && !(definition.scanned && this.#planning?.unmet.has(name));
  }

  /** As it was written: not merged with its parent, and with its placeholders. */
  getBeanDefinition(name: string): BeanSpec {
    const { definitions } = this.#workspace.registry;
    const definition = definitions.get(name);
    if (definition) return specOf(definition);
    const remedy = didYouMean(name, definitions.keys(), 'Give the name of a definition, not an alias.');
    throw errorOf({ code: 'unknown-bean', message: `no definition is named '${name}'`, remedy });
  }

  override getBeanDefinitionNames(): string[] {
    return [...this.#workspace.registry.definitions.keys()].filter((name) =>
      this.containsBeanDefinition(name),
    );
  }

  getBeanDefinitionCount(): number {
    return this.getBeanDefinitionNames().length;
  }

  registerAlias(name: string, alias: string): void {
    this.#workspace.registry.addAlias({ text: name, position: IN_CODE }, { text: alias, position: IN_CODE });
    this.#changed();
  }

  /** Adds an object that exists already. It gets no callbacks, and is never destroyed. */
  registerSingleton(name: string, instance: unknown): void {
    this.#workspace.registry.addSingleton(name, instance);
    this.#changed(name);
  }

  override registerScope(...args: Parameters<ConfigurableFactory['registerScope']>): void {
    super.registerScope(...args);
    if (!this.#planning?.scopes.has(args[0])) this.#changed();
  }

  /** @internal Returns the number of definitions that were new. */
  loadDocuments(files: readonly (string | URL)[], format?: DocumentFormat): number {
    const { definitions } = this.#workspace.registry;
    const before = new Map(definitions);
    const problems = new Problems();
    this.#workspace.load(files, problems, format);
    this.#changed();
    for (const [name, definition] of before) if (definitions.get(name) !== definition) this.#changed(name);
    if (problems.errors.length > 0) throw errorOf(problems.errors);
    return definitions.size - before.size;
  }

  /** @internal Like `loadDocuments`, but leaves the mistakes to be thrown with those that planning finds. */
  readDocuments(files: readonly (string | URL)[]): void {
    this.#workspace.load(files, this.#readingProblems);
    this.#changed();
  }

  /** @internal Tells the configurers that take their properties from a bean what it holds. */
  supplyProperties(bean: string, properties: ReadonlyMap<string, PropertyEntry>): void {
    this.#beanProperties.set(bean, properties);
  }

  /** @internal */
  get planning(): Planning {
    void this.container.blueprint;
    return this.#planning!;
  }

  #plan(): Blueprint {
    const { registry, environment, locator, reflector } = this.#workspace;
    const { scopes, surroundings } = this.container;
    const parent = surroundings.parent && this.#catalogOf(surroundings.parent);
    const beanProperties = this.#beanProperties;
    const planning = plan({
      registry,
      environment,
      locator,
      reflector,
      parent,
      scopes: scopes.keys(),
      beanProperties,
    });
    const errors = [...this.#readingProblems.errors, ...problemsOf(planning, this.stage)].filter(
      ({ severity }) => severity === 'error',
    );
    if (errors.length > 0 && !this.#settle) throw errorOf(errors);
    const blueprint = this.#settle?.(planning, errors) ?? blueprintOf(planning);
    this.#planning = planning;
    return blueprint;
  }

  /** A compiled parent has no source to read, so the types of its beans are settled at run time. */
  #catalogOf(container: Container): Catalog {
    const { factory } = container.faces;
    if (factory instanceof DefaultListableBeanFactory) return factory.planning.catalog;
    const { plans, aliases } = container.blueprint;
    const definitions = Array.from(plans, ([name, { position, primary = false, hidden }]) => {
      const definition = beanDefinition({
        name,
        position,
        primary,
        autowireCandidate: !hidden,
        broken: true,
      });
      return [name, definition] as const;
    });
    const { parent } = container.surroundings;
    return new Catalog(
      new Map(definitions),
      aliases,
      this.#workspace.reflector,
      parent && this.#catalogOf(parent),
    );
  }

  #changed(name?: string): void {
    const replaced = this.container.invalidate(name);
    if (replaced) void this.container.start(destroy(replaced, this.container));
  }
}
