import type { BeanDefinition } from '../../definitions/bean-definition.js';
import { mapSame, rewriteValues } from '../../definitions/rewrite.js';
import type { TextValue, Value, Word } from '../../definitions/value.js';
import { looksSecret } from '../../diagnostics/secrets.js';
import {
  PlaceholderError,
  type ResolvedText,
  hasPlaceholder,
  resolvePlaceholders,
} from '../../environment/placeholders.js';
import type { Planning } from '../planning.js';

const WORDS = [
  'class',
  'parent',
  'scope',
  'factoryBean',
  'factoryMethod',
  'initMethod',
  'destroyMethod',
  'runMethod',
  'bindPrefix',
] as const satisfies readonly (keyof BeanDefinition)[];

/** Replaces `${…}` in values, references, aliases and the attributes that name something. */
export function resolvePlaceholderValues(planning: Planning): void {
  planning.rewriteAll((definition, name) => {
    const withValues = rewriteValues(definition, (value) => resolveInValue(value, name, planning));
    return resolveInWords(withValues, name, planning);
  });
  planning.writtenAliases = planning.writtenAliases.flatMap((link) => {
    const [alias, name] = [link.alias, link.name].map((word) => resolveInWord(word, undefined, planning));
    planning.incomplete ||= !alias || !name;
    return alias && name && alias.text !== name.text ? { alias, name } : [];
  });
}

export function resolveInText(value: TextValue, bean: string, planning: Planning): Value {
  const { text: written, position } = value;
  if (value.resolved || !hasPlaceholder(written, planning.resolvers)) return value;
  const result = attempt(value, true, bean, planning);
  if (!result) return { ...value, resolved: { written, hasExpression: false, deferred: true, origins: [] } };
  if (result.isNull) return { kind: 'null', position };
  const { text, hasExpression, origins } = result;
  return { ...value, text, resolved: { written, hasExpression, deferred: false, origins } };
}

function resolveInValue(value: Value, bean: string, planning: Planning): Value {
  switch (value.kind) {
    case 'text':
      return resolveInText(value, bean, planning);
    case 'ref':
    case 'idref': {
      if (!hasPlaceholder(value.name, planning.resolvers)) return value;
      const name = resolveInText(
        { kind: 'text', text: value.name, position: value.position },
        bean,
        planning,
      );
      if (name.kind !== 'text' || name.resolved!.deferred) return name;
      return { ...value, name: name.text, resolved: name.resolved };
    }
    case 'bean': {
      const definition = resolveInWords(value.definition, bean, planning);
      return definition === value.definition ? value : { ...value, definition };
    }
    default:
      return value;
  }
}

function resolveInWords(definition: BeanDefinition, bean: string, planning: Planning): BeanDefinition {
  let result = definition;
  function resolve<Written extends Word>(word: Written): Written {
    const resolved = resolveInWord(word, bean, planning);
    if (!resolved) result = { ...result, broken: true };
    return resolved ?? word;
  }
  for (const key of WORDS) {
    const word = definition[key];
    const resolved = word && resolve(word);
    if (resolved !== word) result = { ...result, [key]: resolved };
  }
  const dependsOn = mapSame(definition.dependsOn, resolve);
  return dependsOn === definition.dependsOn ? result : { ...result, dependsOn };
}

function resolveInWord<Written extends Word>(
  word: Written,
  bean: string | undefined,
  planning: Planning,
): Written | undefined {
  if (!hasPlaceholder(word.text, planning.resolvers)) return word;
  const result = attempt(word, false, bean, planning);
  return result && { ...word, text: result.text.trim() };
}

function attempt(
  word: Word,
  expressions: boolean,
  bean: string | undefined,
  planning: Planning,
): ResolvedText | undefined {
  try {
    const result = resolvePlaceholders(word.text, planning.resolvers, { expressions });
    for (const { key, value } of result.origins) if (looksSecret(key)) planning.secrets.add(value);
    return result;
  } catch (error) {
    if (!(error instanceof PlaceholderError)) throw error;
    const finding = { ...error.finding, position: word.position };
    if (bean === undefined) planning.report({ ...finding, message: `an alias ${finding.message}` });
    else planning.reportOn(bean, finding);
    return undefined;
  }
}
