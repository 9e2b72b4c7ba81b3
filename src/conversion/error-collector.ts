import { readPath } from './property-access.js';
import { parsePropertyPath, PropertyPathError } from './property-path.js';
import type { BindingResult, FieldError, ObjectError } from './validation.js';

type ArgumentsOrMessage = readonly unknown[] | string | undefined;
type Wording = Pick<ObjectError, 'arguments' | 'defaultMessage'>;

export class ErrorCollector<Bound> implements BindingResult<Bound> {
  readonly #target: Bound;
  readonly #objectName: string;
  readonly #errors: (ObjectError | FieldError)[] = [];
  readonly #nestedPaths: string[] = [];

  constructor(target: Bound, objectName: string) {
    this.#target = target;
    this.#objectName = objectName;
  }

  getTarget(): Bound {
    return this.#target;
  }

  getObjectName(): string {
    return this.#objectName;
  }

  reject(code: string, args?: ArgumentsOrMessage, defaultMessage?: string): void {
    const objectName = this.#objectName;
    const codes = [`${code}.${objectName}`, code];
    this.#errors.push({ objectName, code, codes, ...wordingOf(args, defaultMessage) });
  }

  rejectValue(field: string, code: string, args?: ArgumentsOrMessage, defaultMessage?: string): void {
    const path = this.#fullPath(field);
    if (path === '') this.reject(code, args, defaultMessage);
    else this.#addFieldError(path, code, wordingOf(args, defaultMessage), this.#valueAt(path), false);
  }

  /** Records a value that never reached its field. */
  failBinding(path: string, code: string, defaultMessage: string, rejectedValue: unknown): void {
    // The argument is a message itself, so that a bundle can give the field a label.
    const label = { codes: [`${this.#objectName}.${path}`, path], defaultMessage: path };
    this.#addFieldError(path, code, { arguments: [label], defaultMessage }, rejectedValue, true);
  }

  pushNestedPath(path: string): void {
    this.#nestedPaths.push(this.#fullPath(path.replace(/\.$/, '')));
  }

  popNestedPath(): void {
    if (this.#nestedPaths.pop() === undefined)
      throw new Error('popNestedPath was called more often than pushNestedPath.');
  }

  hasErrors(): boolean {
    return this.#errors.length > 0;
  }

  getErrorCount(): number {
    return this.#errors.length;
  }

  getAllErrors(): (ObjectError | FieldError)[] {
    return [...this.#errors];
  }

  hasGlobalErrors(): boolean {
    return this.getGlobalErrors().length > 0;
  }

  getGlobalErrors(): ObjectError[] {
    return this.#errors.filter((error) => !('field' in error));
  }

  hasFieldErrors(field?: string): boolean {
    return this.getFieldError(field) !== undefined;
  }

  getFieldErrors(field?: string): FieldError[] {
    const wanted = field === undefined ? '*' : this.#fullPath(field);
    const matches = (path: string): boolean =>
      wanted.endsWith('*') ? path.startsWith(wanted.slice(0, -1)) : path === wanted;
    return this.#errors.filter((error) => 'field' in error).filter((error) => matches(error.field));
  }

  getFieldError(field?: string): FieldError | undefined {
    return this.getFieldErrors(field)[0];
  }

  getFieldValue(field: string): unknown {
    const error = this.getFieldError(field);
    return error ? error.rejectedValue : this.#valueAt(this.#fullPath(field));
  }

  #addFieldError(
    field: string,
    code: string,
    wording: Wording,
    rejectedValue: unknown,
    bindingFailure: boolean,
  ): void {
    const objectName = this.#objectName;
    const codes = messageCodes(code, objectName, field);
    this.#errors.push({ objectName, field, code, codes, ...wording, rejectedValue, bindingFailure });
  }

  #fullPath(field: string): string {
    const nested = this.#nestedPaths.at(-1) ?? '';
    return nested === '' || field === '' || field.startsWith('[') ? nested + field : `${nested}.${field}`;
  }

  /** A validator may well reject `address.city` because there is no address. */
  #valueAt(path: string): unknown {
    const steps = parsePropertyPath(path);
    try {
      return readPath(this.#target, steps);
    } catch (error) {
      if (error instanceof PropertyPathError) return undefined;
      throw error;
    }
  }
}

function wordingOf(args: ArgumentsOrMessage, defaultMessage: string | undefined): Wording {
  return typeof args === 'string'
    ? { arguments: [], defaultMessage: args }
    : { arguments: args ?? [], defaultMessage };
}

/** From the most specific to the least: with the object's name, without it, by the last name alone. */
function messageCodes(code: string, objectName: string, field: string): string[] {
  const paths = withFewerIndexes(field);
  const lastName = /\.([^.[\]]+(?:\[[^[\]]*\])*)$/.exec(field)?.[1];
  const subjects = [
    ...paths.map((path) => `${objectName}.${path}`),
    ...paths,
    ...(lastName === undefined ? [] : withFewerIndexes(lastName)),
  ];
  return [...new Set(subjects.map((subject) => `${code}.${subject}`)), code];
}

/** `a[0].b[1]`, `a[0].b`, `a.b`. */
function withFewerIndexes(path: string): string[] {
  const paths = [path];
  const indexes = [...path.matchAll(/\[(?:'[^]*?'|"[^]*?"|[^[\]]*)\]/g)];
  for (const { 0: written, index } of indexes.reverse()) {
    const longer = paths.at(-1)!;
    paths.push(longer.slice(0, index) + longer.slice(index + written.length));
  }
  return paths;
}
