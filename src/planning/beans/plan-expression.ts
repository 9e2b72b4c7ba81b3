import type { TextValue } from '../../definitions/value.js';
import { maskSecrets } from '../../diagnostics/secrets.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { type Analysis, analyse } from '../../expression/analyse.js';
import { SpelParseError } from '../../expression/errors.js';
import { parseTemplate } from '../../expression/parser.js';
import { describeType } from '../../reflection/relations.js';
import { directoryOf } from '../../resources/locator.js';
import { isClosed, memberOf, readableTypeOf, writableOf } from '../members.js';
import type { ExpressionPlan, ValuePlan } from '../plan.js';
import { BEAN_FACTORY } from '../role-methods.js';
import { planRef } from './plan-reference.js';
import { NOTHING } from './plan-value.js';
import type { Destination, Subject } from './subject.js';

export function isExpression({ text, resolved }: TextValue): boolean {
  return resolved ? resolved.hasExpression : text.includes('#{');
}

export function isDeferred({ resolved }: TextValue): boolean {
  return resolved?.deferred ?? false;
}

/** Should the text turn out to be an expression, the classes that it names must be at hand. */
export function planDeferred(value: TextValue, to: Destination, subject: Subject): ValuePlan {
  const { written, guess = written } = value.resolved!;
  let types: ExpressionPlan['types'] = [];
  try {
    if (guess.includes('#{'))
      types = planTypes(analyse(parseTemplate(guess.replace(/\$\{[^}]*\}/g, '0'))), value, subject);
  } catch (error) {
    if (!(error instanceof SpelParseError)) throw error;
  }
  return {
    kind: 'deferred',
    written,
    isBeanName: to.isBeanName,
    types,
    site: { what: to.what, position: value.position },
  };
}

export function planExpression(value: TextValue, to: Destination, subject: Subject): ValuePlan {
  const { text: template, position } = value;
  let analysis: Analysis;
  try {
    analysis = analyse(parseTemplate(template));
  } catch (error) {
    if (!(error instanceof SpelParseError)) throw error;
    const { code, remedy } = error.problems[0]!;
    const reason = to.secret ? '' : `: ${maskSecrets(error.reason, subject.planning.secrets)}`;
    subject.report({
      code,
      message: `has an expression for ${to.what} that does not parse${reason}`,
      remedy,
      position,
    });
    return NOTHING;
  }

  for (const division of analysis.inexactDivisions) {
    subject.report({
      code: 'inexact-division',
      severity: 'warning',
      message: `divides ${division} for ${to.what}, which gives a fraction here but a whole number in Java`,
      remedy: `Write T(Math).floor(${division}) for the whole number, or a decimal point to show that the fraction is meant.`,
      position,
    });
  }
  for (const [name, property] of analysis.reads) checkRead(name, property, value, subject);
  // A name in a branch that may not be taken may well belong to a profile that is not active.
  const beans = [...analysis.names, ...analysis.beans]
    .filter(({ name, conditional }) => !conditional && (name !== BEAN_FACTORY || subject.catalog.find(name)))
    .flatMap(({ name }) => planRef({ kind: 'ref', name, position }, subject) ?? []);
  const site = { what: to.what, position };
  return { kind: 'expression', template, beans, types: planTypes(analysis, value, subject), site };
}

/** Only a bean of a known, closed class is judged: anything else may have more than its source shows. */
function checkRead(name: string, property: string, { position }: TextValue, subject: Subject): void {
  const bean = subject.catalog.find(name);
  if (!bean || bean.home.replacesBeans) return;
  const typed = subject.catalog.types.ofValue({ kind: 'ref', name, position });
  const { type, exact } = typed;
  if (type.kind !== 'object' || !exact || !isClosed(typed) || memberOf(type, '[Symbol.iterator]')) return;
  if (readableTypeOf(type, property) || writableOf(type, property)) return;
  subject.report({
    code: 'unknown-property',
    message: `has an expression that reads '${property}' of '${name}', which ${describeType(type)} lacks`,
    remedy: didYouMean(property, type.members.keys(), 'Declare the property, or correct the expression.'),
    position,
  });
}

function planTypes({ types }: Analysis, { position }: TextValue, subject: Subject): ExpressionPlan['types'] {
  return types.flatMap((written) => {
    const resolved = subject.planning.input.reflector.resolve(written, directoryOf(position));
    if (resolved.found) return [[written, subject.use(resolved.reference, position)] as const];
    subject.report({ code: resolved.code, message: resolved.message, remedy: resolved.remedy, position });
    return [];
  });
}
