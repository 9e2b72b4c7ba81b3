import type { MethodDeclaration } from '../repositories/declaration.js';
import { type DerivedQuery, QueryMistake, arityOf } from './method-name.js';

/** Holds the parameters and the return type of a method against what its name asks for. */
export function checkSignature(query: DerivedQuery, method: MethodDeclaration): DerivedQuery {
  const needed = query.alternatives.flat().reduce((sum, part) => sum + arityOf(part), 0);
  const given = method.parameters.filter(({ role }) => role === 'value').length;
  if (needed !== given) {
    const remedy =
      'Declare one for each condition, two for Between, and none for Null, True, False or Empty.';
    throw new QueryMistake(
      `has ${given} parameter${given === 1 ? '' : 's'}, but its name needs ${needed}`,
      remedy,
    );
  }
  checkResult(query, method);
  return query;
}

function checkResult({ action, limit }: DerivedQuery, { result, projection }: MethodDeclaration): void {
  const refuse = (types: string): never => {
    throw new QueryMistake(`has a return type that does not suit ${action}`, `Declare ${types}.`);
  };
  const scalar = result === 'one' ? projection?.kind : undefined;
  const isCount = scalar === 'number' || scalar === 'bigint';
  if (limit !== undefined && (action === 'count' || action === 'exists'))
    throw new QueryMistake(`has First or Top, which means nothing to ${action}`, 'Remove it.');
  if (action === 'count' && !isCount) refuse('Promise<number>');
  if (action === 'exists' && scalar !== 'boolean') refuse('Promise<boolean>');
  if (action === 'delete' && !isCount && result !== 'void' && (result !== 'array' || projection))
    refuse('a promise of void, of a number or of an array of the entity');
  if (action === 'find' && (result === 'void' || (projection && projection.kind !== 'object')))
    refuse('the entity, or a type that has some of its properties');
}
