import type { RunningContext } from '../../../context/running-context.js';
import { errorOf } from '../../../diagnostics/errors.js';
import { type Method, methodOf } from '../../../factory/methods.js';
import type { Argument, Call } from '../arguments/call.js';
import { createArgument } from '../arguments/create-argument.js';
import type { MethodDeclaration } from '../declarations.js';
import type { Toolkit } from './toolkit.js';

/** A method of a bean, with the way to each of its arguments. */
export class BeanMethod {
  readonly #context: RunningContext;
  readonly #beanName: string;
  readonly #name: string;
  readonly #args: readonly Argument[];
  readonly #awaitsArguments: boolean;
  /** Once it has been fetched. A bean of another scope is fetched for each call. */
  #singleton: Record<string, Method> | undefined;

  static async of(declared: MethodDeclaration, toolkit: Toolkit): Promise<BeanMethod> {
    const args = await Promise.all(declared.args.map((argument) => createArgument(argument, toolkit)));
    const method = new BeanMethod(declared, args, toolkit.context);
    // What an untyped factory made shows only now whether it has the method.
    if (toolkit.context.container.find(declared.bean)?.slot.built) await method.#fetch();
    return method;
  }

  private constructor(
    { bean, method }: MethodDeclaration,
    args: readonly Argument[],
    context: RunningContext,
  ) {
    this.#context = context;
    this.#beanName = bean;
    this.#name = method;
    this.#args = args;
    this.#awaitsArguments = args.some(({ isAsync }) => isAsync);
  }

  /** Gives a promise only if it must wait, or if the method gives one. */
  invoke(call: Call): unknown {
    const bean = this.#singleton;
    if (!bean || this.#awaitsArguments) return this.#invokeLater(call);
    const args = this.#args;
    // Most handlers take one argument or none, and so need no list.
    if (args.length === 0) return bean[this.#name]!();
    if (args.length === 1) return bean[this.#name]!(args[0]!.resolve(call));
    return bean[this.#name]!(...args.map((argument) => argument.resolve(call)));
  }

  async #invokeLater(call: Call): Promise<unknown> {
    const values: unknown[] = [];
    for (const argument of this.#args)
      values.push(argument.isAsync ? await argument.resolve(call) : argument.resolve(call));
    const bean = this.#singleton ?? (await this.#fetch());
    return bean[this.#name]!(...values);
  }

  async #fetch(): Promise<Record<string, Method>> {
    const name = this.#beanName;
    const bean = await this.#context.getBeanAsync<Record<string, Method>>(name);
    if (!methodOf(bean, this.#name) && typeof bean?.[this.#name] !== 'function') {
      throw errorOf({
        code: 'unknown-method',
        message: `a route has the handler '${this.#name}', which bean '${name}' lacks`,
        remedy: 'Name one of its methods.',
        position: this.#context.container.find(name)?.slot.plan.position,
        bean: name,
      });
    }
    if (this.#context.isSingleton(name)) this.#singleton = bean;
    return bean;
  }
}
