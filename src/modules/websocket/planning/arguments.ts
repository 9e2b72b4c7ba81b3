import { ConversionError, convert } from '../../../conversion/convert.js';
import { targetOf } from '../../../conversion/target-of.js';
import { didYouMean } from '../../../diagnostics/suggest.js';
import { isOwnType } from '../../../planning/beans/own-types.js';
import { acceptsNothing } from '../../../planning/members.js';
import { describeType, withoutNothing } from '../../../reflection/relations.js';
import { type Parameter, type Type, UNKNOWN } from '../../../reflection/type.js';
import { classReference } from '../../context/decorator-reader.js';
import type { Shape } from '../../web/binding/shape.js';
import type { HandlerMethod } from '../../web/planning/handler-method.js';
import { isText, kindOf } from '../../web/planning/parameter-kinds.js';
import { ShapeError, shapeOf } from '../../web/planning/shapes.js';
import type { Wiring } from '../../web/planning/wiring.js';
import type { ArgumentDeclaration, TextArgument } from '../mappings/declarations.js';
import { type Binding, type Source, bindingsOf, decoratedChecks, validsIn } from './bindings.js';
import type { Role } from './methods.js';

export interface Occasion {
  /** An exception handler has those of all the mappings that it serves. */
  readonly variables: readonly string[];
  readonly kind: 'SEND' | 'SUBSCRIBE' | 'error';
}

/** One parameter, with all that is known of it. */
interface Place extends Binding {
  readonly parameter: Parameter;
  readonly type: Type;
  readonly required: boolean;
  /** Reports a mistake. The message follows the name of the parameter. */
  readonly refuse: (message: string, remedy: string) => undefined;
}

const OWN_TYPES = new Map<string, Source>([
  ['StompMessage', 'message'],
  ['WebSocketSession', 'session'],
  ['Principal', 'user'],
]);
const OTHER_SOURCES =
  'Name it like a variable of the destination, or say where it comes from, as with @Header.';

/** Where each argument of a method comes from. Undefined once a mistake is reported. */
export function planArguments(
  role: Role,
  occasion: Occasion,
  wiring: Wiring,
): ArgumentDeclaration[] | undefined {
  const { method } = role;
  const bindings = bindingsOf(role, wiring);
  if (!method.parameters && bindings.size === 0) return usualArguments(occasion);
  const parameters = method.parameters?.filter(({ rest }) => !rest) ?? [];
  const length = Math.max(parameters.length, ...Array.from(bindings.keys(), (index) => index + 1));
  const places = Array.from({ length }, (_, index) => placeOf(method, index, bindings.get(index), wiring));
  const sources = places.map((place, index) => place.from ?? inferredSource(place, index, occasion));

  const stated = places.findIndex(({ from }) => from === 'payload');
  const payload = stated >= 0 || occasion.kind === 'SUBSCRIBE' ? stated : sources.indexOf('payload');
  for (const valid of payload < 0 ? validsIn(method.decorators) : [])
    wiring.reader.refuse(
      valid,
      `stands on ${method.name}(), which takes no payload`,
      'Remove it, or add the parameter.',
    );
  const args = places.map((place, index) => {
    const from = sources[index]!;
    if (index === payload) return planPayload(place, method, wiring);
    if (from === 'payload')
      return place.refuse('has no source, since it cannot be the payload', OTHER_SOURCES);
    if (place.checks?.length || validsIn(place.parameter.annotations).length > 0)
      return place.refuse('cannot be validated', 'Only the payload can. Check it in the method.');
    if (from === 'destination' || from === 'header') return planText(from, place, occasion);
    return from === 'user' ? { from, required: place.required } : { from };
  });
  return args.every((argument) => argument !== undefined) ? args : undefined;
}

/** For a method whose source shows no parameters. */
function usualArguments({ kind }: Occasion): ArgumentDeclaration[] {
  const payload: ArgumentDeclaration = {
    from: 'payload',
    key: 'payload',
    shape: [{ kind: 'any' }],
    required: false,
    checks: [],
  };
  const first = { SEND: [payload], SUBSCRIBE: [], error: [{ from: 'error' } as const] }[kind];
  return [...first, { from: 'message' }];
}

function placeOf(method: HandlerMethod, index: number, binding: Binding | undefined, wiring: Wiring): Place {
  const parameter = method.parameters?.[index] ?? ({ type: UNKNOWN } as Parameter);
  const position = binding?.position ?? method.position;
  const mayLack =
    parameter.optional || acceptsNothing(parameter.type) || kindOf(parameter.type) === 'unknown';
  const label = `${parameter.name ? `'${parameter.name}'` : index} of ${method.bean}.${method.name}()`;
  return {
    ...binding,
    parameter,
    key: binding?.key ?? parameter.name,
    type: binding?.type ?? parameter.type,
    required: binding?.required ?? !mayLack,
    position,
    refuse: (message, remedy) => wiring.refuse(`the parameter ${label} ${message}`, remedy, position),
  };
}

function inferredSource({ type: declared, key = '' }: Place, index: number, occasion: Occasion): Source {
  const [type, kind] = [withoutNothing(declared), kindOf(declared)];
  const own = type.kind === 'object' && isOwnType(type) ? OWN_TYPES.get(type.name) : undefined;
  if (own) return own;
  if (occasion.kind === 'error' && index === 0) return 'error';
  if ((kind === 'text' || kind === 'unknown') && occasion.variables.includes(key)) return 'destination';
  // In JavaScript without types, these names stand in for them.
  if (kind === 'unknown' && (key === 'session' || key === 'user')) return key;
  return key === 'headers' ? key : 'payload';
}

function planText(
  from: TextArgument['from'],
  place: Place,
  { variables }: Occasion,
): TextArgument | undefined {
  const { key, type, required, defaultValue, refuse } = place;
  const target = place.target ?? targetOf(type);
  if (key === undefined)
    return refuse('has no name to look for in the message', 'Give the name of the value, as its key.');
  if (!isText(target))
    return refuse(
      `has the type ${describeType(type)}, which no text converts to`,
      'Declare a type such as string or number.',
    );
  if (from === 'destination' && required && !variables.includes(key))
    return refuse(
      `takes the variable '${key}', which the destination lacks`,
      didYouMean(key, variables, `Add {${key}} to the destination.`),
    );
  try {
    convert(defaultValue, target);
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    return refuse(`has the default '${defaultValue}', which is not ${error.expected}`, error.remedy);
  }
  return { from, key, target, required, defaultValue };
}

function planPayload(place: Place, method: HandlerMethod, wiring: Wiring): ArgumentDeclaration | undefined {
  const { key = 'payload', required, parameter } = place;
  const checks = [...decoratedChecks(method, parameter, wiring), ...(place.checks ?? [])];
  try {
    // What is to be validated cannot be left out unless that is declared.
    const isNeeded =
      required || (checks.length > 0 && kindOf(parameter.type) === 'unknown' && !parameter.optional);
    return { from: 'payload', key, shape: payloadShape(place, wiring), required: isNeeded, checks };
  } catch (error) {
    if (!(error instanceof ShapeError)) throw error;
    return place.refuse(error.message.replace('a request', 'a message'), error.remedy);
  }
}

function payloadShape({ type, target, position }: Place, wiring: Wiring): Shape | undefined {
  if (target) return [{ kind: 'scalar', target }];
  if (kindOf(type) === 'body-bytes') return undefined;
  const { reflector } = wiring.planning.input;
  return shapeOf(type, (reference) => wiring.exportIndex(classReference(reference, position)), reflector);
}
