import type { BeanDefinition, ConstructorArg } from '../definitions/bean-definition.js';
import { Fit } from '../planning/beans/fit.js';
import { fitOfArgument, matchArguments, parameterAt } from '../planning/beans/match-arguments.js';
import { Subject } from '../planning/beans/subject.js';
import { takes } from '../planning/members.js';
import type { Planning } from '../planning/planning.js';
import { type Signature, UNKNOWN } from '../reflection/type.js';

/** How a definition's arguments meet its constructor or factory method. A plan keeps only their order. */
export interface Call {
  /** The overloads that suit the arguments best. Empty when source does not tell. */
  readonly signatures: readonly Signature[];
  /** By the index of their parameter. */
  readonly placed: ReadonlyMap<number, ConstructorArg>;
  /** The arguments that suit no parameter. */
  readonly strays: readonly ConstructorArg[];
}

const UNDECLARED: Signature = { parameters: [], returns: UNKNOWN, strict: false };

export function callOf(definition: BeanDefinition, planning: Planning): Call {
  const subject = new Subject(planning, definition.name ?? '', definition);
  const { signatures } = planning.catalog.types.makerOf(definition);
  const options = (signatures.length > 0 ? signatures : [UNDECLARED]).map((signature) => {
    const { placed, misnamed, repeated } = matchArguments(signature, subject);
    const fits = Array.from(placed, ([index, arg]) =>
      fitOfArgument(arg, parameterAt(signature, index)?.type ?? UNKNOWN, subject),
    );
    const hasCount = definition.autowire === 'constructor' || takes(signature, placed.size);
    const suits = hasCount && misnamed.length === 0 && !fits.includes(Fit.none);
    const score = suits ? fits.reduce<number>((sum, fit) => sum + fit, 0) : -1;
    return { signature, placed, strays: [...misnamed, ...repeated], score };
  });
  const top = Math.max(...options.map(({ score }) => score));
  const best = options.filter(({ score }) => score === top);
  const { placed, strays } = best[0]!;
  return { signatures: signatures.length > 0 ? best.map(({ signature }) => signature) : [], placed, strays };
}

export function parameterName({ signatures: [signature], placed }: Call, index: number): string | undefined {
  return (signature && parameterAt(signature, index)?.name) ?? placed.get(index)?.name?.text;
}
