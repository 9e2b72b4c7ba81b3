import type { BeanPlan } from '../planning/plan.js';
import { SCOPED_TARGET } from '../planning/role-methods.js';
import type { Frame } from './frame.js';
import type { Routine } from './routine.js';
import type { Task } from './task.js';

let references = 0;

/** What a factory knows about one bean at run time. Only a singleton keeps its instance here. */
export class Slot {
  plan: BeanPlan;
  /** The bean that this is an inner bean of. */
  readonly owner: Slot | undefined;
  built = false;
  instance: unknown;
  /** The creation of the singleton, while it is under way. */
  frame: Frame | undefined;
  /** How many instances are being built, for a bean that is no singleton. */
  building = 0;
  /** That of its class, once it has been looked up. */
  prototype: object | undefined;
  /** For a bean that is no singleton: what its first instance needed, or null if that was more than plain calls. */
  routine: Routine | null | undefined;
  /** How often a program has asked for such a bean. */
  requests = 0;
  /** What a FactoryBean made. */
  product: Slot | undefined;
  inner: Map<BeanPlan, Slot> | undefined;
  /** Each with the moment at which it first referred to this bean. */
  dependants: Map<Slot, number> | undefined;
  dispose: (() => Task<void>) | undefined;

  constructor(plan: BeanPlan, owner?: Slot) {
    this.plan = plan;
    this.owner = owner;
  }

  /** The top-level bean that this is, or lies within. */
  get outermost(): Slot {
    return this.owner?.outermost ?? this;
  }

  /** `bean 'orders'`, to start a message with. */
  get label(): string {
    return `${this.owner ? 'an inner bean of' : 'bean'} '${this.outermost.plan.name.replace(SCOPED_TARGET, '')}'`;
  }

  /** Whether destroying it would find nothing to do. */
  get isEmpty(): boolean {
    return !this.built && !this.dependants && !this.dispose && !this.inner && !this.product;
  }

  innerSlot(plan: BeanPlan): Slot {
    let slot = (this.inner ??= new Map()).get(plan);
    if (!slot) this.inner.set(plan, (slot = new Slot(plan, this)));
    return slot;
  }

  addDependant(dependant: Slot): void {
    this.dependants ??= new Map();
    if (!this.dependants.has(dependant)) this.dependants.set(dependant, references++);
  }
}
