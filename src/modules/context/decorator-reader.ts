import { isAbsolute, relative, sep } from 'node:path';
import type { Word } from '../../definitions/value.js';
import type { Position } from '../../diagnostics/position.js';
import type { Finding } from '../../diagnostics/problem.js';
import { didYouMean, listOf } from '../../diagnostics/suggest.js';
import { findAnnotation, findAnnotations, itemsOf } from '../../reflection/annotations.js';
import type { ExportReference } from '../../reflection/export-reference.js';
import type { Annotated, Annotation, StaticValue } from '../../reflection/type.js';
import { directoryOf } from '../../resources/locator.js';

const OURS = 'beanwire#';

/** One of the decorators that `beanwire` exports, by its name. */
export function decoratorOn(holder: Annotated | undefined, name: string): Annotation | undefined {
  return findAnnotation(holder, OURS + name);
}

export function decoratorsOn(holder: Annotated | undefined, name: string): Annotation[] {
  return findAnnotations(holder, OURS + name);
}

export function isOurs({ id }: Annotation): boolean {
  return id.startsWith(OURS);
}

/** The text of a `class` attribute that would stand at a position. */
export function classReference({ module, package: name, path }: ExportReference, position: Position): Word {
  const file = isAbsolute(module)
    ? relative(directoryOf(position), module)
        .split(sep)
        .join('/')
        .replace(/^(?!\.\.\/)/, './')
    : module;
  return { text: `${name ?? file}#${path.join('.')}`, position };
}

/** Reads the arguments of decorators. What is missing gives `undefined`, and so does what it reports as wrong. */
export class DecoratorReader {
  readonly #report: (finding: Finding) => void;

  constructor(report: (finding: Finding) => void) {
    this.#report = report;
  }

  /** The message follows the name of the decorator. */
  refuse(
    decorator: Annotation,
    message: string,
    remedy: string,
    position: Position = decorator.position,
  ): undefined {
    this.#report({ code: 'invalid-decorator', message: `@${decorator.name} ${message}`, remedy, position });
    return undefined;
  }

  text(decorator: Annotation, value: StaticValue | undefined): Word | undefined {
    const text = this.#expect(decorator, value, 'string', 'a string');
    return text && { text: text.value, position: text.position };
  }

  texts(decorator: Annotation, values: readonly (StaticValue | undefined)[]): Word[] {
    return values.flatMap(itemsOf).flatMap((value) => this.text(decorator, value) ?? []);
  }

  flag(decorator: Annotation, value: StaticValue | undefined): boolean | undefined {
    return this.#expect(decorator, value, 'boolean', 'true or false')?.value;
  }

  number(decorator: Annotation, value: StaticValue | undefined): number | undefined {
    return this.#expect(decorator, value, 'number', 'a number')?.value;
  }

  /** A class as a reference. One that JavaScript provides has none. */
  class(decorator: Annotation, value: StaticValue | undefined): Word | undefined {
    const found = this.#expect(decorator, value, 'class', 'a class');
    if (!found || found.reference) return found && classReference(found.reference!, found.position);
    const message = `names the class ${found.type.instance.name}, which no module exports`;
    return this.refuse(decorator, message, 'Export it.', found.position);
  }

  /** The first argument, which it cannot do without. */
  required(decorator: Annotation): StaticValue | undefined {
    const [first] = decorator.args;
    return first && first.kind !== 'null'
      ? first
      : this.refuse(decorator, 'has no argument', 'Give it one, in parentheses.');
  }

  /** The options in the argument at an index. */
  options<Key extends string>(
    decorator: Annotation,
    index: number,
    keys: readonly Key[],
  ): Partial<Record<Key, StaticValue>> {
    const entries = [
      ...(this.#expect(decorator, decorator.args[index], 'object', 'an object')?.entries ?? []),
    ];
    for (const [key, { position }] of entries.filter(([each]) => !keys.includes(each as Key)))
      this.refuse(
        decorator,
        `has no option '${key}'`,
        didYouMean(key, keys, `It has ${listOf(keys)}.`),
        position,
      );
    return Object.fromEntries(entries.filter(([, { kind }]) => kind !== 'null')) as Partial<
      Record<Key, StaticValue>
    >;
  }

  #expect<Kind extends StaticValue['kind']>(
    decorator: Annotation,
    value: StaticValue | undefined,
    kind: Kind,
    expected: string,
  ): (StaticValue & { kind: Kind }) | undefined {
    if (value === undefined || value.kind === 'null') return undefined;
    if (value.kind === kind) return value as StaticValue & { kind: Kind };
    if (value.kind !== 'unreadable')
      return this.refuse(
        decorator,
        `is given something other than ${expected}`,
        'Correct the argument.',
        value.position,
      );
    const remedy = `Write ${expected}, or name a constant that holds it.${kind === 'string' ? ' For a setting, write a placeholder such as ${name}.' : ''}`;
    return this.refuse(decorator, 'has an argument that is known only at run time', remedy, value.position);
  }
}
