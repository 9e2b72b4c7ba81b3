import { BeansError } from '../diagnostics/errors.js';
import { assign, evaluate, type EvaluationContext } from './evaluate.js';
import { thrownBy } from './fault.js';
import { parse, parseTemplate } from './parser.js';

export interface ParseOptions {
  /** The text is a template: literal text with `#{…}` in it. */
  readonly template?: boolean | undefined;
}

export interface EvaluationOptions {
  /** What `#name` reads and `#name(…)` calls. An assignment to `#name` is stored here. */
  readonly variables?: Record<string, unknown> | Map<string, unknown> | undefined;
  /** Where `@name` and `&name` are looked up, such as an application context. */
  readonly beans?: { getBean(name: string): unknown } | undefined;
}

/** A parsed expression. It holds no state, so it can be kept and used for any number of roots. */
export interface Expression {
  getValue(root?: unknown, options?: EvaluationOptions): unknown;
  /** Writes to the property, element or variable that the expression names. */
  setValue(root: unknown, value: unknown, options?: EvaluationOptions): void;
  getExpressionString(): string;
}

/**
 * Parses an expression in the Spring Expression Language.
 *
 * ```ts
 * const large = parseExpression('orders.?[total > #limit].![id]');
 * large.getValue({ orders }, { variables: { limit: 100 } }); // ['B2']
 *
 * parseExpression('Hello #{name}!', { template: true }).getValue({ name: 'Marta' });
 * ```
 *
 * @throws SpelParseError if the text does not parse. Evaluation throws `SpelEvaluationError`.
 */
export function parseExpression(text: string, { template = false }: ParseOptions = {}): Expression {
  const node = template ? parseTemplate(text) : parse(text);
  return {
    getValue: (root, options) => evaluate(node, contextOf(root, options)),
    setValue: (root, value, options) => assign(node, value, contextOf(root, options)),
    getExpressionString: () => text,
  };
}

function contextOf(root: unknown, { variables, beans }: EvaluationOptions = {}): EvaluationContext {
  if (!beans) return { root, variables };
  const resolveBean = (name: string): unknown => {
    try {
      return beans.getBean(name);
    } catch (error) {
      throw error instanceof BeansError ? error : thrownBy(`getting bean '${name}'`, error);
    }
  };
  return { root, variables, resolveBean };
}
