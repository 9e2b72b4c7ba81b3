import type { Word } from '../definitions/value.js';
import { environmentBeans } from '../environment/environment-beans.js';
import { analyse } from '../expression/analyse.js';
import { SpelEvaluationError, SpelParseError } from '../expression/errors.js';
import { evaluate } from '../expression/evaluate.js';
import { parseTemplate } from '../expression/parser.js';
import type { Planning } from './planning.js';

/**
 * Evaluates `#{…}` in text that planning needs, such as a class or the location of a property file. No bean
 * exists yet, so it sees only the environment. Undefined once a mistake is reported.
 */
export function evaluatedEarly(word: Word, bean: string, planning: Planning): Word | undefined {
  const { text, position } = word;
  if (!text.includes('#{')) return word;
  const given = new Map<string, unknown>(environmentBeans(planning.input.environment));
  try {
    const template = parseTemplate(text);
    const { names, beans, types } = analyse(template);
    const mentioned = [...names, ...beans].map(({ name }) => name);
    const unseen = mentioned.find((name) => !given.has(name)) ?? types[0];
    if (unseen !== undefined) {
      const message = `has an expression that needs '${unseen}' before any bean or class is there`;
      const remedy = 'Use only environment, systemProperties and systemEnvironment here, or a placeholder.';
      planning.reportOn(bean, { code: 'expression-failed', message, remedy, position });
    } else if (mentioned.length > 0 && planning.input.forCompiling) {
      const message = 'has an expression that reads the environment, and is needed while compiling';
      planning.reportOn(bean, { code: 'not-compilable', message, remedy: 'Use a placeholder.', position });
    } else {
      const value = evaluate(template, {
        resolveName: (name) => (given.has(name) ? { value: given.get(name) } : undefined),
        resolveBean: (name) => given.get(name),
      });
      return { text: String(value ?? ''), position };
    }
  } catch (error) {
    if (!(error instanceof SpelParseError || error instanceof SpelEvaluationError)) throw error;
    const { code, remedy } = error.problems[0]!;
    planning.reportOn(bean, {
      code,
      message: `has an expression that fails: ${error.reason}`,
      remedy,
      position,
    });
  }
  return undefined;
}
