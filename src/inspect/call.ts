import type { BeanDefinition, ConstructorArg } from '../definitions/bean-definition.js';
import { parameterAt } from '../planning/beans/match-arguments.js';
import { bestOverloads } from '../planning/beans/plan-arguments.js';
import { Subject } from '../planning/beans/subject.js';
import type { Planning } from '../planning/planning.js';
import type { Signature } from '../reflection/type.js';

/** How a definition's arguments meet its constructor or factory method. A plan keeps only their order. */
export interface Call {
  /** The overloads that suit the arguments best. Empty when source does not tell. */
  readonly signatures: readonly Signature[];
  /** By the index of their parameter. */
  readonly placed: ReadonlyMap<number, ConstructorArg>;
  /** The arguments that suit no parameter. */
  readonly strays: readonly ConstructorArg[];
}

export function callOf(definition: BeanDefinition, planning: Planning): Call {
  const { signatures } = planning.catalog.types.makerOf(definition);
  const best = bestOverloads(signatures, new Subject(planning, definition.name ?? '', definition));
  const { placed, misnamed, repeated } = best[0]!.matching;
  return {
    signatures: signatures.length > 0 ? best.map(({ signature }) => signature) : [],
    placed,
    strays: [...misnamed, ...repeated],
  };
}

export function parameterName({ signatures: [signature], placed }: Call, index: number): string | undefined {
  return (signature && parameterAt(signature, index)?.name) ?? placed.get(index)?.name?.text;
}
