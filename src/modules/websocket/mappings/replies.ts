import type { Message } from '../broker/broker.js';
import { type MessageBroker, messageOf } from '../broker/message-broker.js';
import type { Replies } from './declarations.js';

/** The session that a message came from. */
export interface Caller {
  readonly broker: MessageBroker;
  readonly user: string | undefined;
  /** To its own subscriptions to user destinations. */
  deliver(message: Message): void;
  /** To the subscription that is being made. */
  answer?(message: Message): void;
}

interface Exchange {
  readonly occasion: 'message' | 'subscription' | 'error';
  /** The destination, without the application's prefix. */
  readonly path: string;
  readonly variables: Readonly<Record<string, string>>;
  readonly caller: Caller;
}

export const VARIABLE = /\{([^{}]*)\}/g;

/** Sends the result of a method where it is meant to go. */
export async function reply(result: unknown, replies: Replies, exchange: Exchange): Promise<void> {
  if (result === undefined || result === null) return;
  const { occasion, path, variables, caller } = exchange;
  const { broker, user } = caller;
  const content = messageOf(path, result);
  const to = (template: string): Message => ({
    ...content,
    destination: template.replace(VARIABLE, (whole, name: string) => variables[name] ?? whole),
  });

  if (replies.sendTo.length + replies.sendToUser.length === 0) {
    if (occasion === 'subscription') return caller.answer!(content);
    // What went wrong for one client is not for all to read.
    if (occasion === 'error') return caller.deliver(broker.asUsers(to('/queue/errors')));
    return broker.send({ ...content, destination: `/topic${path}` });
  }
  for (const template of replies.sendToUser) {
    const message = template ? to(template) : { ...content, destination: `/queue${path}` };
    if (replies.broadcast && user !== undefined) await broker.sendToUser(user, message);
    else caller.deliver(broker.asUsers(message));
  }
  for (const template of replies.sendTo) await broker.send(to(template));
}
