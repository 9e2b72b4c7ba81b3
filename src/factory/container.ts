import { BeansError, errorOf } from '../diagnostics/errors.js';
import { type Position, describeLine } from '../diagnostics/position.js';
import { closest } from '../diagnostics/suggest.js';
import type { Environment } from '../environment/environment.js';
import type { Blueprint, ExportPlan, ExpressionPlan } from '../planning/plan.js';
import type { ExportReference } from '../reflection/export-reference.js';
import type { Locator } from '../resources/locator.js';
import { describeThrown } from './failures.js';
import type { Frame, Wait } from './frame.js';
import type { Scope } from './roles.js';
import { SeenSecrets } from './seen-secrets.js';
import { Slot } from './slot.js';
import { StartupClock } from './startup-clock.js';
import { type Outcome, type Task, drive, isPromise } from './task.js';

/** Where the exports that plans name come from: loaded on demand, or imported by a compiled module. */
export interface Exports {
  load(modules: Iterable<string>): Promise<Map<string, unknown>>;
  isLoaded(module: string): boolean;
  loadSync(module: string): void;
  get(reference: ExportReference): unknown;
  owner(reference: ExportReference): unknown;
}

export interface Surroundings {
  readonly environment: Environment;
  readonly locator: Locator;
  readonly exports: Exports;
  readonly parent: Container | undefined;
  /** Gives the plans, when there are none yet or the definitions have changed. */
  plan(): Blueprint;
  /** Supplied from outside, so that a compiled module without expressions need not load their evaluator. */
  resolveExpression?(plan: ExpressionPlan, frame: Frame, variables?: Record<string, unknown>): Task;
  /** Takes the errors that have no caller to go to, such as those of destroy callbacks. */
  onError(error: BeansError): void;
}

/** A bean, found by one of its names in this container or an ancestor. */
export interface Found {
  readonly container: Container;
  readonly slot: Slot;
  /** Whether the name began with `&`. */
  readonly wantsFactory: boolean;
}

/** The state that the parts of a factory share. */
export class Container {
  readonly surroundings: Surroundings;
  /** Finished singletons by whatever they were asked for with. This is all that `getBean` usually needs. */
  readonly ready = new Map<unknown, unknown>();
  /** Generated functions for the prototypes that are asked for often, by the same keys, and for scoped beans by their slots. */
  readonly express = new Map<unknown, () => unknown>();
  readonly scopes = new Map<string, Scope>();
  /** Replaced, never changed, so that a bean that is being processed sees one list. */
  postProcessors: readonly unknown[] = [];
  /** The singletons that have a destroy callback, in the order that they were finished. */
  readonly disposables = new Set<Slot>();
  readonly waits = new Set<Wait>();
  readonly seenSecrets = new SeenSecrets();
  readonly clock = new StartupClock();
  /** The requests that are waiting for a promise. */
  readonly pending = new Set<Promise<unknown>>();
  /** What beans are given through the Aware callbacks. */
  readonly faces: { factory?: unknown; context?: unknown } = {};
  /** Whether user code can reach this container, and so may ask for beans while it is being built. */
  handedOut = false;
  closed = false;
  onSingleton: ((slot: Slot, bean: unknown) => void) | undefined;
  /** Throws when a context is asked for beans before its refresh or after its close. */
  requireUsable: (() => void) | undefined;
  #slots = new Map<string, Slot>();
  #blueprint: Blueprint | undefined;
  #loaded: Blueprint | undefined;
  #plannedSecrets: Iterable<string> = [];

  constructor(surroundings: Surroundings) {
    this.surroundings = surroundings;
  }

  get blueprint(): Blueprint {
    return this.#blueprint ?? this.adopt(this.surroundings.plan());
  }

  /** In document order. */
  get slots(): ReadonlyMap<string, Slot> {
    if (!this.#blueprint) this.adopt(this.surroundings.plan());
    return this.#slots;
  }

  /** The slots as they stand, without planning anew. */
  existingSlots(): Slot[] {
    return [...this.#slots.values()];
  }

  /** Switches to new plans. Singletons that exist are kept. */
  adopt(blueprint: Blueprint): Blueprint {
    const previous = this.#slots;
    this.#slots = new Map();
    for (const [name, plan] of blueprint.plans) {
      const slot = previous.get(name) ?? new Slot(plan);
      slot.plan = plan;
      slot.routine = slot.prototype = undefined;
      this.#slots.set(name, slot);
    }
    this.dropShortcuts();
    this.#plannedSecrets = blueprint.secrets;
    this.clock.adopt(blueprint);
    return (this.#blueprint = blueprint);
  }

  /** Drops the plans, and gives up the slot of the bean whose definition changed. */
  invalidate(name?: string): Slot | undefined {
    this.#blueprint = undefined;
    this.dropShortcuts();
    const slot = name === undefined ? undefined : this.#slots.get(name);
    if (slot) this.#slots.delete(slot.plan.name);
    return slot;
  }

  dropShortcuts(): void {
    if (this.ready.size > 0) this.ready.clear();
    if (this.express.size > 0) this.express.clear();
  }

  addPostProcessor(processor: unknown): void {
    this.dropShortcuts();
    this.postProcessors = [...this.postProcessors.filter((other) => other !== processor), processor];
  }

  handOut(face: 'factory' | 'context'): unknown {
    this.handedOut = true;
    return this.faces[face];
  }

  canonicalName(name: string): string {
    const bare = name.startsWith('&') ? name.replace(/^&+/, '') : name;
    return this.blueprint.aliases.get(bare) ?? bare;
  }

  find(name: string): Found | undefined {
    const canonical = this.canonicalName(name);
    const wantsFactory = name.startsWith('&');
    const slot = this.#slots.get(canonical);
    if (slot) return { container: this, slot, wantsFactory };
    if (this.blueprint.abstracts.has(canonical)) return undefined;
    return this.surroundings.parent?.find(wantsFactory ? `&${canonical}` : canonical);
  }

  /** The definition that a name stands for, if that is abstract. */
  findAbstract(name: string): { readonly position: Position; readonly scope: string } | undefined {
    const canonical = this.canonicalName(name);
    if (this.#slots.has(canonical)) return undefined;
    return this.blueprint.abstracts.get(canonical) ?? this.surroundings.parent?.findAbstract(canonical);
  }

  require(name: string): Found {
    const found = this.find(name);
    if (found) return found;
    const position = this.findAbstract(name)?.position;
    if (position) {
      const remedy = 'Ask for one of its children, or remove abstract="true".';
      throw errorOf({
        code: 'abstract-bean',
        message: `bean '${name}' is abstract`,
        remedy,
        position,
        bean: name,
      });
    }
    const match = closest(name, [...this.#slots.keys(), ...this.blueprint.aliases.keys()]);
    const near = match === undefined ? undefined : this.find(match);
    throw errorOf({
      code: 'unknown-bean',
      message: `no bean is named '${name}'`,
      remedy: near
        ? `Did you mean '${match}' (${describeLine(near.slot.plan.position)})?`
        : 'Define it, or check that its profile is active.',
    });
  }

  /** Runs a request, and remembers it for as long as it waits. */
  start<Result>(task: Task<Result>): Outcome<Result> {
    const outcome = drive(task);
    if (isPromise(outcome)) {
      const done = (): boolean => this.pending.delete(outcome);
      this.pending.add(outcome);
      outcome.then(done, done);
    }
    return outcome;
  }

  /** Imports the modules of all plans, so that lazy and prototype beans can be built without waiting. */
  loadModules(): Promise<void> | undefined {
    const { blueprint } = this;
    if (this.#loaded === blueprint) return undefined;
    return this.surroundings.exports.load(blueprint.modules.keys()).then((failures) => {
      for (const [module, cause] of failures) throw this.moduleFailure(module, cause);
      this.#loaded = blueprint;
    });
  }

  valueOf(plan: ExportPlan): unknown {
    return plan.kind === 'live-class' ? plan.class : this.exported(plan.reference);
  }

  exported(reference: ExportReference): unknown {
    const { exports } = this.surroundings;
    try {
      if (!exports.isLoaded(reference.module)) exports.loadSync(reference.module);
    } catch (error) {
      throw this.moduleFailure(reference.module, error);
    }
    return exports.get(reference);
  }

  moduleFailure(module: string, cause: unknown): BeansError {
    const { bean, position } = this.blueprint.modules.get(module) ?? {};
    const message = `bean '${bean}' needs a module that failed to load: ${describeThrown(cause, this.secrets)}`;
    const remedy = 'Mend that module, or what it imports.';
    return errorOf({ code: 'module-failed', message, remedy, position, bean }, { cause });
  }

  /** The secrets of the latest plans, those seen since, and the parent's. */
  get secrets(): Iterable<string> {
    return [
      ...this.#plannedSecrets,
      ...this.seenSecrets.values,
      ...(this.surroundings.parent?.secrets ?? []),
    ];
  }

  /** Reports an error of user code that must not stop the shutdown. */
  reportFailure(slot: Slot, activity: string, cause: unknown, position = slot.plan.position): void {
    const message = `${slot.label} failed ${activity}: ${describeThrown(cause, this.secrets)}`;
    const remedy = 'The shutdown went on without it. Mend the cause of that error.';
    const bean = slot.outermost.plan.name;
    this.surroundings.onError(
      new BeansError({ code: 'destroy-failed', message, remedy, position, bean }, { cause }),
    );
  }
}
