import { types } from 'node:util';
import type { DataSize } from '../../conversion/quantities.js';
import { isCollection, isPlainObject } from '../../conversion/values.js';
import { BoundTypes } from './bound-types.js';
import type { Declaration, ObjectPart } from './declaration.js';
import { XmlMappingError } from './errors.js';
import { printDocument } from './markup.js';
import { parseDocument } from './parse.js';
import { Reader } from './reader.js';
import { Writer, formOf, hasToJson } from './writer.js';

const MEDIA_TYPES = ['application/xml', 'text/xml', 'application/*+xml'];
const CHARSET = /;\s*charset="?([^\s";]+)/i;

export interface Marshaller {
  /** A whole document. `root` names its root element, and for a plain object picks the bound type of that name. */
  marshal(value: unknown, root?: string): string;
  /** Gives what the root element is bound to, or else plain data. Bytes may have any encoding. */
  unmarshal(xml: string | Uint8Array): unknown;
  /** Refuses a document of any other class. */
  unmarshal<Instance>(xml: string | Uint8Array, type: abstract new (...args: never[]) => Instance): Instance;
}

export interface MarshallerSettings {
  /** Whether to indent. */
  readonly formatted?: boolean;
  /** Whether an element or attribute that no field takes is an error. */
  readonly failOnUnknown?: boolean;
  /** Whether a document may have a DOCTYPE. Nothing external is ever loaded. */
  readonly supportDtd?: boolean;
  /** 10MB by default. */
  readonly maxSize?: DataSize;
  /** Whether as a message converter it gives instances, in the place of the data that JSON would give. */
  readonly readInstances?: boolean;
}

/**
 * What `<oxm:marshaller>` defines, which is also an HTTP message converter. Made by hand, it has no bound classes.
 *
 * ```ts
 * const xml = marshaller.marshal(pet);
 * const copy = marshaller.unmarshal(xml, Pet);
 * ```
 */
export class XmlMarshaller implements Marshaller {
  readonly #settings: MarshallerSettings;
  readonly #types: BoundTypes;

  constructor(settings: MarshallerSettings = {}, declaration?: string, classes: unknown[] = []) {
    const declared = declaration ? (JSON.parse(declaration) as Declaration) : { parts: [], roots: [] };
    this.#settings = settings;
    this.#types = new BoundTypes(declared, classes);
  }

  marshal(value: unknown, root?: string): string {
    return printDocument(new Writer(this.#types).root(value, root), this.#settings.formatted ?? false);
  }

  unmarshal(xml: string | Uint8Array): unknown;
  unmarshal<Instance>(xml: string | Uint8Array, type: abstract new (...args: never[]) => Instance): Instance;
  unmarshal(xml: string | Uint8Array, type?: Function): unknown {
    const expected = type && this.#types.partOfClass(type);
    if (type && !expected)
      throw new XmlMappingError(`The class ${type.name} is not bound. Add it as a <oxm:class-to-be-bound>.`);
    return this.#read(xml, { asData: false, expected });
  }

  getSupportedMediaTypes(): readonly string[] {
    return MEDIA_TYPES;
  }

  read(body: Uint8Array, contentType: string): unknown {
    return this.#read(body, {
      asData: !this.#settings.readInstances,
      encoding: CHARSET.exec(contentType)?.[1],
    });
  }

  /** Text, bytes and the instances of classes that are not bound are left to other converters. */
  canWrite(value: unknown): boolean {
    const isKnown = (each: unknown): boolean =>
      formOf(each) !== 'fields' ||
      each === null ||
      isPlainObject(each) ||
      hasToJson(each) ||
      this.#types.partOfInstance(each) !== undefined;
    return isCollection(value) ? [...value].every(isKnown) : formOf(value) !== 'text' && isKnown(value);
  }

  write(value: unknown): string {
    return this.marshal(value);
  }

  #read(
    xml: string | Uint8Array,
    how: { asData: boolean; expected?: ObjectPart; encoding?: string },
  ): unknown {
    if (typeof xml !== 'string' && !types.isUint8Array(xml))
      throw new TypeError(
        'XML is read from a string or from bytes. Read a file or a stream to its end first.',
      );
    const { failOnUnknown = false, supportDtd = false, maxSize = 10 * 1024 * 1024 } = this.#settings;
    const root = parseDocument(xml, { maxSize, supportDtd, encoding: how.encoding });
    return new Reader(this.#types, { asData: how.asData, failOnUnknown }).root(root, how.expected);
  }
}
