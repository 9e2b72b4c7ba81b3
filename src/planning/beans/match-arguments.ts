import { acceptsText } from '../../conversion/convert.js';
import { namedTarget } from '../../conversion/named-targets.js';
import { targetOf } from '../../conversion/target-of.js';
import type { Target } from '../../conversion/target.js';
import type { ConstructorArg } from '../../definitions/bean-definition.js';
import { withoutNothing } from '../../reflection/relations.js';
import { type Parameter, type Signature, type Type, UNKNOWN } from '../../reflection/type.js';
import { directoryOf } from '../../resources/locator.js';
import { Fit, fitOf } from './fit.js';
import { isResource, providedType } from './own-types.js';
import { suitsByKeys } from './plan-collection.js';
import { isExpression } from './plan-expression.js';
import type { Subject } from './subject.js';

export interface Matching {
  /** By the index of their parameter. */
  readonly placed: ReadonlyMap<number, ConstructorArg>;
  /** Arguments whose name is that of no parameter. */
  readonly misnamed: readonly ConstructorArg[];
  /** Arguments for a parameter that has one already. */
  readonly repeated: readonly ConstructorArg[];
}

export function parameterAt({ parameters }: Signature, index: number): Parameter | undefined {
  return parameters[index] ?? (parameters.at(-1)?.rest ? parameters.at(-1) : undefined);
}

/** Finds each argument its parameter: by index, by name, and the rest by their order or else their types. */
export function matchArguments(signature: Signature, subject: Subject): Matching {
  const { constructorArgs: args } = subject.definition;
  if (areInOrder(args, signature, subject))
    return { placed: new Map(args.entries()), misnamed: [], repeated: [] };
  const placed = new Map<number, ConstructorArg>();
  const misnamed: ConstructorArg[] = [];
  const repeated: ConstructorArg[] = [];
  const plain: ConstructorArg[] = [];

  for (const arg of args) {
    const named = arg.name && signature.parameters.findIndex(({ name }) => name === arg.name!.text);
    const index = arg.index ?? named;
    const contradicts =
      arg.index !== undefined && named !== undefined && named !== index && signature.parameters[arg.index];
    if (index === undefined) plain.push(arg);
    else if (index < 0 || contradicts) misnamed.push(arg);
    else if (placed.has(index)) repeated.push(arg);
    else placed.set(index, arg);
  }

  const free: number[] = [];
  for (let index = 0; free.length < plain.length || index < signature.parameters.length; index++) {
    if (!placed.has(index)) free.push(index);
  }
  const fit = (arg: ConstructorArg, index: number): Fit =>
    fitOfArgument(arg, parameterAt(signature, index)?.type ?? UNKNOWN, subject);
  const inOrderWith = (least: Fit): Map<number, ConstructorArg> | undefined =>
    plain.every((arg, at) => fit(arg, free[at]!) >= least)
      ? new Map(plain.map((arg, at) => [free[at]!, arg]))
      : undefined;

  // When autowiring fills the gaps, the order says little: the first argument may be for the last parameter.
  const leavesGaps = subject.definition.autowire === 'constructor' && plain.length < free.length;
  const chosen = leavesGaps
    ? (byFit(plain, free, fit, Fit.possible) ?? inOrderWith(Fit.none)!)
    : (inOrderWith(Fit.exact) ??
      byFit(plain, free.slice(0, plain.length), fit, Fit.exact) ??
      inOrderWith(Fit.possible) ??
      byFit(plain, free, fit, Fit.possible, signature) ??
      inOrderWith(Fit.none)!);
  for (const [index, arg] of chosen) placed.set(index, arg);
  return { placed, misnamed, repeated };
}

/** The usual case, in which no other order could be better: every bean is declared to be what its place takes. */
function areInOrder(args: readonly ConstructorArg[], { parameters }: Signature, subject: Subject): boolean {
  if (args.length !== parameters.length) return false;
  return args.every((arg, index) => {
    const { type } = parameters[index]!;
    if (arg.index !== undefined || arg.name || arg.type || (arg.value.kind === 'text' && arg.value.type))
      return false;
    if (type.kind === 'unknown') return true;
    const isLiteralForScalar =
      arg.value.kind === 'text' &&
      !arg.type &&
      !arg.value.type &&
      (type.kind === 'number' || type.kind === 'boolean');
    return isLiteralForScalar || fitOfArgument(arg, type, subject) === Fit.exact;
  });
}

/**
 * Gives each parameter in turn the first argument that suits it best. Undefined if an argument is left
 * over, or a required parameter of `complete` is passed over.
 */
function byFit(
  args: readonly ConstructorArg[],
  free: readonly number[],
  fit: (arg: ConstructorArg, index: number) => Fit,
  least: Fit,
  complete?: Signature,
): Map<number, ConstructorArg> | undefined {
  const chosen = new Map<number, ConstructorArg>();
  const left = [...args];
  for (const index of free) {
    if (left.length === 0) break;
    const fits = left.map((arg) => fit(arg, index));
    const best = Math.max(...fits);
    if (best >= least) chosen.set(index, left.splice(fits.indexOf(best as Fit), 1)[0]!);
    else if (complete && !parameterAt(complete, index)?.optional) return undefined;
  }
  return left.length === 0 ? chosen : undefined;
}

export function fitOfArgument(
  { value, type: written }: ConstructorArg,
  declared: Type,
  subject: Subject,
): Fit {
  const type = withoutNothing(declared);
  if (type.kind === 'unknown') return Fit.exact;
  const target = targetOf(type);
  const stated = written ?? (value.kind === 'text' ? value.type : undefined);
  if (stated) {
    const named = namedTarget(stated.text);
    if (named)
      return named.kind === 'any' || target.kind === 'union'
        ? Fit.possible
        : familyOf(named) === familyOf(target)
          ? Fit.exact
          : Fit.none;
    const own = subject.planning.input.reflector.resolveType(stated.text, directoryOf(stated.position));
    if (own?.kind === 'enum') return type.kind === 'enum' && type.name === own.name ? Fit.exact : Fit.none;
    if (own) return fitOf({ type: own, exact: true }, type);
  }
  if (value.kind === 'autowired' || providedType(type)) return Fit.possible;
  if (value.kind === 'null') return Fit.possible;
  if ('entries' in value && suitsByKeys(value, type)) return Fit.structural;
  if (value.kind !== 'text' && value.kind !== 'idref')
    return fitOf(subject.catalog.types.ofValue(value), type);
  if (value.kind === 'text' && isExpression(value)) return Fit.possible;
  if (target.kind === 'string') return Fit.exact;
  return acceptsText(target) ||
    isResource(type) ||
    type.kind === 'class' ||
    subject.catalog.find('conversionService')
    ? Fit.possible
    : Fit.none;
}

function familyOf({ kind }: Target): string {
  if (kind === 'integer' || kind === 'duration' || kind === 'data-size') return 'number';
  return kind === 'tuple' ? 'array' : kind === 'record' ? 'map' : kind;
}
