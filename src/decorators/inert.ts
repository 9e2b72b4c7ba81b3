// Our decorators are read from source, so at run time they only have to stay out of the way.

/** Valid on a class, under standard decorators and under `experimentalDecorators`. */
export interface OnClass {
  (target: Function, context?: ClassDecoratorContext): void;
}

export interface OnMethod {
  (method: Function, context: ClassMethodDecoratorContext): void;
  (target: object, name: string | symbol, descriptor: PropertyDescriptor): void;
}

/** Valid on a field, an accessor or a method. */
export interface OnMember {
  (member: unknown, context: ClassMemberDecoratorContext): void;
  (target: object, name: string | symbol, descriptor?: PropertyDescriptor): void;
}

/** Only `experimentalDecorators` has these. */
export interface OnParameter {
  (target: object, method: string | symbol | undefined, index: number): void;
}

function nothing(): void {}

/** For a decorator that is always written with parentheses. */
export function inertFactory(): typeof nothing {
  return nothing;
}

/** For a decorator of members that may be written with or without parentheses. */
export function inertOnMembers(...args: unknown[]): typeof nothing {
  return (isApplication(args) ? undefined : nothing) as typeof nothing;
}

/** The same for one that may stand on a class too, and so never takes a class as its argument. */
export function inert(...args: unknown[]): typeof nothing {
  return (typeof args[0] === 'function' || isApplication(args) ? undefined : nothing) as typeof nothing;
}

export function isStandardContext(value: unknown): value is DecoratorContext {
  return typeof value === 'object' && value !== null && 'addInitializer' in value;
}

/** Whether a decorator is being applied to a member or parameter, rather than given its own arguments. */
export function isApplication([target, second, third]: readonly unknown[]): boolean {
  if (isStandardContext(second)) return true;
  return (
    Object(target) === target &&
    (typeof second === 'string' || typeof second === 'symbol' || typeof third === 'number')
  );
}
