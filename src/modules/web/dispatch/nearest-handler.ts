interface ExceptionHandler {
  /** Classes, or their names. None stands for any. */
  readonly errors: readonly unknown[];
}

/** The handler for the class of an error, or else for the nearest of its base classes. */
export function nearestHandler<Handler extends ExceptionHandler>(
  error: unknown,
  handlers: readonly Handler[],
): Handler | undefined {
  for (let holder = Object.getPrototypeOf(Object(error)); holder; holder = Object.getPrototypeOf(holder)) {
    const type = holder.constructor as Function | undefined;
    const found = handlers.find(({ errors }) => errors.includes(type) || errors.includes(type?.name));
    if (found) return found;
  }
  return handlers.find(({ errors }) => errors.length === 0);
}
