import type { Word } from '../../../definitions/value.js';
import { isOwnType } from '../../../planning/beans/own-types.js';
import { signaturesOf } from '../../../planning/members.js';
import type { Planning } from '../../../planning/planning.js';
import { describeType, withoutNothing } from '../../../reflection/relations.js';
import type { Member, Parameter, Type } from '../../../reflection/type.js';
import { classReference } from '../../context/decorator-reader.js';
import type { Shape } from '../../web/binding/shape.js';
import { ShapeError, shapeOf } from '../../web/planning/shapes.js';
import type { Argument, HandlerDeclaration } from '../listening/handler.js';

export interface PlannedHandler {
  readonly declaration: HandlerDeclaration;
  /** The classes that the payload is made of. */
  readonly classes: readonly Word[];
}

const BY_POSITION: readonly Argument[] = ['payload', 'headers', 'message'];
const BY_TYPE = new Map<string, Argument>([
  ['JmsMessage', 'message'],
  ['MessageHeaders', 'headers'],
]);

/** Decides what each parameter of a listener gets. `member` is undefined when source does not show the method. */
export function planHandler(
  bean: string,
  { text: method, position }: Word,
  member: Member | undefined,
  planning: Planning,
): PlannedHandler {
  function refuse({ name, type }: Parameter, remedy: string): void {
    const message = `${bean}.${method}() has the parameter '${name ?? '{…}'}', and no message gives ${describeType(type)} there`;
    planning.report({ code: 'invalid-listener', message, remedy, position });
  }
  // Spring's MessageListener.
  const usual: readonly Argument[] = method === 'onMessage' ? ['message'] : BY_POSITION;
  const parameters = member && signaturesOf(member.type)[0]?.parameters;
  if (!parameters || parameters[0]?.rest)
    return { declaration: { bean, method, arguments: usual }, classes: [] };

  const classes: Word[] = [];
  const wanted: Argument[] = [];
  let shape: Shape | undefined;
  for (const [index, parameter] of parameters.entries()) {
    const type = withoutNothing(parameter.type);
    const hasPayload = wanted.includes('payload') || wanted.includes('body');
    const argument = type.kind === 'unknown' ? usual[index] : argumentOf(type, index, hasPayload);
    if (!argument) {
      if (!parameter.optional && !parameter.rest)
        refuse(parameter, 'A listener takes one payload, and besides it MessageHeaders and a JmsMessage.');
      break;
    }
    wanted.push(argument);
    if (argument !== 'payload' || type.kind === 'unknown') continue;
    try {
      const { reflector } = planning.input;
      shape = shapeOf(
        parameter.type,
        (found) => classes.push(classReference(found, position)) - 1,
        reflector,
      );
    } catch (error) {
      if (!(error instanceof ShapeError)) throw error;
      refuse(parameter, error.remedy.replace('a request', 'a message'));
    }
  }
  return { declaration: { bean, method, arguments: wanted, shape }, classes };
}

function argumentOf(type: Type, index: number, hasPayload: boolean): Argument | undefined {
  const own = type.kind === 'object' && isOwnType(type) ? BY_TYPE.get(type.name) : undefined;
  if (own) return own;
  if (!hasPayload) return isBytes(type) ? 'body' : 'payload';
  // So that a class can take them without importing our types.
  if (type.kind === 'record') return 'headers';
  return type.kind === 'object' && !type.isClass ? BY_POSITION[index] : undefined;
}

function isBytes(type: Type): boolean {
  return (
    type.kind === 'object' && /^(?:global|node:buffer|buffer)#(?:Buffer|Uint8Array)$/.test(type.id ?? '')
  );
}
