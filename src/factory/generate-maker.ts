import type { ValuePlan } from '../planning/plan.js';
import { expressionOf, memberAccess } from './emit.js';
import { type Chain, type Maker, type Recipes, type Step, refusePromise } from './recipe.js';

/** A maker as generated code, which makes every call in one straight line. */
export function generateMaker(chain: Chain, recipes: Recipes): Maker {
  return new MakerWriter(recipes).maker(chain);
}

class MakerWriter {
  readonly #recipes: Recipes;
  readonly #captured = new Map<unknown, string>();
  readonly #steps: Step[] = [];
  readonly #lines: string[] = [];

  constructor(recipes: Recipes) {
    this.#recipes = recipes;
  }

  maker(chain: Chain): Maker {
    const bean = this.#build(chain);
    const fail = this.#capture((step: number, error: unknown) =>
      this.#recipes.failure(this.#steps[step]!, error),
    );
    const source = `'use strict';
      const [${[...this.#captured.values()].join(', ')}] = captured;
      return function () {
        let step = 0, result;
        try { ${this.#lines.join('\n')} return ${bean}; } catch (error) { throw ${fail}(step, error); }
      };`;
    return new Function('captured', source)([...this.#captured.keys()]) as Maker;
  }

  /** Adds the lines for the last bean of a chain, and gives the name of its variable. */
  #build(chain: Chain): string {
    const { args, creation, fetched, writes, callbacks } = this.#recipes.recipeOf(chain);
    const valueOf = (value: ValuePlan): string => expressionOf(value, (part) => this.#fetch(part, chain));

    const list = args.map(valueOf).join(', ');
    const bean = `bean${this.#steps.length}`;
    const callee = creation.code ? this.#capture(creation.code) : `new ${this.#capture(creation.type)}`;
    this.#step(creation, `const ${bean} = ${callee}(${list});`);

    const values = new Map(fetched.map((property) => [property, valueOf(property.value)]));
    for (const write of writes) {
      const value = values.get(write.property)!;
      if (write.setter) this.#call(write, `${this.#capture(write.setter)}.call(${bean}, ${value})`);
      else this.#step(write, `${memberAccess(bean, write.property.name)} = ${value};`);
    }
    for (const callback of callbacks) this.#call(callback, `${this.#capture(callback.method)}.call(${bean})`);
    return bean;
  }

  #fetch(value: ValuePlan, chain: Chain): string {
    const ingredient = this.#recipes.ingredientOf(value, chain);
    if ('build' in ingredient) return this.#build(ingredient.build);
    return 'make' in ingredient ? `${this.#capture(ingredient.make)}()` : this.#capture(ingredient.shared);
  }

  #step(step: Step, line: string): void {
    this.#lines.push(`step = ${this.#steps.push(step) - 1}; ${line}`);
  }

  #call(step: Step, call: string): void {
    const refuse = this.#capture(refusePromise);
    this.#step(step, `result = ${call}; if (typeof result === 'object') ${refuse}(result);`);
  }

  #capture(value: unknown): string {
    if (!this.#captured.has(value)) this.#captured.set(value, `given${this.#captured.size}`);
    return this.#captured.get(value)!;
  }
}
