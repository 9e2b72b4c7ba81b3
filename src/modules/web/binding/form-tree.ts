import { leadsToPrototype, parsePropertyPath, PropertyPathError } from '../../../conversion/property-path.js';
import type { MultipartFile } from '../multipart/multipart-file.js';
import { MAX_DEPTH } from './binding.js';

/** Text that a converter of the application has dealt with. A value of `FAILED` means that it threw. */
export class Converted {
  readonly text: string;
  readonly value: unknown;

  constructor(text: string, value: unknown) {
    this.text = text;
    this.value = value;
  }
}

export type FormValue = string | MultipartFile | Converted;

/** The fields of a form that share the start of their names. */
export class FormNode {
  readonly values: FormValue[] = [];
  readonly children = new Map<string, FormNode>();
  /** Whether its name ended in `[]`. */
  isList = false;
  #isMarked = false;

  add(keys: readonly string[], value: FormValue, isList: boolean): void {
    const node = this.#nodeAt(keys);
    node.values.push(value);
    node.isList ||= isList;
  }

  mark(keys: readonly string[]): void {
    this.#nodeAt(keys).#isMarked = true;
  }

  /** Whether only a `_name` field says that the form has this control, which sends nothing when it is empty. */
  get isMereMarker(): boolean {
    return this.#isMarked && this.values.length === 0 && this.children.size === 0;
  }

  get isBlank(): boolean {
    return this.values.every(isBlank) && [...this.children.values()].every((child) => child.isBlank);
  }

  /** What was typed, for showing the form again. */
  get text(): unknown {
    const texts = this.values.map((value) => (value instanceof Converted ? value.text : value));
    return texts.length > 1 ? texts : texts[0];
  }

  /** Its children in the order of their indexes, if that is what all their names are. */
  get indexed(): [index: number, child: FormNode][] | undefined {
    const children = [...this.children];
    if (!children.every(([key]) => /^\d{1,15}$/.test(key))) return undefined;
    return children.map(([key, child]): [number, FormNode] => [Number(key), child]).sort(([a], [b]) => a - b);
  }

  /** The data that it stands for when no type says more. */
  toData(): unknown {
    if (this.children.size > 0) return this.indexed?.map(([, child]) => child.toData()) ?? this.#toFields();
    const values = this.values.map((value) => (value instanceof Converted ? value.value : value));
    return this.isList || values.length > 1 ? values : values[0];
  }

  #toFields(): Record<string, unknown> {
    const fields = [...this.children].filter(([name]) => !leadsToPrototype(name));
    return Object.fromEntries(fields.map(([name, child]) => [name, child.toData()]));
  }

  #nodeAt(keys: readonly string[]): FormNode {
    // One step too many is kept, for binding to refuse.
    return keys.slice(0, MAX_DEPTH + 1).reduce<FormNode>((node, key) => {
      if (!node.children.has(key)) node.children.set(key, new FormNode());
      return node.children.get(key)!;
    }, this);
  }
}

/** None for a malformed name, which is passed over like any other that names nothing. */
export function keysIn(name: string): string[] {
  if (!/[.[\]]/.test(name)) return name === '' ? [] : [name];
  try {
    const steps = parsePropertyPath(name.replace(/\[\]$/, ''));
    return steps.map((step) => (step.kind === 'property' ? step.name : step.key));
  } catch (error) {
    if (error instanceof PropertyPathError) return [];
    throw error;
  }
}

/** A file input with nothing chosen sends an empty file without a name. */
export function isBlank(value: FormValue): boolean {
  if (typeof value === 'string') return value.trim() === '';
  return !(value instanceof Converted) && value.size === 0 && !value.originalFilename;
}
