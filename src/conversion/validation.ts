/**
 * Checks an object and records what is wrong with it.
 *
 * ```ts
 * const adultsOnly: Validator<User> = {
 *   validate(user, errors) {
 *     if (user.age < 18) errors.rejectValue('age', 'tooYoung', [18], 'must be at least {0}');
 *   },
 * };
 * ```
 */
export interface Validator<Checked = object> {
  /** A validator is passed over for an object that it does not support. */
  supports?(target: unknown): boolean;
  validate(target: Checked, errors: Errors): void | Promise<void>;
}

/** What is wrong with an object as a whole. A `MessageSource` can turn it into a message. */
export interface ObjectError {
  readonly objectName: string;
  readonly code: string;
  /** The message codes to try, the most specific first: `tooYoung.user.age`, `tooYoung.age`, `tooYoung`. */
  readonly codes: readonly string[];
  readonly arguments: readonly unknown[];
  readonly defaultMessage: string | undefined;
}

export interface FieldError extends ObjectError {
  /** A path such as `address.city` or `tags[0]`. */
  readonly field: string;
  readonly rejectedValue: unknown;
  /** True if the value never reached the field, false if a validator rejected it there. */
  readonly bindingFailure: boolean;
}

/** Records and tells the errors of one object. A `field` to look for may end in `*`. */
export interface Errors {
  getObjectName(): string;

  reject(code: string, defaultMessage?: string): void;
  reject(code: string, args: readonly unknown[], defaultMessage?: string): void;
  rejectValue(field: string, code: string, defaultMessage?: string): void;
  rejectValue(field: string, code: string, args: readonly unknown[], defaultMessage?: string): void;

  /** Makes fields relative to a part of the object, so that the part's own validator can be called. */
  pushNestedPath(path: string): void;
  popNestedPath(): void;

  hasErrors(): boolean;
  getErrorCount(): number;
  getAllErrors(): (ObjectError | FieldError)[];
  hasGlobalErrors(): boolean;
  getGlobalErrors(): ObjectError[];
  hasFieldErrors(field?: string): boolean;
  getFieldErrors(field?: string): FieldError[];
  getFieldError(field?: string): FieldError | undefined;
  /** The value that was rejected, if there is one, so that a form can show it again. Else the field's value. */
  getFieldValue(field: string): unknown;
}

/** The errors of binding and validation, with the object that they are about. */
export interface BindingResult<Bound = object> extends Errors {
  getTarget(): Bound;
}
