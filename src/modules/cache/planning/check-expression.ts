import type { Word } from '../../../definitions/value.js';
import type { Finding } from '../../../diagnostics/problem.js';
import { didYouMean, listOf } from '../../../diagnostics/suggest.js';
import { analyse } from '../../../expression/analyse.js';
import { SpelParseError } from '../../../expression/errors.js';
import { type Node, parse } from '../../../expression/parser.js';
import { awaited, isClosed, readableTypeOf } from '../../../planning/members.js';
import type { Planning } from '../../../planning/planning.js';
import { describeType } from '../../../reflection/relations.js';
import type { Type } from '../../../reflection/type.js';
import { ROOT_PROPERTIES, nodesOf, positionOf, variablesOf } from '../variables.js';

type Mistake = Pick<Finding, 'message' | 'remedy'>;

export interface ExpressionSite {
  /** Starts a message, as in `the key of Pets.find()`. */
  readonly subject: string;
  /** Undefined where source does not show them. */
  readonly parameters: readonly string[] | undefined;
  readonly hasResult: boolean;
  /** The declared types of the variables. */
  readonly types: ReadonlyMap<string, Type>;
}

export function checkExpression({ text, position }: Word, site: ExpressionSite, planning: Planning): void {
  const report = ({ message, remedy }: Mistake): void =>
    planning.report({ code: 'invalid-expression', message: `${site.subject} ${message}`, remedy, position });
  let node: Node;
  try {
    node = parse(text);
  } catch (error) {
    if (!(error instanceof SpelParseError)) throw error;
    const remedy = text.includes('#{') ? 'Write it without #{ and }, as in #id.' : error.problems[0]!.remedy;
    return report({ message: `does not parse: ${error.reason}`, remedy });
  }
  for (const variable of variablesOf(node)) {
    const mistake = mistakeInVariable(variable, site);
    if (mistake) report(mistake);
  }
  for (const { message, remedy } of nodesOf(node).flatMap((each) => unknownProperty(each, site) ?? [])) {
    // Only a warning, since the value may be of a subtype.
    const finding = { message: `${site.subject} ${message}`, remedy, position };
    planning.report({ ...finding, code: 'unknown-property', severity: 'warning' });
  }
  const { names, beans, types } = analyse(node);
  for (const { name } of names) {
    if (!(ROOT_PROPERTIES as readonly string[]).includes(name)) report(unknownName(name, site));
  }
  for (const type of types)
    report({
      message: `names the class '${type}', which is not built in`,
      remedy: 'Call a bean, as in @keys.of(#p0).',
    });
  for (const { name, conditional } of beans)
    if (!conditional) planning.requireBean({ text: name.replace(/^&/, ''), position }, site.subject);
}

function mistakeInVariable(variable: string, { parameters, hasResult }: ExpressionSite): Mistake | undefined {
  const names = (parameters ?? []).flatMap((name) => name.replace('...', '') || []);
  if (names.includes(variable) || (variable === 'result' && hasResult)) return undefined;
  if (variable === 'result') {
    const remedy = "Only 'unless', a put, and an eviction after the method can read it.";
    return { message: 'reads #result before there is one', remedy };
  }
  const count = !parameters || parameters.at(-1)?.startsWith('...') ? Infinity : parameters.length;
  if ((positionOf(variable) ?? Infinity) < count) return undefined;
  const known = [...names, ...(hasResult ? ['result'] : []), 'root'].map((name) => `#${name}`);
  return {
    message: `reads #${variable}, which is no parameter`,
    remedy: didYouMean(
      `#${variable}`,
      known,
      `It can read ${listOf(known)}, and an argument by its place: #p0.`,
    ),
  };
}

function unknownName(name: string, { parameters }: ExpressionSite): Mistake {
  const remedy = parameters?.includes(name)
    ? `Write #${name} for the parameter.`
    : didYouMean(name, ROOT_PROPERTIES, `It has ${listOf(ROOT_PROPERTIES)}. Text goes in single quotes.`);
  return { message: `reads '${name}', which #root lacks`, remedy };
}

function unknownProperty(node: Node, { types }: ExpressionSite): Mistake | undefined {
  if (node.kind !== 'path' || node.start?.kind !== 'variable') return undefined;
  let type = types.get(node.start.name);
  for (const step of node.steps) {
    const holder = type && awaited(type);
    if (step.kind !== 'property' || holder?.kind !== 'object' || !isClosed({ type: holder, exact: true }))
      return undefined;
    type = readableTypeOf(holder, step.name);
    if (type) continue;
    const remedy = didYouMean(step.name, holder.members.keys(), 'Declare it, or correct the expression.');
    return { message: `reads '${step.name}', which ${describeType(holder)} lacks`, remedy };
  }
  return undefined;
}
