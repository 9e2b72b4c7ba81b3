import { readFileSync } from 'node:fs';
import { SpelEvaluationError, SpelParseError } from '../../src/expression/errors.js';
import { parseExpression } from '../../src/expression/parse-expression.js';
import { asJson } from './support.js';

interface Row {
  readonly expression: string;
  readonly template?: boolean;
  readonly result?: unknown;
  readonly phase?: 'parse' | 'evaluation';
}

interface Table {
  readonly root: unknown;
  readonly variables: Record<string, unknown>;
  readonly rows: readonly Row[];
}

const json = readFileSync(new URL('../../fixtures/tables/expressions.json', import.meta.url), 'utf8');
const { rows } = JSON.parse(json) as Table;

function run({ expression, template }: Row): unknown {
  const { root, variables } = JSON.parse(json) as Table;
  return parseExpression(expression, { template }).getValue(root, { variables });
}

describe('what Spring does', () => {
  test.each(rows.filter((row) => !row.phase))('$expression', (row) => {
    expect(asJson(run(row))).toEqual(row.result);
  });

  test.each(rows.filter((row) => row.phase))('$expression fails in $phase', (row) => {
    expect(() => run(row)).toThrow(row.phase === 'parse' ? SpelParseError : SpelEvaluationError);
  });
});
