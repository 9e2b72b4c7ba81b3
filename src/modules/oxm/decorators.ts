import {
  type OnClass,
  type OnMember,
  type OnParameter,
  inert,
  inertOnMembers,
} from '../../decorators/inert.js';

type OnField = OnMember & OnParameter;

interface XmlName {
  readonly name?: string;
  readonly namespace?: string;
}

/**
 * Names the root element of a class. The namespace also holds for the elements of its fields.
 *
 * ```ts
 * @XmlRootElement({ name: 'pet', namespace: 'urn:clinic' })
 * export class Pet {
 *   @XmlAttribute id = 0;
 *   @XmlElementWrapper @XmlElement('tag') tags: string[] = [];
 * }
 * ```
 */
export const XmlRootElement = inert as OnClass & ((name?: string | XmlName) => OnClass);

/** Names the element of a field or, for a list, that of each item. */
export const XmlElement = inertOnMembers as OnField & ((name?: string | XmlName) => OnField);

export const XmlAttribute = inertOnMembers as OnField & ((name?: string | { name?: string }) => OnField);

/** Puts one element around the items of a list. */
export const XmlElementWrapper = inertOnMembers as OnField & ((name?: string | { name?: string }) => OnField);

/** Makes a field the text of its object's element. The other fields must be attributes. */
export const XmlValue = inertOnMembers as OnField & (() => OnField);

/** A field that is neither written nor read. */
export const XmlTransient = inertOnMembers as OnField & (() => OnField);
