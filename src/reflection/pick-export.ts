export interface PickedExport {
  readonly value: unknown;
  /** What the value was read from: the `this` for calling it. */
  readonly owner: unknown;
}

export type Holder = Readonly<Record<string, unknown>>;

/**
 * Follows an export path into a module's namespace, or gives `undefined` when a step is missing. A CommonJS
 * module has its `module.exports` under `default`, as `import()` presents it.
 */
export function pickExport(namespace: object, path: readonly string[]): PickedExport | undefined {
  const [first, ...rest] = path;
  let picked =
    first === undefined ? mainExport(namespace as Holder) : namedExport(namespace as Holder, first);
  for (const name of rest) picked = picked && memberOf(picked.value, name);
  return picked;
}

/** The names that the first step of a path may have. */
export function exportNames(namespace: object): string[] {
  const names = holdersOf(namespace as Holder).flatMap((holder) => Object.keys(holder));
  return [...new Set(names)].filter((name) => name !== '__esModule' && name !== 'module.exports');
}

function mainExport(namespace: Holder): PickedExport | undefined {
  const picked = defaultExport(namespace);
  if (typeof picked?.value === 'function') return picked;
  return onlyClass(picked ? picked.value : namespace) ?? picked;
}

function namedExport(namespace: Holder, name: string): PickedExport | undefined {
  if (name === 'default') return defaultExport(namespace);
  const found = holdersOf(namespace).flatMap((holder) => memberOf(holder, name) ?? []);
  // Node copies the CommonJS exports that it detects onto the namespace, but their `this` is the original.
  const picked = found.findLast(({ value }) => value === found[0]!.value);
  return picked ?? memberOf(mainExport(namespace)?.value, name);
}

function defaultExport(namespace: Holder): PickedExport | undefined {
  const outer = memberOf(namespace, 'default');
  if (!outer || !isHolder(outer.value)) return outer;
  const isTranspiled = typeof outer.value === 'object' || outer.value['__esModule'] === true;
  return (isTranspiled ? memberOf(outer.value, 'default') : undefined) ?? outer;
}

function onlyClass(holder: unknown): PickedExport | undefined {
  const classes = new Set(isHolder(holder) ? Object.values(holder).filter(isClass) : []);
  return classes.size === 1 ? { value: [...classes][0], owner: holder } : undefined;
}

function holdersOf(namespace: Holder): Holder[] {
  return [namespace, memberOf(namespace, 'default')?.value].filter(isHolder);
}

function memberOf(owner: unknown, name: string): PickedExport | undefined {
  if (!isHolder(owner) || !(name in owner) || (name in Object.prototype && !Object.hasOwn(owner, name))) {
    return undefined;
  }
  return { value: owner[name], owner };
}

export function isHolder(value: unknown): value is Holder {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

function isClass(value: unknown): boolean {
  if (typeof value !== 'function' || !value.prototype) return false;
  return /^[A-Z]/.test(value.name) || /^class\b/.test(Function.prototype.toString.call(value));
}
