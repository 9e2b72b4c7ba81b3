import { types } from 'node:util';
import { describeTarget } from '../../conversion/describe-target.js';
import type { Target } from '../../conversion/target.js';
import { isCollection, isMap, isPlainObject } from '../../conversion/values.js';
import { DOCUMENT_LIMITS } from '../../resources/document-limits.js';
import type { BoundTypes, Form } from './bound-types.js';
import { type Field, type ObjectPart, type Part, isList, withoutNull } from './declaration.js';
import { MarshallingError } from './errors.js';
import { type Tag, forbiddenCharacter, isAttributeName, isElementName, tagOf } from './markup.js';
import { scalarText, scalarValue } from './scalars.js';

type Fields = Record<string, unknown>;

const ANY: Part = { kind: 'any' };

/** Turns one value into elements. */
export class Writer {
  readonly #types: BoundTypes;
  /** The names of the open elements, and the values that they stand for. */
  readonly #path: string[] = [];
  readonly #values: unknown[] = [];

  constructor(boundTypes: BoundTypes) {
    this.#types = boundTypes;
  }

  root(value: unknown, name: string | undefined): Tag {
    const named = isPlainObject(value) ? this.#types.roots.find((root) => root.name === name) : undefined;
    const part = this.#types.partOfInstance(value) ?? named;
    const usual = part?.name ?? (isCollection(value) ? 'list' : 'object');
    return this.#element(name ?? usual, part?.namespace ?? '', value, part ?? ANY);
  }

  #element(name: string, namespace: string, value: unknown, part: Part): Tag {
    return this.#open(name, namespace, value, (tag) => this.#fill(tag, value, part));
  }

  #open(name: string, namespace: string, value: unknown, fill: (tag: Tag) => void): Tag {
    if (!isElementName(name))
      this.#refuse(`${JSON.stringify(name)} cannot be the name of an element. For such keys, use a Map.`);
    this.#path.push(name);
    if (typeof value === 'object' && value !== null && this.#values.includes(value))
      this.#refuse('it contains itself. Leave the way back out with @XmlTransient.');
    if (this.#values.push(value) > DOCUMENT_LIMITS.xmlNesting)
      this.#refuse(`elements would be nested more than ${DOCUMENT_LIMITS.xmlNesting} deep.`);
    const tag = tagOf(name, namespace);
    fill(tag);
    this.#path.pop();
    this.#values.pop();
    return tag;
  }

  #fill(tag: Tag, value: unknown, part: Part): void {
    const { parts } = this.#types;
    if (value === null || value === undefined) return void tag.attributes.push(['xsi:nil', 'true']);
    switch (part.kind) {
      case 'any':
        return this.#fillUntyped(tag, value);
      case 'bytes':
      case 'scalar':
        return void (tag.text = this.#text(value, part));
      case 'nullable':
        return this.#fill(tag, value, parts[part.part]!);
      case 'array':
      case 'set':
        return this.#addEach(tag, 'item', tag.namespace, value, () => parts[part.element]!);
      case 'tuple':
        return this.#addEach(
          tag,
          'item',
          tag.namespace,
          value,
          (index) => parts[part.elements[index]!] ?? ANY,
        );
      case 'map':
      case 'record':
        return this.#addEntries(tag, value, parts[part.key]!, parts[part.value]!);
      case 'union':
        return this.#fillUnion(
          tag,
          value,
          part.options.map((option) => parts[option]!),
        );
      case 'object':
        return this.#fillObject(tag, value, part, false);
    }
  }

  #fillUnion(tag: Tag, value: unknown, options: readonly Part[]): void {
    const ofClass = options.find((option) => option.kind === 'object' && this.#isInstance(value, option));
    const textOf = (field: Field): string | undefined => {
      const given = valueOf(value as Fields, field);
      return given === undefined ? undefined : (scalarText(given, this.#targetOf(field)) ?? '');
    };
    const option = ofClass ?? this.#types.bestOption(options, formOf(value), textOf);
    if (option.kind === 'object') this.#fillObject(tag, value, option, option.class !== undefined);
    else this.#fill(tag, value, option);
  }

  #fillObject(tag: Tag, value: unknown, declared: ObjectPart, namesType: boolean): void {
    if (formOf(value) !== 'fields') this.#refuse('it must be an object.');
    const actual = this.#types.partOfInstance(value);
    const isSubclass = this.#isInstance(value, declared) && actual!.class !== declared.class;
    const part = isSubclass ? actual! : declared;
    if (part.abstract) this.#refuse('its class is not bound. Add it as a <oxm:class-to-be-bound>.');
    if (isSubclass || namesType) tag.attributes.push(['xsi:type', part.name]);
    // An instance that stands in for an interface still keeps its transient fields to itself.
    const isShown = ({ name }: Field): boolean => actual?.fields.some((each) => each.name === name) ?? true;
    for (const field of part.class === undefined ? part.fields.filter(isShown) : part.fields)
      this.#addField(tag, field, valueOf(value as Fields, field), part.namespace ?? tag.namespace);
  }

  #addField(tag: Tag, field: Field, value: unknown, outer: string): void {
    const { parts } = this.#types;
    const { as, xmlName, wrapper, namespace = outer } = field;
    const part = withoutNull(parts, field.part);
    const holdsNull = as === 'element' && (part.kind === 'any' || part !== parts[field.part]);
    if (value === undefined || (value === null && !holdsNull)) return;

    const addItems = (parent: Tag): void =>
      this.#addEach(parent, xmlName, namespace, value, () => (isList(part) ? parts[part.element]! : ANY));
    if (as === 'attribute') tag.attributes.push([xmlName, this.#text(value, part, `@${xmlName}`)]);
    else if (as === 'value') tag.text = this.#text(value, part);
    else if (value === null) tag.children.push(this.#element(wrapper ?? xmlName, namespace, value, part));
    else if (wrapper) tag.children.push(this.#open(wrapper, namespace, value, addItems));
    else if (isList(part) || (part.kind === 'any' && isCollection(value))) addItems(tag);
    else tag.children.push(this.#element(xmlName, namespace, value, part));
  }

  #addEach(tag: Tag, name: string, namespace: string, items: unknown, partAt: (index: number) => Part): void {
    if (!isCollection(items)) this.#refuse('it must be a list.', name);
    for (const [index, item] of [...items].entries())
      tag.children.push(this.#element(name, namespace, item, partAt(index)));
  }

  #addEntries(tag: Tag, entries: unknown, keyPart: Part, valuePart: Part): void {
    if (!isMap(entries) && !isPlainObject(entries)) this.#refuse('it must be a Map or a plain object.');
    const { namespace } = tag;
    for (const [key, value] of isMap(entries) ? entries : Object.entries(entries)) {
      const fill = ({ children }: Tag): unknown =>
        children.push(
          this.#element('key', namespace, key, keyPart),
          this.#element('value', namespace, value, valuePart),
        );
      if (value !== undefined) tag.children.push(this.#open('entry', namespace, undefined, fill));
    }
  }

  #fillUntyped(tag: Tag, value: unknown): void {
    const bound = this.#types.partOfInstance(value);
    if (bound) return this.#fillObject(tag, value, bound, false);
    if (formOf(value) === 'text') return void (tag.text = this.#text(value, ANY));
    if (isMap(value)) return this.#addEntries(tag, value, ANY, ANY);
    if (isCollection(value)) {
      for (const item of value) {
        const part = this.#types.partOfInstance(item);
        tag.children.push(this.#element(part?.name ?? 'item', part?.namespace ?? tag.namespace, item, ANY));
      }
      return;
    }
    const data = hasToJson(value) ? value.toJSON() : value;
    if (data !== value && !hasToJson(data)) return this.#fill(tag, data, ANY);
    // The decorators of a class that is not bound were never read, so what is transient would be shown.
    if (!isPlainObject(data))
      this.#refuse(
        `the class ${(data as object).constructor.name} is not bound. Add it as a <oxm:class-to-be-bound>.`,
      );
    for (const [key, item] of Object.entries(data)) this.#addUntyped(tag, key, item);
    if (tag.text && tag.children.length > 0) this.#refuse("it has both '#text' and elements. Keep one.");
  }

  #addUntyped(tag: Tag, key: string, value: unknown): void {
    if (value === undefined || typeof value === 'function') return;
    if (isCollection(value)) return this.#addEach(tag, key, tag.namespace, value, () => ANY);
    if (key === '#text') return void (tag.text = this.#text(value ?? '', ANY));
    if (!key.startsWith('@')) return void tag.children.push(this.#element(key, tag.namespace, value, ANY));
    if (!isAttributeName(key.slice(1))) this.#refuse(`${JSON.stringify(key)} cannot name an attribute.`);
    if (value !== null) tag.attributes.push([key.slice(1), this.#text(value, ANY, key)]);
  }

  #text(value: unknown, part: Part, step?: string): string {
    const target = part.kind === 'scalar' ? part.target : undefined;
    const text = scalarText(value, target);
    if (text === undefined && types.isDate(value))
      this.#refuse('it must be a date in the years 0 to 9999.', step);
    if (text === undefined || (target && scalarValue(text, target) === undefined))
      this.#refuse(`it must be ${target ? describeTarget(target) : 'a single value'}.`, step);
    const character = forbiddenCharacter(text);
    if (character)
      this.#refuse(`XML cannot hold the character ${character}. Remove it, or write bytes.`, step);
    return text;
  }

  #targetOf(field: Field): Target | undefined {
    const part = withoutNull(this.#types.parts, field.part);
    return part.kind === 'scalar' ? part.target : undefined;
  }

  #isInstance(value: unknown, part: ObjectPart): boolean {
    const type = this.#types.classOf(part);
    return type !== undefined && value instanceof type;
  }

  #refuse(message: string, step?: string): never {
    const path = [...this.#path, ...(step ? [step] : [])].slice(-10).join('/');
    throw new MarshallingError(`The XML cannot be written${path && ` at ${path}`}: ${message}`);
  }
}

export function formOf(value: unknown): Form {
  if (typeof value !== 'object' || types.isDate(value) || scalarText(value) !== undefined) return 'text';
  if (isCollection(value)) return 'list';
  return isMap(value) ? 'entries' : 'fields';
}

export function hasToJson(value: unknown): value is { toJSON(): unknown } {
  return typeof (value as Fields | null)?.['toJSON'] === 'function';
}

function valueOf(owner: Fields, { name, getter }: Field): unknown {
  const method = getter && owner[getter];
  if (typeof method === 'function') return method.call(owner) as unknown;
  return name in Object.prototype && !Object.hasOwn(owner, name) ? undefined : owner[name];
}
