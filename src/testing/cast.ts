import type { Constructor } from '../definitions/bean-definition.js';
import type { ProblemCode } from '../diagnostics/codes.js';
import { errorOf } from '../diagnostics/errors.js';
import type { Problem } from '../diagnostics/problem.js';
import { hasMethods } from '../factory/methods.js';
import { blueprintOf } from '../planning/passes.js';
import type { BeanPlan, Blueprint } from '../planning/plan.js';
import type { Planning } from '../planning/planning.js';
import { FACTORY_BEAN, SCOPED_TARGET } from '../planning/role-methods.js';
import { cached } from '../reflection/lazy.js';
import { beanNamed, beanOfClass, declaredClasses } from './find-bean.js';
import { NeedsGraph } from './needs.js';
import type { BeanKey, Wishes } from './options.js';
import type { Reading } from './reading.js';
import { Spy } from './spies.js';
import { absent, doubleFor, onDemand } from './stand-in-plans.js';
import { bindsPort, onFreePort, requireServer, serverIn } from './web/server.js';

const PURPOSES = { replace: 'to replace', spy: 'to spy on', only: 'to test', keep: 'to keep' } as const;
type Option = keyof typeof PURPOSES;

/** These can change what is built for a test even though their own bean is not. */
const FAR_REACHING: ReadonlySet<ProblemCode> = new Set([
  'invalid-decorator',
  'invalid-pointcut',
  'invalid-advice',
]);

/**
 * Who plays in a test: which beans are real, which are doubles, and which are left out. It works on finished
 * plans, so a double is wired by the declared type of the bean that it replaces.
 */
export class Cast {
  /** By the name of their bean. */
  readonly spies = new Map<string, Spy>();
  readonly #wishes: Wishes;
  readonly #namesOfClasses: ReadonlyMap<Constructor, string>;
  readonly #calledIn = new Set<string>();
  readonly #leftOut = new Set<string>();
  #planning: Planning | undefined;
  /** Whether a factory post-processor may yet add the bean that a key names. */
  #mayGrow = false;

  static async of(wishes: Wishes, reading: Reading): Promise<Cast> {
    const names = new Map<Constructor, string>();
    for (const option of Object.keys(PURPOSES) as Option[]) {
      for (const key of keysOf(option, wishes)) {
        if (typeof key === 'function')
          names.set(key, await beanOfClass(key, reading.survey, PURPOSES[option]));
      }
    }
    return new Cast(wishes, names);
  }

  private constructor(wishes: Wishes, namesOfClasses: ReadonlyMap<Constructor, string>) {
    this.#wishes = wishes;
    this.#namesOfClasses = namesOfClasses;
  }

  /** The plans to use. A mistake in a bean that is not built, such as a missing password, is overlooked. */
  settle(planning: Planning, errors: readonly Problem[], isFinal: boolean): Blueprint {
    this.#planning = planning;
    this.#mayGrow = planning.mendable && !isFinal;
    const { blueprint, real } = this.#arrange(planning);
    const counted = errors.filter(
      ({ bean, code }) =>
        bean === undefined || real.has(bean) || !planning.plans.has(bean) || FAR_REACHING.has(code),
    );
    if (counted.length > 0) throw errorOf(counted);
    return blueprint;
  }

  /** Undefined for a class that the options do not mention. */
  nameOf(key: BeanKey, purpose: string): string | undefined {
    return typeof key === 'string' ? beanNamed(key, this.#planning!, purpose) : this.#namesOfClasses.get(key);
  }

  /** The plans with a bean that was left out, and what it needs. Undefined if it takes part already. */
  callIn(name: string): Blueprint | undefined {
    if (!this.#leftOut.has(name)) return undefined;
    this.#calledIn.add(name);
    return this.#arrange(this.#planning!).blueprint;
  }

  /** For a bean post-processor: spies on what is never woven, which is plain values and what a FactoryBean makes. */
  notice(bean: unknown, name: string): void {
    const spy = this.spies.get(name);
    const plan = this.#planning!.plans.get(name);
    if (!spy || !plan || this.#planning!.plans.has(SCOPED_TARGET + name)) return;
    if (!isWoven(plan) && !hasMethods(bean, FACTORY_BEAN)) spy.watch(bean);
  }

  #arrange(planning: Planning): { blueprint: Blueprint; real: ReadonlySet<string> } {
    const whole = blueprintOf(planning);
    const doubles = new Map(
      this.#wishes.replace.flatMap(([key, double]) =>
        this.#names([key], 'replace').map((name) => [name, double] as const),
      ),
    );
    const replaced = new Set(doubles.keys());
    const spied = this.#names(this.#wishes.spy, 'spy');
    const { only, keep, listen } = this.#wishes;
    const server = serverIn(whole.plans);
    if (listen && !this.#mayGrow) requireServer(server);
    const graph = new NeedsGraph(planning);
    const roots = [
      ...(only ? this.#names(only, 'only') : graph.independentOf(replaced)),
      ...this.#names(keep, 'keep'),
      ...(listen && server ? [server.name] : []),
      ...graph.infrastructure(),
      ...spied,
      ...this.#calledIn,
    ];
    const real = new Set([...graph.reach(roots, replaced)].filter((name) => !replaced.has(name)));
    const available = new Set([...graph.mayReach(real, replaced)].filter((name) => !replaced.has(name)));

    const plans = new Map<string, BeanPlan>();
    this.#leftOut.clear();
    for (const [name, plan] of whole.plans) {
      if (replaced.has(name)) {
        plans.set(name, doubleFor(plan, doubles.get(name), this.#classNames(name)));
      } else if (real.has(name) || plan.creation.kind === 'given') {
        plans.set(name, bindsPort(plan) ? onFreePort(plan, listen) : plan);
      } else if (available.has(name)) {
        plans.set(name, onDemand(plan));
      } else {
        plans.set(name, absent(plan, this.#classNames(name), only !== undefined));
        this.#leftOut.add(name);
      }
    }
    for (const name of spied) this.#spyOn(name, plans);

    const needed = new Set([...available].flatMap((name) => [...graph.modulesOf(name)]));
    const modules = new Map([...whole.modules].filter(([module]) => needed.has(module)));
    return { blueprint: { ...whole, plans, modules }, real };
  }

  #names(keys: readonly BeanKey[], option: Option): string[] {
    const planning = this.#planning!;
    return keys
      .map((key) => (typeof key === 'string' ? key : this.#namesOfClasses.get(key)!))
      .filter((key) => !this.#mayGrow || key.includes('#') || planning.catalog.find(key))
      .map((key) => beanNamed(key, planning, PURPOSES[option]));
  }

  /** As source gives them, and as the test does, where a class has another name at run time. */
  #classNames(name: string): string[] {
    const given = [...this.#namesOfClasses].filter(([, bean]) => bean === name).map(([type]) => type);
    return [...declaredClasses(name, this.#planning!), ...given].map((type) => type.name);
  }

  #spyOn(name: string, plans: Map<string, BeanPlan>): void {
    const spy = cached(this.spies, name, () => new Spy(name));
    const plan = plans.get(name)!;
    if (plan.creation.kind === 'given') return spy.watch(plan.creation.instance);
    const target = plans.get(SCOPED_TARGET + name) ?? plan;
    if (isWoven(target)) plans.set(target.name, spy.wovenInto(target));
  }
}

function keysOf(option: Option, wishes: Wishes): readonly BeanKey[] {
  return option === 'replace' ? wishes.replace.map(([key]) => key) : (wishes[option] ?? []);
}

function isWoven({ creation, roles }: BeanPlan): boolean {
  return creation.kind !== 'value' && !FACTORY_BEAN.every((method) => roles?.includes(method));
}
