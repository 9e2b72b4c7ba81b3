import type { Duration } from '../../conversion/quantities.js';

/** The attributes of `<management:server>`. */
export interface ManagementSettings {
  readonly port?: number;
  readonly host?: string;
  readonly token?: string;
  readonly timeout?: Duration;
  readonly quiet?: boolean;
  /** The URL from `<mvc:sessions>`. */
  readonly sessionRedis?: string;
  /** Those of `<management:export>`, which outrank those of decorators. */
  readonly descriptions?: readonly { readonly bean: string; readonly text: string }[];
}

interface Mistake {
  readonly message: string;
  readonly remedy: string;
}

const SHORTEST_TOKEN = 16;
const MAKE_TOKEN = 'Make one with: openssl rand -hex 32';

/** What the declared types of the settings do not rule out. */
export function mistakesIn({ port = 0, token = '', timeout = 1 }: ManagementSettings): Mistake[] {
  const mistakes: Mistake[] = [];
  const add = (fault: string, remedy: string): number =>
    mistakes.push({ message: `the management server ${fault}`, remedy });

  if (!Number.isInteger(port) || port < 0 || port > 65_535)
    add(`cannot have the port ${port}`, 'Give a whole number up to 65535, or 0 for any free one.');
  if (!(timeout > 0 && timeout < 2 ** 31))
    add('has a timeout that is not between 1ms and 24d', 'Give one such as 3s.');
  const text = token.trim();
  if (text !== '' && text.length < SHORTEST_TOKEN)
    add(`has a token of fewer than ${SHORTEST_TOKEN} characters`, MAKE_TOKEN);
  else if (/[^!-~]/.test(text)) add('has a token with spaces or characters outside ASCII', MAKE_TOKEN);
  return mistakes;
}
