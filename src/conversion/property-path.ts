export type PathStep =
  | { readonly kind: 'property'; readonly name: string }
  /** `value` is the key after conversion, for a Map whose keys are not strings. */
  | { readonly kind: 'index'; readonly key: string; readonly value?: unknown };

/** A path is malformed, or cannot be followed. */
export class PropertyPathError extends Error {
  override name = 'PropertyPathError';
  /** A clause such as "'address' is null". */
  readonly reason: string;
  readonly remedy: string;

  constructor(reason: string, remedy: string) {
    super(`${reason}. ${remedy}`);
    this.reason = reason;
    this.remedy = remedy;
  }
}

const MAX_STEPS = 100;
const STEP = /(?:^|(?!^)\.)([^.[\]]+)|\[(?:'([^]*?)'|"([^]*?)"|([^[\]'"][^[\]]*))\]/y;

/** The steps of a path such as `servers[0].labels['app.name']`. */
export function parsePropertyPath(text: string): PathStep[] {
  const steps: PathStep[] = [];
  STEP.lastIndex = 0;
  do {
    const column = STEP.lastIndex + 1;
    const [step, name, singleQuoted, doubleQuoted, bare] = STEP.exec(text) ?? [];
    if (step === undefined) {
      throw new PropertyPathError(
        text === '' ? 'the path is empty' : `the path is malformed at character ${column}`,
        "Join names with dots and put keys in brackets, as in servers[0].labels['app.name'].",
      );
    }
    if (steps.length === MAX_STEPS)
      throw new PropertyPathError(`the path has more than ${MAX_STEPS} steps`, 'Shorten it.');
    if (name === undefined) steps.push({ kind: 'index', key: (singleQuoted ?? doubleQuoted ?? bare)! });
    else steps.push({ kind: 'property', name: checkedPropertyName(name) });
  } while (STEP.lastIndex < text.length);
  return steps;
}

/** The one spelling of a path: keys are quoted only where they must be. */
export function formatPropertyPath(steps: readonly PathStep[]): string {
  return steps
    .map((step, index) => {
      if (step.kind === 'property') return index === 0 ? step.name : `.${step.name}`;
      if (/^[^[\]'"][^[\]]*$/.test(step.key)) return `[${step.key}]`;
      return step.key.includes("']") ? `["${step.key}"]` : `['${step.key}']`;
    })
    .join('');
}

export function leadsToPrototype(name: string): boolean {
  return name === '__proto__' || name === 'constructor' || name === 'prototype';
}

export function checkedPropertyName(name: string): string {
  if (!leadsToPrototype(name)) return name;
  throw new PropertyPathError(
    `'${name}' leads to a prototype, which no path may do`,
    `For a key of that name in a map or a plain object, write ['${name}'].`,
  );
}
