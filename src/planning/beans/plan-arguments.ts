import { namedTarget } from '../../conversion/named-targets.js';
import type { ConstructorArg } from '../../definitions/bean-definition.js';
import type { Value } from '../../definitions/value.js';
import { didYouMean, listOf } from '../../diagnostics/suggest.js';
import { describeType, withoutNothing } from '../../reflection/relations.js';
import { type Parameter, type Signature, UNKNOWN } from '../../reflection/type.js';
import type { Maker } from '../bean-types.js';
import { acceptsNothing, orNothing } from '../members.js';
import type { ValuePlan } from '../plan.js';
import { autowireParameter } from './autowire.js';
import { Fit } from './fit.js';
import { type Matching, fitOfArgument, matchArguments, parameterAt } from './match-arguments.js';
import { NOTHING, planValue } from './plan-value.js';
import { type Subject, destination } from './subject.js';

const MAX_ARGUMENTS = 1000;
const PRIMITIVES: ReadonlySet<string | undefined> = new Set(['string', 'number', 'boolean']);
const UNKNOWN_SIGNATURE: Signature = { parameters: [], returns: UNKNOWN, strict: false };

interface Overload {
  readonly signature: Signature;
  readonly matching: Matching;
}

/** The arguments of a constructor or factory method, in the order of its parameters. */
export function planArguments(maker: Maker, subject: Subject): { args: ValuePlan[]; argOrder?: number[] } {
  const overload = bestOverloads(maker.signatures, subject)[0]!;
  const { signature, matching } = overload;
  const { placed, misnamed, repeated } = matching;
  const isAutowired = subject.definition.autowire === 'constructor';
  const isComplete = placed.size === signature.parameters.length;
  const extra = extraArguments(signature, matching);
  if (!isComplete || misnamed.length + repeated.length + extra.length > 0)
    reportMismatches(overload, maker, subject);

  const count = Math.min(MAX_ARGUMENTS, Math.max(-1, ...placed.keys()) + 1);
  const args: ValuePlan[] = [];
  for (let index = 0; index < Math.max(count, isAutowired ? signature.parameters.length : 0); index++) {
    const parameter = parameterAt(signature, index);
    const arg = placed.get(index);
    const to = destination(
      parameter?.name ? `argument '${parameter.name}'` : `argument ${index}`,
      parameter?.name ?? arg?.name?.text,
    );
    if (arg) requireStatedType(arg, parameter, to.what, subject);
    if (arg)
      args.push(
        planValue(valueOf(arg), typeOf(parameter), extra.includes(arg) ? { ...to, moot: true } : to, subject),
      );
    else if (isAutowired && parameter && !parameter.rest)
      args.push(autowireParameter(parameter, signature, to.what, subject));
    else args.push(NOTHING);
  }
  while (args.at(-1) === NOTHING) args.pop();
  const argOrder = orderOfFetching(args, placed, subject);
  return argOrder ? { args, argOrder } : { args };
}

/** As in Spring: those with an index as they are written, then the other written ones, then the autowired. */
function orderOfFetching(
  args: readonly ValuePlan[],
  placed: Matching['placed'],
  { definition }: Subject,
): number[] | undefined {
  const { constructorArgs: written, scanned } = definition;
  if (args.length < 2 || written.length === 0 || scanned) return undefined;
  const rankOf = (index: number): number => {
    const arg = placed.get(index);
    if (!arg || arg.value.kind === 'autowired') return 2 * written.length;
    return written.indexOf(arg) + (arg.index === undefined ? written.length : 0);
  };
  const order = [...args.keys()].sort((a, b) => rankOf(a) - rankOf(b));
  const fetched = order.filter((index) => args[index]!.kind !== 'constant');
  return fetched.some((index, at) => index < (fetched[at - 1] ?? 0)) ? order : undefined;
}

/** An argument that says it is a number is not meant for a string, though it would convert. */
function requireStatedType(
  { type }: ConstructorArg,
  parameter: Parameter | undefined,
  what: string,
  subject: Subject,
): void {
  if (!type || !parameter) return;
  const kind = namedTarget(type.text)?.kind;
  const stated = kind === 'integer' ? 'number' : kind;
  const declared = withoutNothing(parameter.type).kind;
  if (stated === declared || !PRIMITIVES.has(stated) || !PRIMITIVES.has(declared)) return;
  subject.report({
    code: 'type-mismatch',
    message: `gives ${what} the type '${type.text}', but it takes a ${declared}`,
    remedy: 'Correct the type, or the place of the argument.',
    position: type.position,
  });
}

function reportMismatches({ signature, matching }: Overload, maker: Maker, subject: Subject): void {
  const { misnamed, repeated } = matching;
  const callee = describeCallee(maker, signature, subject);
  const isAutowired = subject.definition.autowire === 'constructor';
  for (const arg of misnamed) reportMisnamed(arg, signature, callee, subject);
  for (const { position } of repeated) {
    const message = `gives ${callee} two arguments for one parameter`;
    subject.report({ code: 'duplicate-argument', message, remedy: 'Remove one of them.', position });
  }

  const extra = extraArguments(signature, matching);
  if (extra.length > 0) {
    const message = `gives ${callee} more arguments than the ${signature.strict ? signature.parameters.length : MAX_ARGUMENTS} that it takes`;
    const remedy = 'Remove this one, or correct its index.';
    subject.report({ code: 'argument-count', message, remedy, position: extra[0]!.position });
  }
  const missing =
    isAutowired || misnamed.length + repeated.length + extra.length > 0
      ? []
      : missingParameters(signature, matching);
  if (missing.length > 0) {
    subject.report({
      code: 'argument-count',
      message: `gives ${callee} no argument for ${listOf(missing.map((index) => signature.parameters[index]!.name ?? `#${index}`))}`,
      remedy: `Add ${missing.length === 1 ? 'that argument' : 'those arguments'}, or set autowire="constructor".`,
    });
  }
}

/** The overloads that suit the arguments best, in the order of their declaration. Never empty. */
export function bestOverloads(signatures: readonly Signature[], subject: Subject): Overload[] {
  const options = (signatures.length > 0 ? signatures : [UNKNOWN_SIGNATURE]).map((signature) => ({
    signature,
    matching: matchArguments(signature, subject),
  }));
  if (options.length === 1) return options;
  const scores = options.map((option) => scoreOf(option, subject));
  return options.filter((_, index) => scores[index] === Math.max(...scores));
}

/** Any fault outweighs all good fits. */
function scoreOf({ signature, matching }: Overload, subject: Subject): number {
  const fits = Array.from(matching.placed, ([index, arg]) =>
    fitOfArgument(arg, typeOf(parameterAt(signature, index)), subject),
  );
  const faults =
    matching.misnamed.length +
    extraArguments(signature, matching).length +
    (subject.definition.autowire === 'constructor' ? 0 : missingParameters(signature, matching).length) +
    fits.filter((fit) => fit === Fit.none).length;
  return fits.reduce<number>((sum, fit) => sum + fit, 0) - faults * MAX_ARGUMENTS * Fit.exact;
}

function extraArguments(signature: Signature, { placed }: Matching): ConstructorArg[] {
  if (placed.size === 0 || Math.max(...placed.keys()) < signature.parameters.length) return [];
  const isExtra = (index: number): boolean =>
    index >= MAX_ARGUMENTS || (signature.strict && !parameterAt(signature, index));
  return [...placed].filter(([index]) => isExtra(index)).map(([, arg]) => arg);
}

function missingParameters({ parameters, strict }: Signature, { placed }: Matching): number[] {
  const isMissing = ({ optional, rest, type }: Parameter, index: number): boolean =>
    strict && !optional && !rest && !placed.has(index) && !acceptsNothing(type);
  return parameters.flatMap((parameter, index) => (isMissing(parameter, index) ? index : []));
}

function typeOf(parameter: Parameter | undefined): Parameter['type'] {
  return !parameter ? UNKNOWN : parameter.optional ? orNothing(parameter.type) : parameter.type;
}

function valueOf({ value, type }: ConstructorArg): Value {
  return type && value.kind === 'text' && !value.type ? { ...value, type } : value;
}

function describeCallee(maker: Maker, signature: Signature, { definition }: Subject): string {
  const name =
    definition.factoryMethod?.text ??
    (maker.exact ? describeType(maker.type) : definition.class?.text.replace(/^.*#/, ''));
  if (signature === UNKNOWN_SIGNATURE) return name ?? 'its constructor';
  const names = signature.parameters.map(
    (each) => `${each.rest ? '...' : ''}${each.name ?? '{…}'}${each.optional ? '?' : ''}`,
  );
  return `${name}(${names.join(', ')})`;
}

function reportMisnamed(
  { name, index }: ConstructorArg,
  signature: Signature,
  callee: string,
  subject: Subject,
): void {
  const names = signature.parameters.flatMap((parameter) => parameter.name ?? []);
  const isKnown = signature !== UNKNOWN_SIGNATURE;
  const fault = isKnown
    ? `${callee} has no such parameter${index === undefined ? '' : ` at index ${index}`}`
    : `the parameters of ${callee} cannot be read from source`;
  subject.report({
    code: 'unknown-parameter',
    message: `has an argument named '${name!.text}', but ${fault}`,
    remedy: didYouMean(
      name!.text,
      names,
      isKnown && names.length < signature.parameters.length
        ? 'For a destructured parameter, give one object with that key.'
        : names.length > 0
          ? `Its parameters are ${listOf(names)}.`
          : 'Give the arguments in order, or by index.',
    ),
    position: name!.position,
  });
}
