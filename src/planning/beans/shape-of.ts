import { dirname } from 'node:path';
import type { ExportReference } from '../../reflection/export-reference.js';
import type { ObjectType, Type } from '../../reflection/type.js';
import type { Shape } from '../plan.js';
import { isOwnType } from './own-types.js';
import type { Subject } from './subject.js';

/** How to recognise a value of a type at run time, if there is a way. */
export function shapeOf(type: Type, subject: Subject): Shape | undefined {
  switch (type.kind) {
    case 'string':
    case 'number':
    case 'bigint':
    case 'boolean':
    case 'function':
      return { kind: 'primitive', name: type.kind };
    case 'object': {
      // A type without source, such as Date or the Pool of an untyped package, is taken for a class.
      if (type.isClass || (type.id !== undefined && type.open && type.members.size === 0)) {
        return { kind: 'class', name: type.name, reference: referenceTo(type, subject) };
      }
      const members = [...type.members.values()].filter((member) => member.public && !member.optional);
      const required = members.map(({ name }) => name).filter((name) => !name.startsWith('['));
      const tags = members.flatMap(({ name, type: declared }) =>
        declared.kind === 'literal' && typeof declared.value === 'string'
          ? [[name, declared.value] as const]
          : [],
      );
      return { kind: 'interface', name: type.name, required, tags };
    }
    default:
      return undefined;
  }
}

/** The export of a class from the user's own source. Unlike its name, that is unique and survives minifying. */
function referenceTo(type: ObjectType, subject: Subject): ExportReference | undefined {
  const file = type.position?.file;
  if (!type.isClass || !file || isOwnType(type) || /\.d\.[cm]?ts$/.test(file)) return undefined;
  const resolved = subject.planning.input.reflector.resolve(`${file}#${type.name}`, dirname(file));
  const isSame = resolved.found && resolved.type.kind === 'class' && resolved.type.instance.id === type.id;
  return isSame ? subject.use(resolved.reference, subject.definition.position) : undefined;
}
