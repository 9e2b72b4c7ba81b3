// Planning reads these from source. At run time they do nothing, but for `ResponseStatus` on a class.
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

export interface MappingOptions {
  readonly path?: Several<string>;
  readonly consumes?: Several<string>;
  readonly produces?: Several<string>;
  /** Each is `name`, `!name`, `name=value` or `name!=value`. */
  readonly params?: Several<string>;
  readonly headers?: Several<string>;
}

interface Mapping<Options, Place> {
  (options?: Options): Place;
  (path: Several<string>, options?: Options): Place;
}

export interface ParameterOption {
  /** On a method: the name or index of the parameter. By default it is the one with the name of the value. */
  readonly parameter?: string | number;
}

export interface ValueOptions extends ParameterOption {
  /** True by default, unless the parameter is optional. */
  readonly required?: boolean;
  readonly defaultValue?: string;
}

type ArgumentDecorator<Options> = OnArgument &
  ((name: string, options?: Options) => OnArgument) &
  ((options?: Options) => OnArgument);

export interface AdviceOptions {
  /** It advises only the controllers that are of these classes. */
  readonly assignableTypes?: Several<AnyClass>;
  /** It advises only the controllers that have one of these decorators. */
  readonly annotations?: Several<unknown>;
}

export interface CrossOriginOptions {
  readonly origins?: Several<string>;
  readonly originPatterns?: Several<string>;
  /** Those of the route by default. */
  readonly methods?: Several<string>;
  readonly allowedHeaders?: Several<string>;
  readonly exposedHeaders?: Several<string>;
  readonly allowCredentials?: boolean;
  /** In seconds. */
  readonly maxAge?: number;
}

/** A component whose handlers return the names of views. `<mvc:annotation-driven/>` switches it on. */
export const Controller: OnClass & ((name?: string) => OnClass) = inert;

/**
 * A component whose handlers return the bodies of responses.
 *
 * ```ts
 * @RestController
 * @RequestMapping('/pets')
 * export class Pets {
 *   @GetMapping('/{id}')
 *   show(id: number) {}
 * }
 * ```
 */
export const RestController: OnClass & ((name?: string) => OnClass) = inert;

/** A component whose `@ExceptionHandler`, `@ModelAttribute` and `@InitBinder` methods serve all controllers. */
export const ControllerAdvice: OnClass & ((options?: AdviceOptions) => OnClass) = inert;
export const RestControllerAdvice: OnClass & ((options?: AdviceOptions) => OnClass) = inert;

/** On a class, it gives what the mappings of its methods have in common. */
export const RequestMapping: OnClassOrMethod &
  Mapping<MappingOptions & { readonly method?: Several<string> }, OnClassOrMethod> = inert;
export const GetMapping: OnMember & Mapping<MappingOptions, OnMember> = inertOnMembers;
export const PostMapping: OnMember & Mapping<MappingOptions, OnMember> = inertOnMembers;
export const PutMapping: OnMember & Mapping<MappingOptions, OnMember> = inertOnMembers;
export const PatchMapping: OnMember & Mapping<MappingOptions, OnMember> = inertOnMembers;
export const DeleteMapping: OnMember & Mapping<MappingOptions, OnMember> = inertOnMembers;

/** In a `@Controller`, makes the result the body of the response. */
export const ResponseBody: OnClassOrMethod & (() => OnClassOrMethod) = inert;

/** Where `@ResponseStatus` leaves its arguments on a class. */
export const RESPONSE_STATUS = Symbol.for('beanwire.responseStatus');

/** The status of a handler's responses. On an error class, that of a request which fails with it. */
export function ResponseStatus(status: number, reason?: string): OnClassOrMethod {
  // No document names an error class, so planning never gets to read it.
  return (target: unknown, context?: unknown): void => {
    if (context === undefined || (context as DecoratorContext).kind === 'class')
      Object.defineProperty(target, RESPONSE_STATUS, { value: { status, reason }, configurable: true });
  };
}

export const PathVariable: ArgumentDecorator<ValueOptions> = inertOnMembers;
/** A value of the query or of a form. A Map or record without a name gets them all. */
export const RequestParam: ArgumentDecorator<ValueOptions> = inertOnMembers;
export const RequestHeader: ArgumentDecorator<ValueOptions> = inertOnMembers;
export const CookieValue: ArgumentDecorator<ValueOptions> = inertOnMembers;
export const MatrixVariable: ArgumentDecorator<ValueOptions & { readonly pathVar?: string }> = inertOnMembers;
/** A part of an upload: a file, or data that is bound like a body. */
export const RequestPart: ArgumentDecorator<ValueOptions> = inertOnMembers;
export const SessionAttribute: ArgumentDecorator<ValueOptions> = inertOnMembers;
export const RequestAttribute: ArgumentDecorator<ValueOptions> = inertOnMembers;
/** On a method it takes the name of the parameter, unless there is only one that could be meant. */
export const RequestBody: ArgumentDecorator<Omit<ValueOptions, 'defaultValue'>> = inertOnMembers;

/**
 * For an argument: the model's attribute of that name or a new object, with the request's parameters bound to
 * it. On a method that is no handler: its result is in the model of each handler.
 */
export const ModelAttribute: ArgumentDecorator<ParameterOption & { readonly binding?: boolean }> =
  inertOnMembers;

/** Keeps these attributes of the model in the session, until a handler calls `SessionStatus.setComplete`. */
export const SessionAttributes: (...names: string[]) => OnClass = inertFactory;

/** A method that takes the `WebDataBinder` of the named arguments, or of all, before they are bound. */
export const InitBinder: OnMember & ((...names: string[]) => OnMember) = inertOnMembers;

/**
 * Validates an argument with exported Standard Schemas or JSON Schemas, or with Validator beans, given by
 * class or name. On a method it means the body or model attribute, unless a `parameter` is named.
 */
export const Valid: OnArgument &
  ((check?: Several<object | string>, options?: ParameterOption) => OnArgument) = inertOnMembers;

/** What a `Pageable` or `Sort` argument is when the request does not say. A sort key is `name` or `name,desc`. */
export const PageableDefault: (
  options: ParameterOption & { readonly size?: number; readonly sort?: Several<string> },
) => OnArgument = inertFactory;

/** Handles the errors of these classes, or of the type of its first parameter. The nearest class wins. */
export const ExceptionHandler: OnMember & ((errors?: Several<AnyClass>) => OnMember) = inertOnMembers;

/** Lets pages of other origins call a handler, or all those of a class. */
export const CrossOrigin: OnClassOrMethod & ((options?: CrossOriginOptions | string) => OnClassOrMethod) =
  inert;
