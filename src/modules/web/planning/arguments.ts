import { ConversionError, convert } from '../../../conversion/convert.js';
import { targetOf } from '../../../conversion/target-of.js';
import type { Position } from '../../../diagnostics/position.js';
import { didYouMean } from '../../../diagnostics/suggest.js';
import { findConverter } from '../../../planning/beans/plan-converter.js';
import { acceptsNothing, findMethod, returnTypeOf, signaturesOf } from '../../../planning/members.js';
import { describeType, isSubtype, withoutNothing } from '../../../reflection/relations.js';
import { type Parameter, type Type, UNKNOWN } from '../../../reflection/type.js';
import { classReference } from '../../context/decorator-reader.js';
import { Paging } from '../arguments/paging.js';
import type { ArgumentDeclaration, DataArgument, TextSource } from '../declarations.js';
import type { Binding, Bindings, Source } from './binding.js';
import type { HandlerMethod } from './handler-method.js';
import { type Kind, USUAL_NAMES, isText, kindOf } from './parameter-kinds.js';
import { ShapeError, shapeOf } from './shapes.js';
import { itemsIn } from './settings.js';
import type { Wiring } from './wiring.js';

export interface Occasion {
  /** Those of the route's path, or for a method that serves many routes those of any. */
  readonly variables?: readonly string[];
  /** Whether a variable that is not among them is a mistake. */
  readonly isRoute?: boolean;
  /** Whether the first parameter takes an error or a binder. */
  readonly hasSubject?: boolean;
}

/** One parameter, with all that is known of it. */
interface Place extends Binding {
  readonly name: string | undefined;
  readonly type: Type;
  readonly kind: Kind;
  readonly required: boolean;
  /** Reports a mistake. The message follows the name of the parameter. */
  readonly refuse: (message: string, remedy: string) => ArgumentDeclaration;
}

const NOTHING: ArgumentDeclaration = { from: 'nothing' };
const DATA_SOURCES: readonly string[] = ['body', 'model-attribute', 'data', 'part'];

/** Where each argument of a method comes from. */
export function planArguments(
  method: HandlerMethod,
  bindings: Bindings,
  occasion: Occasion,
  wiring: Wiring,
): ArgumentDeclaration[] {
  const parameters = method.parameters?.filter(({ rest }) => !rest) ?? [];
  const count = Math.max(parameters.length, ...Array.from(bindings.keys(), (index) => index + 1));
  if (!method.parameters && count === 0)
    return [
      ...(occasion.hasSubject ? [{ from: 'subject' } as const] : []),
      { from: 'request' },
      { from: 'response' },
    ];

  const args: ArgumentDeclaration[] = [];
  for (let index = 0; index < count; index++) {
    const place = placeOf(method, index, parameters[index], bindings.get(index), wiring);
    const isSubject =
      occasion.hasSubject && index === 0 && !place.from && ['data', 'unknown'].includes(place.kind);
    const argument = isSubject ? ({ from: 'subject' } as const) : planArgument(place, occasion, wiring);
    checkHeeded(place, argument, wiring);
    const previous = args.at(-1);
    if (argument.from === 'errors' && previous && DATA_SOURCES.includes(previous.from))
      args[index - 1] = { ...(previous as DataArgument), keepsErrors: true };
    else if (argument.from === 'errors')
      place.refuse(
        'takes errors, but follows no body or model attribute',
        'Put it right after the one that it is about.',
      );
    if (argument.from.startsWith('body') && args.some(({ from }) => from === 'body-stream'))
      place.refuse('takes the body, which another takes as a stream', 'Remove one of them.');
    args.push(argument);
  }
  return args;
}

/** Refuses what is said of a parameter, but would be lost on its kind of argument. */
function checkHeeded(place: Place, argument: ArgumentDeclaration, wiring: Wiring): void {
  const { checks = [], defaultValue, sort, position } = place;
  if (argument === NOTHING) return;
  for (const check of checks)
    if (typeof check === 'object' && 'bean' in check)
      wiring.uses.push({ role: 'validator', bean: check.bean, position });
  if (checks.length > 0 && !('checks' in argument))
    place.refuse(
      'cannot be validated',
      'Only converted values and bound objects can. Check it in the method.',
    );
  if (defaultValue !== undefined && !('defaultValue' in argument))
    place.refuse('cannot have a default', 'Make it optional, or give it a default in the method.');
  if (sort && argument.from !== 'pageable' && argument.from !== 'sort')
    place.refuse('has @PageableDefault, but is no Pageable or Sort', 'Declare it as one of them.');
}

function placeOf(
  method: HandlerMethod,
  index: number,
  parameter: Parameter | undefined,
  binding: Binding | undefined,
  wiring: Wiring,
): Place {
  const position: Position = binding?.position ?? method.position;
  const declared = parameter?.type ?? UNKNOWN;
  const type = binding?.type ?? declared;
  const kind = binding?.target && isText(binding.target) ? 'text' : kindOf(type);
  const mayLack = parameter?.optional || acceptsNothing(declared) || (kind === 'unknown' && !binding?.from);
  const label = `${parameter?.name ? `'${parameter.name}'` : index} of ${method.bean}.${method.name}()`;
  return {
    ...binding,
    name: parameter?.name,
    type,
    kind,
    required: binding?.required ?? !(mayLack || binding?.defaultValue !== undefined),
    position,
    refuse: (message, remedy) =>
      wiring.refuse(`the parameter ${label} ${message}`, remedy, position) ?? NOTHING,
  };
}

function planArgument(place: Place, occasion: Occasion, wiring: Wiring): ArgumentDeclaration {
  const { kind, required } = place;
  const key = place.key ?? place.name;
  const resolver = place.from ? -1 : findResolver(place.type, wiring);
  if (resolver >= 0) return { from: 'resolver', resolver, key };

  const from =
    kind === 'file' || kind === 'files' ? kind : (place.from ?? inferredSource(place, occasion, wiring));
  switch (from) {
    case 'path':
    case 'query':
    case 'header':
    case 'cookie':
    case 'matrix':
      return planText(from, place, occasion, wiring);
    case 'body':
      if (kind === 'body-stream') return { from: kind };
      if (kind === 'body-bytes') return { from: kind, key: 'body', required };
      if (withoutNothing(place.type).kind === 'string') return { from: 'body-text', key: 'body', required };
      return planData(from, place, wiring);
    case 'part':
      return kind === 'unknown' && !place.checks?.length
        ? planKeyed('file', place)
        : planData(from, place, wiring);
    case 'model-attribute':
    case 'data':
      return planData(from, place, wiring);
    case 'file':
    case 'files':
    case 'session-attribute':
    case 'request-attribute':
      return planKeyed(from, place);
    case 'pageable':
    case 'sort':
      return planPaging(from, place);
    default:
      return { from };
  }
}

function inferredSource(place: Place, { variables = [] }: Occasion, wiring: Wiring): Source | 'data' {
  const { kind, name, type } = place;
  const mayBeText = kind === 'text' || kind === 'unknown' || findConverter(type, wiring.planning.catalog);
  if (mayBeText && variables.includes(place.key ?? name ?? '')) return 'path';
  if (kind === 'unknown') return USUAL_NAMES.get(name) ?? (place.checks?.length || !name ? 'data' : 'query');
  if (kind === 'text') return 'query';
  return kind === 'body-bytes' ? 'body' : (kind as Source | 'data');
}

function findResolver(declared: Type, wiring: Wiring): number {
  const type = withoutNothing(declared);
  if (type.kind !== 'object') return -1;
  return itemsIn(wiring.setting('argumentResolvers')).findIndex((resolver) => {
    const method = findMethod(wiring.planning.catalog.types.ofValue(resolver).type, 'resolveArgument');
    const result = method && returnTypeOf(signaturesOf(method.type), 2);
    return result?.kind === 'object' && isSubtype(result, type);
  });
}

function nameless(place: Place): ArgumentDeclaration {
  return place.refuse('has no name to look for in the request', 'Give the name of the value, as its key.');
}

function planKeyed(
  from: 'file' | 'files' | 'session-attribute' | 'request-attribute',
  place: Place,
): ArgumentDeclaration {
  const key = place.key ?? place.name;
  return key === undefined ? nameless(place) : { from, key, required: place.required };
}

function planPaging(from: 'pageable' | 'sort', { size, sort, refuse }: Place): ArgumentDeclaration {
  if (size !== undefined && !(Number.isSafeInteger(size) && size >= 1))
    return refuse(`has the default size ${size}`, 'Give a whole number from 1 up.');
  try {
    new Paging().argument({ from, sort });
  } catch {
    return refuse(
      `cannot be sorted by '${sort?.join("', '")}'`,
      "Name properties, as in 'name' or 'born,desc'.",
    );
  }
  return { from, size, sort };
}

function planText(
  from: TextSource,
  place: Place,
  { variables = [], isRoute }: Occasion,
  wiring: Wiring,
): ArgumentDeclaration {
  const { type, required, defaultValue, pathVariable, checks = [] } = place;
  const target = place.target ?? targetOf(type);
  const converter = findConverter(withoutNothing(type), wiring.planning.catalog)?.index;
  if ((target.kind === 'map' || target.kind === 'record') && place.key === undefined)
    return { from, target, required, pathVariable, checks };
  const key = place.key ?? place.name;
  if (key === undefined) return nameless(place);
  if (converter === undefined && !isText(target)) {
    const remedy = 'Declare a type that text converts to, or list a converter in the conversionService.';
    return place.refuse(`has the type ${describeType(type)}, which no text converts to`, remedy);
  }
  const variable = from === 'path' && required ? key : pathVariable;
  if (isRoute && variable !== undefined && !variables.includes(variable))
    return place.refuse(
      `takes the path variable '${variable}', which the path lacks`,
      didYouMean(variable, variables, `Add {${variable}} to the path.`),
    );
  try {
    if (converter === undefined) convert(defaultValue, target);
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    return place.refuse(`has the default '${defaultValue}', which is not ${error.expected}`, error.remedy);
  }
  return { from, key, target, converter, required, defaultValue, pathVariable, checks };
}

function planData(from: DataArgument['from'], place: Place, wiring: Wiring): ArgumentDeclaration {
  const { type, required, checks = [], binds = true, position } = place;
  const key = place.key ?? place.name;
  if (key === undefined && from === 'part') return nameless(place);
  try {
    const shape = shapeOf(
      type,
      (reference) => wiring.exportIndex(classReference(reference, position)),
      wiring.planning.input.reflector,
    );
    return { from, key: key ?? 'body', shape, required, checks, keepsErrors: false, binds };
  } catch (error) {
    if (!(error instanceof ShapeError)) throw error;
    return place.refuse(error.message, error.remedy);
  }
}
