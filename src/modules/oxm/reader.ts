import { describeTarget } from '../../conversion/describe-target.js';
import type { Position } from '../../diagnostics/position.js';
import type { XmlElement } from '../../readers/xml/element.js';
import type { BoundTypes, Constructor, Form } from './bound-types.js';
import { type Field, type ListPart, type ObjectPart, type Part, isList, withoutNull } from './declaration.js';
import { UnmarshallingError } from './errors.js';
import { bytesValue, scalarValue } from './scalars.js';
import { dataAttributes, hasText, isNil, safeKey, untypedValue, xsiAttribute } from './untyped.js';

interface ReaderOptions {
  /**
   * Gives what JSON would: plain objects, arrays, and dates as text. What is missing or does not convert is left
   * for the web's binder, which makes a field error of it.
   */
  readonly asData: boolean;
  readonly failOnUnknown: boolean;
}

/** An element or an attribute. */
interface Text {
  readonly name: string;
  readonly text: string;
  readonly position: Position;
}

/** Turns the elements of a document into a value. */
export class Reader {
  readonly #types: BoundTypes;
  readonly #options: ReaderOptions;

  constructor(boundTypes: BoundTypes, options: ReaderOptions) {
    this.#types = boundTypes;
    this.#options = options;
  }

  root(element: XmlElement, expected?: ObjectPart): unknown {
    const candidates = expected ? this.#types.substitutesFor(expected) : this.#types.roots;
    const named = candidates.filter(({ name }) => name === element.localName);
    const part =
      named.find(({ namespace = '' }) => namespace === element.namespace) ??
      named.find(({ namespace }) => namespace === undefined);
    if (part) return isNil(element) ? null : this.#object(element, part);
    if (named[0]) refuse(element, `must be in the namespace ${named[0].namespace}.`);
    if (expected) refuse(element, `stands where <${expected.name}> is expected.`);
    const isItems = element.localName === 'list' && dataAttributes(element).length === 0 && !hasText(element);
    return isItems && new Set(element.children.map(this.#itemName, this)).size <= 1
      ? element.children.map((child) => this.root(child))
      : untypedValue(element);
  }

  /** The items of a `<list>` share a name, unless they are bound. */
  #itemName({ localName }: XmlElement): string {
    return this.#types.roots.some(({ name }) => name === localName) ? 'item' : localName;
  }

  #value(element: XmlElement, part: Part): unknown {
    const { parts } = this.#types;
    if (isNil(element)) {
      if (part.kind === 'nullable' || part.kind === 'any' || this.#options.asData) return null;
      refuse(element, 'cannot be nil.');
    }
    switch (part.kind) {
      case 'any':
        return untypedValue(element);
      case 'nullable':
        return this.#isBlank(element, parts[part.part]!) ? null : this.#value(element, parts[part.part]!);
      case 'bytes':
      case 'scalar':
        if (element.children.length > 0) refuse(element, 'must hold text, and no elements.');
        return this.#scalar(element, part);
      case 'array':
      case 'set':
        return this.#list(this.#itemsOf(element), part);
      case 'tuple':
        if (this.#itemsOf(element).length > part.elements.length)
          refuse(element, `must have at most ${part.elements.length} items.`);
        return element.children.map((child, index) => this.#value(child, parts[part.elements[index]!]!));
      case 'map':
      case 'record':
        return this.#entries(element, part.kind, parts[part.key]!, parts[part.value]!);
      case 'union':
        return this.#union(
          element,
          part.options.map((option) => parts[option]!),
        );
      case 'object':
        return this.#object(element, part);
    }
  }

  #scalar(source: Text, part: Part): unknown {
    const { text } = source;
    if (part.kind === 'bytes') return bytesValue(text) ?? refuse(source, 'must be base64.');
    if (part.kind !== 'scalar') return text;
    const value = scalarValue(text, part.target);
    if (!this.#options.asData) return value ?? refuse(source, `must be ${describeTarget(part.target)}.`);
    return ['string', 'number', 'boolean'].includes(typeof value) ? value : text.trim();
  }

  /** `<age/>` has no value, but `<name/>` has the empty text. */
  #isBlank({ text, children }: Text & { children?: readonly unknown[] }, part: Part): boolean {
    const isEmpty = text.trim() === '' && !children?.length;
    return isEmpty && part.kind === 'scalar' && scalarValue(text, part.target) === undefined;
  }

  #itemsOf(element: XmlElement): readonly XmlElement[] {
    return hasText(element) ? refuse(element, 'must hold elements, and no text.') : element.children;
  }

  #list(items: readonly XmlElement[], { kind, element }: ListPart): unknown {
    const values = items.map((item) => this.#value(item, this.#types.parts[element]!));
    return kind === 'set' && !this.#options.asData ? new Set(values) : values;
  }

  #entries(element: XmlElement, kind: 'map' | 'record', keyPart: Part, valuePart: Part): unknown {
    const isMap = kind === 'map' && !this.#options.asData;
    const entries = new Map<unknown, unknown>();
    for (const entry of this.#itemsOf(element)) {
      const childOf = (name: string): XmlElement =>
        single(entry.children.filter(({ localName }) => localName === name)) ??
        refuse(entry, 'must have a <key> and a <value>.');
      const written = this.#value(childOf('key'), keyPart);
      const key = isMap ? written : safeKey(String(written), entry.position);
      if (entries.has(key)) refuse(entry, 'repeats a key.');
      entries.set(key, this.#value(childOf('value'), valuePart));
    }
    return isMap ? entries : Object.fromEntries(entries);
  }

  #union(element: XmlElement, options: readonly Part[]): unknown {
    const type = typeNameOf(element);
    const named = options.find(
      (option) =>
        option.kind === 'object' && this.#types.substitutesFor(option).some(({ name }) => name === type),
    );
    const textOf = ({ as, xmlName, wrapper }: Field): string | undefined => {
      if (as === 'value') return element.text;
      const sources = as === 'attribute' ? element.attributes : element.children;
      return sources.find(({ localName }) => localName === (wrapper ?? xmlName))?.text;
    };
    return this.#value(element, named ?? this.#types.bestOption(options, formOf(element, options), textOf));
  }

  #object(element: XmlElement, declared: ObjectPart): unknown {
    const part = this.#actualPart(element, declared);
    const { asData, failOnUnknown } = this.#options;
    if (!part.fields.some(({ as }) => as === 'value')) this.#itemsOf(element);
    const unknown = new Set<Text>([...dataAttributes(element), ...element.children]);
    const values = new Map<Field, unknown>();
    for (const field of part.fields) {
      const value = this.#field(
        element,
        field,
        field.namespace ?? part.namespace ?? element.namespace,
        unknown,
      );
      const isNeeded = !field.optional && (part.class === undefined || field.parameter !== undefined);
      const { kind } = this.#types.parts[field.part]!;
      if (value !== undefined) values.set(field, value);
      else if (isNeeded && kind === 'nullable') values.set(field, null);
      else if (isNeeded && kind !== 'any' && !asData) refuse(element, `lacks ${describeField(field)}.`);
    }
    const [stray] = unknown;
    if (stray && failOnUnknown) refuse(stray, `is not known in <${element.name}>.`);

    const type = this.#types.classOf(part);
    if (type && !asData) return instantiate(type, values, element);
    return Object.fromEntries(Array.from(values, ([{ name }, value]) => [name, value]));
  }

  #actualPart(element: XmlElement, declared: ObjectPart): ObjectPart {
    const type = declared.class === undefined ? undefined : typeNameOf(element);
    if (type === undefined && !declared.abstract) return declared;
    const options = this.#types.substitutesFor(declared).filter((option) => !option.abstract);
    return (
      options.find(({ name }) => name === type) ??
      refuse(
        element,
        `must have the xsi:type of a bound class: ${options.map(({ name }) => name).join(', ')}.`,
      )
    );
  }

  /** Undefined if it is absent. What it takes is removed from `unknown`. */
  #field(owner: XmlElement, field: Field, namespace: string, unknown: Set<Text>): unknown {
    const declared = this.#types.parts[field.part]!;
    const part = withoutNull(this.#types.parts, field.part);
    const isNullable = part !== declared;
    const take = <Found extends Text>(found: Found[]): Found[] => {
      for (const each of found) unknown.delete(each);
      return found;
    };
    // Many schemas qualify only their root element.
    const namespaces = field.namespace === undefined ? [namespace, ''] : [namespace];
    const childrenOf = ({ children }: XmlElement, name: string): XmlElement[] =>
      take(children.filter((each) => each.localName === name && namespaces.includes(each.namespace)));

    if (field.as !== 'element') {
      const [source] =
        field.as === 'value' ? [owner] : take(owner.attributes.filter(({ name }) => name === field.xmlName));
      if (!source || (field.optional && this.#isBlank(source, part))) return undefined;
      return isNullable && this.#isBlank(source, part) ? null : this.#scalar(source, part);
    }

    const found = childrenOf(owner, field.wrapper ?? field.xmlName);
    if (part.kind === 'any' && found.length > 1) return found.map(untypedValue);
    if (!isList(part)) {
      const element = single(found);
      if (!element || (field.optional && !isNullable && (isNil(element) || this.#isBlank(element, part))))
        return undefined;
      return this.#value(element, declared);
    }

    if (found.length === 0 && field.optional) return undefined;
    if (isNullable && found.length === 1 && isNil(found[0]!)) return null;
    const wrapper = field.wrapper === undefined ? undefined : single(found);
    for (const item of wrapper ? this.#itemsOf(wrapper) : []) unknown.add(item);
    return this.#list(wrapper ? childrenOf(wrapper, field.xmlName) : found, part);
  }
}

function instantiate(type: Constructor, values: ReadonlyMap<Field, unknown>, element: XmlElement): object {
  const args: unknown[] = [];
  for (const [{ parameter }, value] of values) if (parameter !== undefined) args[parameter] = value;
  try {
    const instance = new type(...args);
    for (const [{ name, parameter, setter }, value] of values) {
      if (parameter !== undefined) continue;
      if (setter) (instance[setter] as (value: unknown) => unknown)(value);
      else instance[name] = value;
    }
    return instance;
  } catch (cause) {
    const message = `the class ${type.name} refuses <${element.name}>: ${(cause as Error)?.message}`;
    throw new UnmarshallingError(message, element.position, { cause });
  }
}

function formOf(element: XmlElement, options: readonly Part[]): Form {
  const { children } = element;
  const has = (...kinds: Part['kind'][]): boolean => options.some(({ kind }) => kinds.includes(kind));
  const holdsOnly = (name: string): boolean => children.every(({ localName }) => localName === name);
  if (children.length === 0 && dataAttributes(element).length > 0) return 'fields';
  if (children.length === 0 && has('scalar', 'bytes')) return 'text';
  if (holdsOnly('item') && has('array', 'set', 'tuple')) return 'list';
  return holdsOnly('entry') && has('map', 'record') ? 'entries' : 'fields';
}

function typeNameOf(element: XmlElement): string | undefined {
  return xsiAttribute(element, 'type')?.replace(/^[^:]*:/, '');
}

function single([first, second]: readonly XmlElement[]): XmlElement | undefined {
  return second ? refuse(second, 'may stand only once.') : first;
}

function describeField({ as, xmlName }: Field): string {
  return as === 'attribute' ? `the attribute '${xmlName}'` : `<${xmlName}>`;
}

function refuse(source: Text, message: string): never {
  const subject = 'children' in source ? `<${source.name}>` : `the attribute '${source.name}'`;
  throw new UnmarshallingError(`${subject} ${message}`, source.position);
}
