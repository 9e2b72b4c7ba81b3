export type ProfileExpression =
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'not'; readonly operand: ProfileExpression }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly ProfileExpression[] };

export class ProfileSyntaxError extends Error {
  override name = 'ProfileSyntaxError';
}

const MAX_NESTING = 100;

/** Whether an expression such as `dev, qa` or `live & (eu | !us)` holds. An empty one always does. */
export function matchesProfiles(expression: string, isActive: (name: string) => boolean): boolean {
  return holds(parseProfiles(expression), isActive);
}

export function holds(expression: ProfileExpression, isActive: (name: string) => boolean): boolean {
  switch (expression.kind) {
    case 'name':
      return isActive(expression.name);
    case 'not':
      return !holds(expression.operand, isActive);
    case 'and':
      return expression.operands.every((operand) => holds(operand, isActive));
    case 'or':
      return expression.operands.some((operand) => holds(operand, isActive));
  }
}

/** Entries of a list, apart by commas, semicolons or spaces, are alternatives. */
export function parseProfiles(text: string): ProfileExpression {
  const tokens = (text.match(/[!&|()]|[^\s,;!&|()]+/g) ?? []).reverse();

  function combination(depth: number): ProfileExpression {
    const operands = [operand(depth)];
    const operator = tokens.at(-1);
    if (operator !== '&' && operator !== '|') return operands[0]!;
    while (tokens.at(-1) === '&' || tokens.at(-1) === '|') {
      if (tokens.pop() !== operator) throw new ProfileSyntaxError('it mixes & and | without parentheses');
      operands.push(operand(depth));
    }
    return { kind: operator === '&' ? 'and' : 'or', operands };
  }

  function operand(depth: number): ProfileExpression {
    if (depth > MAX_NESTING) throw new ProfileSyntaxError(`it nests more than ${MAX_NESTING} deep`);
    const token = tokens.pop();
    if (token === '!') return { kind: 'not', operand: operand(depth + 1) };
    if (token === '(') {
      const inner = combination(depth + 1);
      if (tokens.pop() !== ')') throw new ProfileSyntaxError('a parenthesis is not closed');
      return inner;
    }
    if (token === undefined) throw new ProfileSyntaxError('it ends where a profile name is due');
    if ('&|)'.includes(token)) throw new ProfileSyntaxError(`'${token}' stands where a profile name is due`);
    return { kind: 'name', name: token };
  }

  const alternatives: ProfileExpression[] = [];
  while (tokens.length > 0) alternatives.push(combination(0));
  return { kind: alternatives.length === 0 ? 'and' : 'or', operands: alternatives };
}
