import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { beans } from '../docs/support.js';
import { open } from '../support/context.js';
import { AMQP_URL, describeWithRabbit, rabbitName } from '../support/rabbit.js';
import { application } from '../tx/support.js';

const SUFFIXES = ['', '.a', '.b', '.x.a'].flatMap((queue) =>
  ['', '.dead', '.redelivered', '.retry.due', '.retry.10', '.retry.20', '.retry.25', '.retry.600'].map(
    (end) => queue + end,
  ),
);

/** A name for a queue or topic. What listeners derive from it, with the subscriptions `a` and `b`, is cleaned up too. */
export const newName = () => rabbitName(...SUFFIXES.slice(1));

/** Runs the same tests on both brokers. Connections to one `url` share their queues. */
export function describeBrokers(describeTests) {
  describe('in process', () => describeTests(`memory:${randomBytes(4).toString('hex')}`));
  describeWithRabbit('on RabbitMQ', () => describeTests(AMQP_URL));
}

export async function until(condition) {
  const end = Date.now() + 25_000;
  while (!(await condition())) {
    if (Date.now() > end) throw new Error(`This never held: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}

export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

/** Loads a connection, a template, some more beans, and the bean `handler`, whose method `handle` calls the function. */
export async function messaging(
  url,
  body = '',
  { handle, files, connection = '', queues = '', template = '' } = {},
) {
  const key = `handle${randomBytes(4).toString('hex')}`;
  globalThis[key] = handle;
  const folder = application({
    ...files,
    'handler.js': `export class Handler { handle(payload, headers, message) { return globalThis.${key}(payload, headers, message); } }`,
    'beans.xml': beans(
      `<jms:connection url="\${url}" ${connection}>${queues}</jms:connection>`,
      `<jms:template receive-timeout="20s" reply-timeout="20s" ${template}/>`,
      '<bean id="handler" class="./handler.js"/>',
      body,
    ),
  });
  const incidents = [];
  const context = await open(join(folder, 'beans.xml'), {
    properties: { url },
    onError: (error) => incidents.push(error),
  });
  const jms = context.getBean('jmsTemplate');
  return { context, jms, incidents, connection: context.getBean('connectionFactory') };
}

export function listening(destination, container = '', listener = '') {
  return `<jms:listener-container ${container}>
    <jms:listener destination="${destination}" ref="handler" method="handle" ${listener}/>
  </jms:listener-container>`;
}

export const NOW = { receiveTimeout: 0 };
