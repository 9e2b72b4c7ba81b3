import { springNamespace } from '../namespaces.js';
import type { Cursor } from './cursor.js';
import type { XmlAttribute, XmlElement, XmlName } from './element.js';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';

/** The prefixes that an element declares, and those of the elements around it. */
export interface Prefixes {
  readonly declared: Map<string, string>;
  readonly outer?: Prefixes;
}

export function builtInPrefixes(): Prefixes {
  return { declared: new Map(Object.entries({ '': '', xml: XML_NAMESPACE })) };
}

/** Gives an element and its attributes their namespaces, and returns the prefixes that hold inside it. */
export function resolveNames(element: XmlElement, outer: Prefixes, cursor: Cursor): Prefixes {
  const written = element.attributes;
  let prefixes = outer;
  if (written.some(isDeclaration)) {
    const declarations = written.filter(isDeclaration);
    prefixes = {
      declared: new Map(declarations.map(({ name, text }) => [name.slice('xmlns:'.length), text])),
      outer,
    };
    element.attributes = written.filter((attribute) => !isDeclaration(attribute));
  }

  resolve(element, element.position.start + 1, prefixes, cursor);
  for (const attribute of element.attributes) {
    if (attribute.name.includes(':')) resolve(attribute, attribute.position.start, prefixes, cursor);
  }
  if (written.length > 1) checkUnique(written, cursor);
  return prefixes;
}

function isDeclaration({ name }: XmlAttribute): boolean {
  return name === 'xmlns' || name.startsWith('xmlns:');
}

function resolve(target: XmlName, offset: number, prefixes: Prefixes, cursor: Cursor): void {
  const { name } = target;
  const colon = name.indexOf(':');
  const prefix = colon < 0 ? '' : name.slice(0, colon);
  if (colon >= 0 && !/^[^:]+:[^:]+$/.test(name)) {
    cursor.fail(`'${name}' is not a valid name`, 'Write it as prefix:name.', offset, name.length);
  }

  let scope = prefixes;
  while (scope.outer && !scope.declared.has(prefix)) scope = scope.outer;
  if (!scope.declared.has(prefix)) {
    // Going on with the likely namespace keeps this to one problem, however often the prefix is used.
    const likely = prefix === 'xsi' ? XSI_NAMESPACE : springNamespace(prefix);
    const remedy = `Add xmlns:${prefix}="${likely}" to <beans>.`;
    cursor.complain(`the prefix '${prefix}' is not declared`, remedy, offset, name.length);
    scope.declared.set(prefix, likely);
  }
  target.namespace = scope.declared.get(prefix)!;
  target.localName = name.slice(colon + 1);
}

function checkUnique(attributes: readonly XmlAttribute[], cursor: Cursor): void {
  const seen = new Set<string>();
  for (const { name, localName, namespace, position } of attributes) {
    const key = namespace === '' ? name : `${namespace} ${localName}`;
    if (seen.has(key))
      cursor.complain(`the attribute '${name}' is given twice`, 'Remove one.', position.start, name.length);
    seen.add(key);
  }
}
