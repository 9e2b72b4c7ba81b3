import type { ValuePlan } from '../planning/plan.js';
import type { Method } from './methods.js';
import { type Chain, type Maker, type Recipe, type Recipes, type Step, refusePromise } from './recipe.js';

type Constructor = new (...args: unknown[]) => unknown;

/** Constructor calls by their number of arguments. Gathering and spreading so few would double their cost. */
const SHORT_CALLS: readonly ((type: Constructor) => Method)[] = [
  (type) => () => new type(),
  (type) => (a) => new type(a),
  (type) => (a, b) => new type(a, b),
  (type) => (a, b, c) => new type(a, b, c),
];

/** A maker out of closures, for where code cannot be generated. */
export function composeMaker(chain: Chain, recipes: Recipes): Maker {
  const recipe = recipes.recipeOf(chain);
  const create = creator(recipe, recipes);
  if (recipe.writes.length === 0 && recipe.callbacks.length === 0) return create;

  const fetchers = recipe.fetched.map(({ value }) => valueMaker(value, chain, recipes));
  const writes = recipe.writes.map((write) => ({ ...write, index: recipe.fetched.indexOf(write.property) }));
  return () => {
    const bean = create() as Record<string, unknown>;
    const values = fetchers.map(run);
    let step: Step | undefined;
    try {
      for (const write of writes) {
        step = write;
        if (write.setter) refusePromise(write.setter.call(bean, values[write.index]));
        else bean[write.property.name] = values[write.index];
      }
      for (const callback of recipe.callbacks) {
        step = callback;
        refusePromise(callback.method.call(bean));
      }
    } catch (error) {
      throw recipes.failure(step!, error);
    }
    return bean;
  };
}

function creator({ args, creation }: Recipe, recipes: Recipes): Maker {
  const fetchers = args.map((arg) => valueMaker(arg, creation.chain, recipes));
  const { code } = creation;
  const type = creation.type as Constructor;
  const shortCall = code ?? SHORT_CALLS[args.length]?.(type);
  if (shortCall && args.length < SHORT_CALLS.length) {
    const [first, second, third] = fetchers;
    return () => {
      const a = first?.(),
        b = second?.(),
        c = third?.();
      try {
        return shortCall(a, b, c);
      } catch (error) {
        throw recipes.failure(creation, error);
      }
    };
  }
  return () => {
    const values = fetchers.map(run);
    try {
      return code ? code(...values) : new type(...values);
    } catch (error) {
      throw recipes.failure(creation, error);
    }
  };
}

function valueMaker(plan: ValuePlan, chain: Chain, recipes: Recipes): Maker {
  const each = (part: ValuePlan): Maker => valueMaker(part, chain, recipes);
  switch (plan.kind) {
    case 'constant':
      return () => plan.value;
    case 'array':
    case 'set': {
      const items = plan.items.map(each);
      return plan.kind === 'set' ? () => new Set(items.map(run)) : () => items.map(run);
    }
    case 'map':
    case 'object': {
      const pairs = plan.entries.map(([key, value]) => [each(key), each(value)] as const);
      const entries = (): [string, unknown][] => pairs.map(([key, value]) => [key() as string, value()]);
      return plan.kind === 'map' ? () => new Map(entries()) : () => Object.fromEntries(entries());
    }
    default: {
      const ingredient = recipes.ingredientOf(plan, chain);
      if ('build' in ingredient) return composeMaker(ingredient.build, recipes);
      return 'make' in ingredient ? ingredient.make : () => ingredient.shared;
    }
  }
}

function run(make: Maker): unknown {
  return make();
}
