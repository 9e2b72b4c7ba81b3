// What planning works out for a dispatcher. Compiled modules hold it as JSON, so a field may be added, but
// none may change its meaning. A number that is called an export is an index into the dispatcher's exports.
import type { Target } from '../../conversion/target.js';
import type { Shape } from './binding/shape.js';
import type { CorsRule } from './cors/cors.js';

export interface WebDeclaration {
  readonly routes: readonly RouteDeclaration[];
  /** In the order that they are asked, after a controller's own. */
  readonly advice: readonly AdviceDeclaration[];
  readonly filters: readonly FilterDeclaration[];
  /** The beans that resolve the names of views, beside those in `<mvc:view-resolvers>`. */
  readonly viewResolvers: readonly string[];
}

export interface Conditions {
  /** None stands for any. */
  readonly methods: readonly string[];
  readonly consumes: readonly string[];
  readonly produces: readonly string[];
  readonly params: readonly string[];
  readonly headers: readonly string[];
}

export interface RouteDeclaration extends Conditions {
  readonly path: string;
  readonly handler?: HandlerDeclaration;
  /** In the place of a handler. With neither a view nor a redirect, the status is all. */
  readonly fixed?: {
    readonly view?: string;
    readonly redirect?: string;
    readonly keepsQuery?: boolean;
    readonly status?: number;
  };
  readonly cors?: CorsRule;
}

export interface MethodDeclaration {
  readonly bean: string;
  readonly method: string;
  readonly args: readonly ArgumentDeclaration[];
}

export interface HandlerDeclaration extends MethodDeclaration {
  readonly returnsView: boolean;
  /** The view whose model the result is. */
  readonly view?: string;
  readonly status?: number;
  readonly reason?: string;
}

export interface AdviceDeclaration {
  /** The beans whose routes it serves. Without this, it serves all requests. */
  readonly controllers?: readonly string[];
  /** Whether these are the methods of a controller itself. */
  readonly isOwn: boolean;
  /** One without errors takes any. An error class is an export, or else a name. */
  readonly exceptionHandlers: readonly (HandlerDeclaration & { errors: readonly (number | string)[] })[];
  readonly modelMethods: readonly (MethodDeclaration & { readonly attribute?: string })[];
  readonly binderMethods: readonly (MethodDeclaration & { readonly names: readonly string[] })[];
  readonly sessionAttributes: readonly string[];
}

export interface FilterDeclaration {
  readonly bean: string;
  readonly order?: number;
  readonly paths: readonly string[];
  readonly excludes: readonly string[];
}

export type CheckDeclaration =
  { readonly export: number } | { readonly bean: string } | { readonly schema: object } | 'default';

export type TextSource = 'path' | 'query' | 'header' | 'cookie' | 'matrix';

export interface TextArgument {
  readonly from: TextSource;
  /** Without one, the argument holds all values of the source. */
  readonly key?: string;
  readonly target: Target;
  /** Which converter of the `conversionService` makes the value. */
  readonly converter?: number;
  readonly required: boolean;
  readonly defaultValue?: string;
  readonly pathVariable?: string;
  readonly checks: readonly CheckDeclaration[];
}

export interface DataArgument {
  /** `data` is the body if there is one, and else a model attribute. */
  readonly from: 'body' | 'model-attribute' | 'data' | 'part';
  readonly key: string;
  readonly shape: Shape;
  readonly required: boolean;
  readonly checks: readonly CheckDeclaration[];
  /** Whether the next argument takes the errors. */
  readonly keepsErrors: boolean;
  readonly binds: boolean;
}

export interface KeyedArgument {
  readonly from: 'file' | 'files' | 'session-attribute' | 'request-attribute' | 'body-text' | 'body-bytes';
  readonly key: string;
  readonly required: boolean;
}

export interface PagingArgument {
  readonly from: 'pageable' | 'sort';
  readonly size?: number;
  readonly sort?: readonly string[];
}

export type GivenSource =
  | 'request'
  | 'response'
  | 'session'
  | 'model'
  | 'errors'
  | 'redirect-attributes'
  | 'session-status'
  | 'locale'
  | 'uri-builder'
  | 'signal'
  | 'body-stream'
  /** The error of an exception handler, or the binder of an `@InitBinder` method. */
  | 'subject'
  | 'nothing';

export type ArgumentDeclaration =
  | TextArgument
  | DataArgument
  | KeyedArgument
  | PagingArgument
  | { readonly from: GivenSource }
  | { readonly from: 'resolver'; readonly resolver: number; readonly key?: string };
