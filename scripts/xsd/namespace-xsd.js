// The XSD of a built-in namespace, from its JSON Schema.
import { SPRING, attribute, documentation, element, schemaFile, xsd } from './markup.js';

/** The elements of the beans namespace that each key stands for. */
const MEMBERS = { entries: ['entry', 'prop'], properties: ['property'] };

export function isAttribute([name, { type }]) {
  return type !== 'array' && name !== 'text';
}

export function isChild([name, { type }]) {
  return type === 'array' && name !== 'values' && !MEMBERS[name];
}

export function namespaceXsd(prefix, schema) {
  return schemaFile(
    { 'xmlns:beans': `${SPRING}beans`, targetNamespace: SPRING + prefix },
    documentation(`The ${prefix} schema`, schema.description),
    // A document may leave the beans namespace off.
    xsd('import', { namespace: `${SPRING}beans`, schemaLocation: 'beans.xsd' }),
    xsd('import', { schemaLocation: 'beans-no-namespace.xsd' }),
    Object.entries(schema.properties).map(([name, body]) => elementFor(name, body)),
  );
}

function elementFor(name, { description, properties = {}, required = [] }) {
  const keys = Object.entries(properties);
  const own = keys.filter(isChild).map(([child, list]) => elementFor(child, { ...list, ...list.items }));
  return element(name, {
    description,
    hasText: 'text' in properties,
    children: [...own, ...(properties.values ? anyValue(own.length > 0) : members(properties))],
    attributes: keys.filter(isAttribute).map(([key, value]) => attribute(key, value, required.includes(key))),
  });
}

/** An element of any namespace can be a value, and XML Schema lets nothing stand beside such a wildcard. */
function anyValue(hasOwnChildren) {
  return (hasOwnChildren ? ['##other', '##local'] : ['##any']).map((namespace) => xsd('any', { namespace }));
}

function members(properties) {
  const names = Object.entries(MEMBERS).flatMap(([key, elements]) => (properties[key] ? elements : []));
  return (names.length > 0 ? ['description', ...names] : []).flatMap((name) => [
    xsd('element', { ref: `beans:${name}` }),
    xsd('element', { ref: name }),
  ]);
}
