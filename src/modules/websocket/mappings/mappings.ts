import type { RunningContext } from '../../../context/running-context.js';
import type { Method } from '../../../factory/methods.js';
import { nearestHandler } from '../../web/dispatch/nearest-handler.js';
import { causesOf } from '../../web/errors.js';
import { PathPattern, comparePatterns } from '../../web/http/path-pattern.js';
import { segmentsIn } from '../broker/subscriptions.js';
import type { StompMessage } from '../roles.js';
import { type Argument, type Call, type Toolkit, argumentOf } from './arguments.js';
import type {
  ExceptionHandlerDeclaration,
  MappingDeclaration,
  MessagingDeclaration,
  MethodDeclaration,
} from './declarations.js';
import { type Caller, reply } from './replies.js';

type Callable<Declared = MethodDeclaration> = Declared & { readonly arguments: readonly Argument[] };
type Mapping = Callable<MappingDeclaration> & { readonly pattern: PathPattern };
type ExceptionHandler = Callable<Omit<ExceptionHandlerDeclaration, 'errors'>> & {
  readonly errors: readonly unknown[];
};

/** The methods that handle messages, and their errors. */
export class Mappings {
  readonly #context: RunningContext;
  readonly #mappings: Mapping[] = [];
  readonly #exceptionHandlers: ExceptionHandler[] = [];

  constructor(context: RunningContext) {
    this.#context = context;
  }

  async add({ mappings, exceptionHandlers }: MessagingDeclaration, toolkit: Toolkit): Promise<void> {
    const argumentsOf = ({ args }: MethodDeclaration): Promise<Argument[]> =>
      Promise.all(args.map((each) => argumentOf(each, toolkit)));
    for (const each of mappings)
      this.#mappings.push({
        ...each,
        arguments: await argumentsOf(each),
        pattern: new PathPattern(each.destination),
      });
    this.#mappings.sort((a, b) => comparePatterns(a.pattern, b.pattern));
    for (const each of exceptionHandlers) {
      const errors = each.errors.map((error) => (typeof error === 'number' ? toolkit.exports[error] : error));
      this.#exceptionHandlers.push({ ...each, arguments: await argumentsOf(each), errors });
    }
  }

  /** What handles a message, if anything does. `path` is its destination without the application's prefix. */
  find(message: StompMessage, path: string | undefined): ((caller: Caller) => Promise<void>) | undefined {
    if (path === undefined) return undefined;
    const segments = segmentsIn(path);
    for (const mapping of this.#mappings) {
      const variables = mapping.command === message.command && mapping.pattern.match(segments);
      if (variables)
        return (caller) => this.#handle(mapping, { message, variables }, `/${segments.join('/')}`, caller);
    }
    return undefined;
  }

  async #handle(mapping: Mapping, call: Call, path: string, caller: Caller): Promise<void> {
    const { variables } = call;
    try {
      const occasion = mapping.command === 'SEND' ? 'message' : 'subscription';
      await reply(await this.#invoke(mapping, call), mapping, { occasion, path, variables, caller });
    } catch (thrown) {
      const found = this.#handlerOf(thrown, mapping.bean);
      if (!found) throw thrown;
      const result = await this.#invoke(found.handler, { ...call, error: found.error });
      await reply(result, found.handler, { occasion: 'error', path, variables, caller });
    }
  }

  async #invoke({ bean: name, method, arguments: args }: Callable, call: Call): Promise<unknown> {
    const values: unknown[] = [];
    for (const argument of args) values.push(await argument(call));
    const bean = await this.#context.getBeanAsync<Record<string, Method | undefined>>(name);
    if (typeof bean[method] !== 'function')
      throw new TypeError(`The bean '${name}' has no method '${method}'.`);
    return bean[method](...values);
  }

  /** The bean's own come first. Among equals, the error comes before its causes. */
  #handlerOf(thrown: unknown, bean: string): { handler: ExceptionHandler; error: unknown } | undefined {
    const own = this.#exceptionHandlers.filter((handler) => handler.bean === bean);
    for (const handlers of [own, this.#exceptionHandlers.filter(({ isShared }) => isShared)]) {
      for (const error of causesOf(thrown)) {
        const handler = nearestHandler(error, handlers);
        if (handler) return { handler, error };
      }
    }
    return undefined;
  }
}
