// Planning reads these from source. At run time they do nothing.
import {
  type OnClass,
  type OnMember,
  type OnParameter,
  inert,
  inertFactory,
  inertOnMembers,
} from '../../decorators/inert.js';

type Several<Item> = Item | readonly Item[];
type AnyClass = abstract new (...args: never[]) => unknown;
type OnClassOrMethod = OnClass & OnMember;
type OnArgument = OnMember & OnParameter;

interface ParameterOption {
  /** On a method: the name or index of the parameter. By default it is the one with the name of the value. */
  readonly parameter?: string | number;
}

interface HeaderOptions extends ParameterOption {
  /** True by default, unless the parameter is optional. */
  readonly required?: boolean;
  readonly defaultValue?: string;
}

interface UserOptions {
  /** False sends to the session that asked, and not to the user's others. */
  readonly broadcast?: boolean;
}

type ArgumentDecorator<Options> = OnArgument &
  ((name: string, options?: Options) => OnArgument) &
  ((options?: Options) => OnArgument);

/**
 * Handles what clients send to a destination, which is given without the application's prefix. On a class, it is
 * the start of its methods' destinations. `<websocket:message-broker>` switches it on.
 *
 * ```ts
 * @MessageMapping('/rooms/{room}')
 * @SendTo('/topic/{room}')
 * say(line: Line) {}
 * ```
 */
export const MessageMapping: (destination: Several<string>) => OnClassOrMethod = inertFactory;

/** Answers a subscription. The result goes to the subscriber alone. */
export const SubscribeMapping: (destination: Several<string>) => OnMember = inertFactory;

/** Where the result goes. It may have the `{variables}` of the mapping. */
export const SendTo: (destination: Several<string>) => OnClassOrMethod = inertFactory;

/** Sends the result to the sender's own destination, which a client subscribes to with `/user` in front. */
export const SendToUser: OnClassOrMethod &
  ((options?: UserOptions) => OnClassOrMethod) &
  ((destination: Several<string>, options?: UserOptions) => OnClassOrMethod) = inert;

/** Handles the errors of these classes, or of the type of its first parameter. The nearest class wins. */
export const MessageExceptionHandler: OnMember & ((errors?: Several<AnyClass>) => OnMember) = inertOnMembers;

export const DestinationVariable: ArgumentDecorator<ParameterOption> = inertOnMembers;
export const Header: ArgumentDecorator<HeaderOptions> = inertOnMembers;
/** On a method it takes the name of the parameter. */
export const Payload: ArgumentDecorator<ParameterOption & { readonly required?: boolean }> = inertOnMembers;

/** Validates the payload with exported Standard Schemas or JSON Schemas, or with Validator beans, by class or name. */
export const Valid: OnArgument & ((check?: Several<object | string>) => OnArgument) = inertOnMembers;
