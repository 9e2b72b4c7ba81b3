/**
 * Makes `instanceof` accept the instances of another copy of a class. A test runner has one copy of this
 * package in its sandbox, and our namespace modules, which Node loads, have another.
 */
export function recogniseAcrossCopies(type: { readonly prototype: object }, name: string): void {
  const brand = Symbol.for(`beanwire.${name}`);
  Object.defineProperty(type.prototype, brand, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: { readonly prototype: object }, value: unknown): boolean {
      if (typeof value !== 'object' || value === null) return false;
      return this === type ? brand in value : Object.prototype.isPrototypeOf.call(this.prototype, value);
    },
  });
}
