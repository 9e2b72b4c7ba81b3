import { type Field, type Part, isList, withoutNull } from '../declaration.js';
import { isAttributeName, isElementName } from '../markup.js';

/** The cause follows "which". */
type Fault = readonly [cause: string, remedy: string];

const TEXT_KINDS: readonly Part['kind'][] = ['scalar', 'bytes', 'any'];

/** Why a field cannot be written as it is mapped, beside the fields before it. */
export function faultOf(field: Field, earlier: readonly Field[], parts: readonly Part[]): Fault | undefined {
  const { as, xmlName, wrapper, namespace } = field;
  const part = withoutNull(parts, field.part);
  if (as !== 'element' && !TEXT_KINDS.includes(part.kind))
    return [
      `is no single value, and so cannot be ${as === 'value' ? 'text' : 'an attribute'}`,
      'Make it an element.',
    ];
  if (as !== 'element' && namespace !== undefined)
    return ['has a namespace, though it is no element', 'Remove the namespace.'];
  if (wrapper !== undefined && !isList(part))
    return ['has a wrapper, though it is no list', 'Declare an array or a Set, or remove the wrapper.'];

  const isName = as === 'attribute' ? isAttributeName : isElementName;
  const badName = (as === 'value' ? [] : [xmlName, wrapper ?? xmlName]).find((name) => !isName(name));
  if (badName !== undefined)
    return [
      `would have the name '${badName}' in XML`,
      'Give it a name of letters, digits, dots and hyphens, with no prefix.',
    ];

  const rival = earlier.find((other) => excludes(field, other) || excludes(other, field));
  if (!rival) return undefined;
  return [as, rival.as].includes('value')
    ? [
        `cannot stand beside '${rival.name}', since one of them is the element's text`,
        'Make the other an attribute.',
      ]
    : [`has the same name in XML as '${rival.name}'`, 'Rename one of them.'];
}

function excludes(field: Field, other: Field): boolean {
  if (field.as === 'value') return other.as !== 'attribute';
  const placeOf = ({ as, namespace, wrapper, xmlName }: Field): string =>
    `${as} ${namespace} ${wrapper ?? xmlName}`;
  return placeOf(field) === placeOf(other);
}
