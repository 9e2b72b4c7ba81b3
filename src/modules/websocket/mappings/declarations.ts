// What planning works out of mappings. Compiled modules hold it as JSON, so a field may be added, but none may
// change its meaning. A number that stands for a class or a schema is an index into the handler's exports.
import type { Target } from '../../../conversion/target.js';
import type { Shape } from '../../web/binding/shape.js';
import type { CheckDeclaration } from '../../web/declarations.js';

export interface MessagingDeclaration {
  readonly mappings: readonly MappingDeclaration[];
  readonly exceptionHandlers: readonly ExceptionHandlerDeclaration[];
}

export interface Replies {
  readonly sendTo: readonly string[];
  /** An empty one stands for the default. */
  readonly sendToUser: readonly string[];
  /** Whether all sessions of the user get it. */
  readonly broadcast: boolean;
}

export interface MethodDeclaration extends Replies {
  readonly bean: string;
  readonly method: string;
  readonly args: readonly ArgumentDeclaration[];
}

export interface MappingDeclaration extends MethodDeclaration {
  readonly command: 'SEND' | 'SUBSCRIBE';
  readonly destination: string;
}

export interface ExceptionHandlerDeclaration extends MethodDeclaration {
  /** Exports, or else names. None stands for any. */
  readonly errors: readonly (number | string)[];
  /** Whether it serves the mappings of other beans too. */
  readonly isShared: boolean;
}

export interface TextArgument {
  readonly from: 'destination' | 'header';
  readonly key: string;
  readonly target: Target;
  readonly required: boolean;
  readonly defaultValue?: string;
}

export interface PayloadArgument {
  readonly from: 'payload';
  readonly key: string;
  /** Without one it is bytes. */
  readonly shape?: Shape;
  readonly required: boolean;
  readonly checks: readonly CheckDeclaration[];
}

export type ArgumentDeclaration =
  | TextArgument
  | PayloadArgument
  | { readonly from: 'user'; readonly required: boolean }
  | { readonly from: 'message' | 'session' | 'headers' | 'error' };
