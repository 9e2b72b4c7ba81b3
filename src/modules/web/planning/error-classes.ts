import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { isOwnType } from '../../../planning/beans/own-types.js';
import type { ObjectType, Type } from '../../../reflection/type.js';
import { directoryOf } from '../../../resources/locator.js';
import { classReference } from '../../context/decorator-reader.js';
import type { HandlerMethod } from './handler-method.js';
import type { Wiring } from './wiring.js';

/** The errors that an exception handler takes: those that are named, or else the type of its first parameter. */
export function errorsOf(named: readonly Word[], method: HandlerMethod, wiring: Wiring): (number | string)[] {
  if (named.length > 0)
    return named.map((word) => (/[/#]/.test(word.text) ? wiring.exportIndex(word) : word.text));
  const type: Type | undefined = method.parameters?.[0]?.type;
  const options = type?.kind === 'union' ? type.members : [type];
  return options.flatMap((each) =>
    each?.kind === 'object' && each.id ? errorClass(each, method.position, wiring) : [],
  );
}

/** A class of the application goes by its identity. Any other goes by its name, which is all that can be had of some. */
function errorClass(type: ObjectType, position: Position, wiring: Wiring): number | string {
  const module = type.id!.slice(0, type.id!.lastIndexOf('#'));
  if (isOwnType(type) || /^(?:global|node:)|[\\/]node_modules[\\/]|\.d\.[cm]?ts$/.test(module))
    return type.name;
  const reference = classReference({ module, path: [type.name] }, position);
  const resolved = wiring.planning.input.reflector.resolve(reference.text, directoryOf(position));
  return resolved.found && resolved.type.kind === 'class' ? wiring.exportIndex(reference) : type.name;
}
