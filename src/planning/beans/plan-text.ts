import { ConversionError, acceptsText, convert } from '../../conversion/convert.js';
import { TYPE_NAMES, namedTarget } from '../../conversion/named-targets.js';
import { targetOf } from '../../conversion/target-of.js';
import type { Target } from '../../conversion/target.js';
import { comesFromSecret } from '../../definitions/masked.js';
import type { TextValue, Value, Word } from '../../definitions/value.js';
import { MASK, maskSecrets } from '../../diagnostics/secrets.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { DEFAULT_SOURCE } from '../../environment/placeholders.js';
import { withoutNothing } from '../../reflection/relations.js';
import { type Type, UNKNOWN } from '../../reflection/type.js';
import { directoryOf } from '../../resources/locator.js';
import { settled } from '../passes/resolve-placeholders.js';
import type { ValuePlan } from '../plan.js';
import { isResource } from './own-types.js';
import { planConverter } from './plan-converter.js';
import { isDeferred, isExpression, planDeferred, planExpression } from './plan-expression.js';
import { NOTHING } from './plan-value.js';
import type { Destination, Subject } from './subject.js';

const MAX_QUOTED_LENGTH = 60;
const SOURCE_NAMES: Partial<Record<string, string>> = {
  systemProperties: '-D',
  systemEnvironment: 'the environment',
};
const LOOKS_TYPED = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?|true|false)$/;

/** A literal becomes its `type`, else the declared type of its place, else a string or its YAML type. */
export function planText(value: TextValue, declared: Type, to: Destination, subject: Subject): ValuePlan {
  const { position } = value;
  const site = { what: to.what, position };
  if (to.secret && !isDeferred(value)) subject.planning.secrets.add(value.text);

  let plan: ValuePlan = { kind: 'constant', value: value.text };
  if (isDeferred(value)) plan = planDeferred(value, to, subject);
  else if (isExpression(value)) plan = planExpression(value, to, subject);
  if (plan === NOTHING) return plan;

  const named = value.type && namedTarget(value.type.text);
  const type = withoutNothing(value.type && !named ? userType(value.type, subject) : declared);
  if (plan.kind !== 'expression' && !named) {
    const many = type.kind === 'array' && isResource(type.element);
    if (many || isResource(type)) return { kind: 'resource', location: plan, many, position };
    if (type.kind === 'class')
      return planClassReference(settled(value, subject.outermost.name, subject.planning), subject);
    const custom = planConverter(plan, type, site, subject);
    if (custom) return custom;
  }

  const explicit = named ?? (value.type && targetOf(type));
  const targets = [...(explicit ? [explicit] : []), targetOf(declared)].filter(({ kind }) => kind !== 'any');
  const later = targets.reduce(
    (inner, target): ValuePlan => ({ kind: 'converted', value: inner, target, site }),
    plan,
  );
  if (plan.kind !== 'constant') return later;
  if (targets.length === 0) return value.type ? plan : planUntyped(value, to, subject);

  try {
    const start = startingValue(value, targets[0]!);
    const result = targets.reduce((current, target) => convert(current, target), start);
    // A Date or an array can be changed, so each instance of the bean gets its own.
    if (Object(result) !== result) return { kind: 'constant', value: result };
    return later;
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    reportInvalid(value, error, targets.at(-1)!, to, subject);
    return NOTHING;
  }
}

/** Where a class itself is wanted, as in `typeof Store`, the text is a class reference. */
function planClassReference(value: Value, subject: Subject): ValuePlan {
  if (value.kind !== 'text' || isDeferred(value)) return NOTHING;
  const { text, position } = value;
  const resolved = subject.planning.input.reflector.resolve(text, directoryOf(position));
  if (resolved.found) return { kind: 'export', reference: subject.use(resolved.reference, position) };
  subject.report({ code: resolved.code, message: resolved.message, remedy: resolved.remedy, position });
  return NOTHING;
}

export function userType({ text, position }: Word, subject: Subject): Type {
  const type = subject.planning.input.reflector.resolveType(text, directoryOf(position));
  if (type) return type;
  const remedy = didYouMean(
    text,
    TYPE_NAMES,
    'Use string, number, boolean or the like, or a class reference.',
  );
  subject.report({
    code: 'unknown-type',
    message: `has the type '${text}', which is not known`,
    remedy,
    position,
  });
  return UNKNOWN;
}

/** What YAML makes of a scalar counts where the place takes several types, or only YAML knows the spelling. */
export function startingValue({ text, scalar }: Pick<TextValue, 'text' | 'scalar'>, target: Target): unknown {
  if (scalar === undefined) return text;
  if (target.kind === 'union')
    return target.options.some(({ kind }) => kind === typeof scalar) ? scalar : text;
  return target.kind === 'number' && typeof scalar === 'number' && /^[-+]?(?:\.inf|0o)/i.test(text)
    ? scalar
    : text;
}

function planUntyped(value: TextValue, to: Destination, subject: Subject): ValuePlan {
  const { text, scalar, position } = value;
  if (scalar !== undefined) return { kind: 'constant', value: scalar };
  // In YAML, quotes already say that a string is meant.
  const isDeliberate = !value.resolved && /\.(?:ya?ml|json)$/i.test(position.file);
  if (!to.moot && !isDeliberate && !to.secret && LOOKS_TYPED.test(text)) {
    const type = text === 'true' || text === 'false' ? 'boolean' : 'number';
    subject.report({
      code: 'untyped-literal',
      severity: 'warning',
      message: `gives ${to.what} ${quoted(value, to)} as a string, since its type is not declared`,
      remedy: `Add type="${type}", or type="string" if a string is meant.`,
      position,
    });
  } else if (!to.moot && !value.resolved && namesBean(text, to, subject)) {
    subject.report({
      code: 'value-for-ref',
      severity: 'warning',
      message: `gives ${to.what} the text '${text}', which is also the name of a bean`,
      remedy: `Write ref="${text}" for the bean, or add type="string" for the text.`,
      position,
    });
  }
  return { kind: 'constant', value: text };
}

/** Only a name that reads like its place is surely meant as a reference: `store="memoryStore"`. */
function namesBean(text: string, { name = '' }: Destination, subject: Subject): boolean {
  const [place, word] = [name.toLowerCase(), text.toLowerCase()];
  if (place === '' || word === '' || /(?:name|id|key|label|title)$/.test(place)) return false;
  const bean = word.includes(place) || place.includes(word) ? subject.catalog.find(text) : undefined;
  return bean !== undefined && bean.name !== subject.outermost.name && bean.definition.position.file !== '';
}

function reportInvalid(
  value: TextValue,
  error: ConversionError,
  target: Target,
  to: Destination,
  subject: Subject,
): void {
  const { text, position, resolved } = value;
  const wantsBean = !acceptsText(target);
  const meantRef = wantsBean && subject.catalog.find(text.trim()) !== undefined;
  const beanRemedy = meantRef
    ? `Write ref="${text.trim()}" for the bean of that name.`
    : 'Refer to a bean, or define an inner one.';
  subject.report({
    code: 'invalid-value',
    message: `gives ${to.what} ${quoted(value, to)}, ${error.at ? `of which ${error.at}` : 'which'} is not ${error.expected}`,
    remedy: wantsBean ? beanRemedy : error.remedy,
    position,
    related: resolved?.origins.flatMap(({ key, position: at }) =>
      at ? { message: `'${key}' is set here`, position: at } : [],
    ),
  });
}

function quoted(value: TextValue, to: Destination): string {
  const shown =
    to.secret || comesFromSecret(value) ? MASK : JSON.stringify(maskSecrets(value.text)).slice(1, -1);
  const last = value.resolved?.origins.at(-1);
  const from =
    last && !last.position && last.source !== DEFAULT_SOURCE
      ? ` (from '${last.key}' in ${SOURCE_NAMES[last.source] ?? last.source})`
      : '';
  return `the value '${shown.length > MAX_QUOTED_LENGTH ? `${shown.slice(0, MAX_QUOTED_LENGTH)}…` : shown}'${from}`;
}
