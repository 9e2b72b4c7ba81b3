import { types } from 'node:util';
import type { RunningContext } from '../../../context/running-context.js';
import { methodOf } from '../../../factory/methods.js';
import type { PlatformTransactionManager } from '../../tx/transaction-template.js';
import { type Bind, Binding, type Fault } from '../../web/binding/binding.js';
import { dataBinder } from '../../web/binding/data.js';
import type { Shape } from '../../web/binding/shape.js';
import type { Envelope } from '../brokers/link.js';
import { JsonMessageConverter } from '../converters.js';
import { envelopeOf } from '../envelopes.js';
import { JmsError, MessageConversionError } from '../errors.js';
import type { JmsMessage, MessageConverter } from '../message.js';
import type { ListenerOptions } from './options.js';

export type Argument = 'payload' | 'body' | 'headers' | 'message';

/** What planning found out about a listener's method. Compiled modules hold it, so the format may only grow. */
export interface HandlerDeclaration {
  readonly bean: string;
  readonly method: string;
  readonly arguments: readonly Argument[];
  /** What the payload must become. Without one it stays as the converter made it. */
  readonly shape?: Shape;
}

/** Calls a listener's method. */
export class Handler {
  readonly name: string;
  readonly #declaration: HandlerDeclaration;
  readonly #options: ListenerOptions;
  readonly #converter: MessageConverter;
  readonly #bind: Bind | undefined;

  constructor(declaration: HandlerDeclaration, classes: readonly unknown[], options: ListenerOptions) {
    this.name = `${declaration.bean}.${declaration.method}()`;
    this.#declaration = declaration;
    this.#options = options;
    this.#converter = options.messageConverter ?? new JsonMessageConverter();
    this.#bind = declaration.shape && dataBinder(declaration.shape, classes);
  }

  /** A singleton that lacks the method fails the start, rather than every message. */
  async verify(context: RunningContext): Promise<void> {
    if (context.isSingleton(this.#declaration.bean)) await this.#find(context);
  }

  /** Whatever this throws means that the message can never be read. */
  async argumentsFor(message: JmsMessage): Promise<unknown[]> {
    const wanted = this.#declaration.arguments;
    const payload = wanted.includes('payload') ? await this.#payloadOf(message) : undefined;
    const all = { payload, body: message.body, headers: message.headers, message };
    return wanted.map((argument) => all[argument]);
  }

  /** Gives the reply, if there is one and a place for it, once the transaction has committed. */
  async call(args: unknown[], message: JmsMessage, context: RunningContext): Promise<Envelope | undefined> {
    const work = async (): Promise<Envelope | undefined> => {
      const result = await (await this.#find(context))(args);
      if (types.isGeneratorObject(result))
        throw new JmsError(`${this.name} is a generator, so its body has not run. Make it an async method.`);
      if (result === undefined || !(message.replyTo || this.#options.responseDestination)) return undefined;
      const correlationId = message.correlationId ?? message.id;
      return envelopeOf(await this.#converter.toMessage(result), { correlationId });
    };
    const manager = this.#options.transactionManager as PlatformTransactionManager | undefined;
    if (!manager) return work();
    const { reply, status } = await manager.execute({ name: this.name }, async (status) => ({
      reply: await work(),
      status,
    }));
    // Asked only now, since a `beforeCommit` callback may still mark it.
    if (status.isRollbackOnly()) throw new JmsError('Its transaction was marked for rollback.');
    return reply;
  }

  async #find(context: RunningContext): Promise<(args: unknown[]) => unknown> {
    const bean = await context.getBeanAsync(this.#declaration.bean);
    const method = methodOf(bean, this.#declaration.method);
    if (method) return (args) => method.apply(bean, args);
    throw new JmsError(`There is no method ${this.name}. Add it, or correct the listener.`);
  }

  async #payloadOf(message: JmsMessage): Promise<unknown> {
    const data = await this.#converter.fromMessage(message);
    if (!this.#bind) return data;
    const binding = new Binding(false);
    const payload = this.#bind(data, binding);
    await Promise.all(binding.pending);
    if (binding.faults.length === 0) return payload;
    throw new MessageConversionError(`${binding.faults.map(describeFault).join('; ')}.`);
  }
}

function describeFault({ keys, message, followsName }: Fault): string {
  return `${['payload', ...keys].join('.')}${followsName ? '' : ':'} ${message}`;
}
