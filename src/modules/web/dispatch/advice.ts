import { Call } from '../arguments/call.js';
import type { WebDataBinder } from '../binding/web-data-binder.js';
import type { AdviceDeclaration, HandlerDeclaration } from '../declarations.js';
import { causesOf } from '../errors.js';
import { takeFlash } from '../sessions/flash.js';
import { BeanMethod } from './bean-method.js';
import { nearestHandler } from './nearest-handler.js';
import type { Toolkit } from './toolkit.js';

export interface Handler {
  readonly declared: HandlerDeclaration;
  readonly method: BeanMethod;
}

/** The methods of one bean that stand around handlers. */
export interface Adviser {
  readonly declared: AdviceDeclaration;
  readonly exceptionHandlers: readonly (Handler & { readonly errors: readonly unknown[] })[];
  readonly modelMethods: readonly { readonly attribute?: string; readonly method: BeanMethod }[];
  readonly binderMethods: readonly { readonly names: readonly string[]; readonly method: BeanMethod }[];
}

export async function adviserOf(declared: AdviceDeclaration, toolkit: Toolkit): Promise<Adviser> {
  const bound = <Each extends AdviceDeclaration['modelMethods'][number]>(
    list: readonly Each[],
  ): Promise<(Omit<Each, 'method'> & { declared: Each; method: BeanMethod })[]> =>
    Promise.all(
      list.map(async (each) => ({ ...each, declared: each, method: await BeanMethod.of(each, toolkit) })),
    );
  const exceptionHandlers = (await bound(declared.exceptionHandlers)).map((handler) => ({
    ...handler,
    errors: handler.errors.map((error) => (typeof error === 'number' ? toolkit.exports[error] : error)),
  }));
  return {
    declared,
    exceptionHandlers,
    modelMethods: await bound(declared.modelMethods),
    binderMethods: await bound(declared.binderMethods),
  };
}

/** All that stands around the handlers of one controller, or without one around any request. */
export class Advice {
  /** Whether there is more to a model than what its handler adds. */
  readonly fillsModel: boolean;
  /** The controller's own come first. */
  readonly #advisers: readonly Adviser[];
  readonly #modelMethods: Adviser['modelMethods'];
  readonly #binderMethods: Adviser['binderMethods'];
  readonly #sessionAttributes: readonly string[];

  constructor(all: readonly Adviser[], controller?: string) {
    const serving = all.filter(({ declared }) => declared.controllers?.includes(controller!) ?? true);
    const own = serving.filter(({ declared }) => declared.isOwn);
    const shared = serving.filter(({ declared }) => !declared.isOwn);
    this.#advisers = [...own, ...shared];
    this.#modelMethods = [...shared, ...own].flatMap(({ modelMethods }) => modelMethods);
    this.#binderMethods = [...shared, ...own].flatMap(({ binderMethods }) => binderMethods);
    this.#sessionAttributes = own.flatMap(({ declared }) => declared.sessionAttributes);
    this.fillsModel = this.#modelMethods.length + this.#sessionAttributes.length > 0;
  }

  async fillModel(call: Call): Promise<void> {
    const { model, request } = call;
    for (const name of this.#sessionAttributes) {
      const value = request.getSession(false)?.getAttribute(name);
      if (value !== undefined) model.addAttribute(name, value);
    }
    model.addAllAttributes(takeFlash(request) ?? {});
    for (const { attribute = '', method } of this.#modelMethods) {
      if (model.containsAttribute(attribute)) continue;
      const value = await method.invoke(call);
      if (value !== undefined) model.addAttribute(attribute, value);
    }
  }

  /** Keeps the `@SessionAttributes` of a model, or drops them once their conversation is complete. */
  keepModel({ request, sessionStatus }: Call, model: Readonly<Record<string, unknown>>): void {
    for (const name of this.#sessionAttributes) {
      if (sessionStatus?.isComplete()) request.getSession(false)?.removeAttribute(name);
      else if (Object.hasOwn(model, name)) request.getSession().setAttribute(name, model[name]);
    }
  }

  customiserOf(
    name: string,
    { request, pattern }: Call,
  ): ((binder: WebDataBinder) => Promise<void>) | undefined {
    const methods = this.#binderMethods.filter(({ names }) => names.length === 0 || names.includes(name));
    if (methods.length === 0) return undefined;
    return async (binder) => {
      const call = new Call(request, this, pattern, binder);
      for (const { method } of methods) await method.invoke(call);
    };
  }

  /** The first adviser with a handler for the error or one of its causes gives that of the nearest class. */
  handlerOf(thrown: unknown): { handler: Handler; error: unknown } | undefined {
    const errors = causesOf(thrown);
    for (const { exceptionHandlers } of this.#advisers) {
      for (const error of errors) {
        const handler = nearestHandler(error, exceptionHandlers);
        if (handler) return { handler, error };
      }
    }
    return undefined;
  }
}
