import type { BeanDefinition } from '../../definitions/bean-definition.js';
import { mapSame, rewriteValue, rewriteValues } from '../../definitions/rewrite.js';
import type { TextValue, Value, Word } from '../../definitions/value.js';
import { looksSecret } from '../../diagnostics/secrets.js';
import {
  PlaceholderError,
  type ResolvedText,
  hasPlaceholder,
  resolvePlaceholders,
} from '../../environment/placeholders.js';
import { evaluatedEarly } from '../early-expression.js';
import type { Planning } from '../planning.js';
import { simpleSpringName } from '../well-known-classes.js';

/** The name of a bean, or what starts a message about text that belongs to none. */
type Owner = string | { readonly subject: string };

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

/** The properties by which Spring's own classes name a class, a member or a bean. */
const NAMING_PROPERTY =
  /^(?:static(?:Field|Method)|target(?:Class|Field|Method|(?:Bean)?Name)|interceptorNames|singleton)$/;

/** Replaces `${…}` in values, references, aliases and the attributes that name something. */
export function resolvePlaceholderValues(planning: Planning): void {
  planning.rewriteAll((definition, name) => {
    const withValues = rewriteValues(definition, (value) => resolveInValue(value, name, planning));
    return resolveInWords(withValues, name, planning);
  });
  planning.writtenAliases = planning.writtenAliases.flatMap((link) => {
    const [alias, name] = [link.alias, link.name].map((word) =>
      resolveInWord(word, { subject: 'an alias' }, planning),
    );
    planning.incomplete ||= !alias || !name;
    return alias && name && alias.text !== name.text ? { alias, name } : [];
  });
}

export function resolveInText(value: TextValue, bean: string, planning: Planning): Value {
  const { text: written, position } = value;
  if (value.resolved) return value;
  if (!hasPlaceholder(written, planning.resolvers)) return tidied(value, planning);
  const result = planning.input.forCompiling ? undefined : attempt(value, true, bean, planning);
  if (!result) {
    const resolved = {
      written,
      hasExpression: false,
      deferred: true,
      origins: [],
      guess: asFarAsKnown(written, planning),
    };
    return { ...value, resolved };
  }
  if (result.isNull) return { kind: 'null', position };
  const { text, hasExpression, origins } = result;
  return { ...value, text, resolved: { written, hasExpression, deferred: false, origins } };
}

/** `trim-values` and `null-value` act on text without a placeholder too. */
function tidied(value: TextValue, { resolvers }: Planning): Value {
  let { text } = value;
  for (const { trimValues, nullValue } of resolvers) {
    if (trimValues) text = text.trim();
    if (text === nullValue) return { kind: 'null', position: value.position };
  }
  return text === value.text ? value : { ...value, text };
}

function asFarAsKnown(written: string, { resolvers }: Planning): string {
  const lenient = resolvers.map((resolver) => ({ ...resolver, ignoreUnresolvable: true }));
  try {
    return resolvePlaceholders(written, lenient, { expressions: true }).text;
  } catch (error) {
    if (error instanceof PlaceholderError) return written;
    throw error;
  }
}

function resolveInValue(value: Value, bean: string, planning: Planning): Value {
  switch (value.kind) {
    case 'text':
      return resolveInText(value, bean, planning);
    case 'ref':
    case 'idref': {
      if (!hasPlaceholder(value.name, planning.resolvers)) return value;
      const written = resolveInText(
        { kind: 'text', text: value.name, position: value.position },
        bean,
        planning,
      );
      const name =
        value.kind === 'ref' && (value.lazy || value.toParent) ? settled(written, bean, planning) : written;
      return name.kind === 'text' ? { ...value, name: name.text, resolved: name.resolved } : name;
    }
    case 'bean': {
      const definition = resolveInWords(value.definition, bean, planning);
      return definition === value.definition ? value : { ...value, definition };
    }
    case 'map':
    case 'props':
    case 'object':
      if (!planning.input.forCompiling) return value;
      return {
        ...value,
        entries: value.entries.map((entry) => ({
          ...entry,
          key: entry.key.kind === 'text' ? settled(entry.key, bean, planning) : entry.key,
        })),
      };
    default:
      return value;
  }
}

/** Resolves after all, when compiling, a text that decides what is planned. */
export function settled(value: Value, bean: string, planning: Planning): Value {
  if (!planning.input.forCompiling || !('resolved' in value) || !value.resolved?.deferred) return value;
  const word = resolveInWord({ text: value.resolved.written, position: value.position }, bean, planning);
  if (!word) return value;
  const resolved = { ...value.resolved, deferred: false };
  return value.kind === 'text'
    ? { ...value, text: word.text, resolved }
    : { ...value, name: word.text, resolved };
}

export function resolveInWords(definition: BeanDefinition, bean: string, planning: Planning): BeanDefinition {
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
  if (!result.broken && result.class?.text.includes('#{')) {
    const type = evaluatedEarly(result.class, bean, planning);
    result = type ? { ...result, class: type } : { ...result, broken: true };
  }
  if (planning.input.forCompiling && simpleSpringName(result.class?.text)) {
    const properties = result.properties.map((property) =>
      NAMING_PROPERTY.test(property.name.text)
        ? { ...property, value: rewriteValue(property.value, (part) => settled(part, bean, planning)) }
        : property,
    );
    result = { ...result, properties };
  }
  const dependsOn = mapSame(definition.dependsOn, resolve);
  return dependsOn === definition.dependsOn ? result : { ...result, dependsOn };
}

/** For text that decides what is planned. Undefined once a failure is reported. */
export function resolveInWord<Written extends Word>(
  word: Written,
  bean: Owner,
  planning: Planning,
): Written | undefined {
  if (!hasPlaceholder(word.text, planning.resolvers)) return word;
  const result = attempt(word, false, bean, planning);
  if (result && planning.input.forCompiling) planning.assumptions.push({ written: word, ...result });
  return result && { ...word, text: result.text.trim() };
}

function attempt(
  word: Word,
  expressions: boolean,
  bean: Owner,
  planning: Planning,
): ResolvedText | undefined {
  try {
    const result = resolvePlaceholders(word.text, planning.resolvers, { expressions });
    const secrets = result.origins.filter(({ key }) => looksSecret(key)).map(({ value }) => value);
    for (const secret of secrets) planning.secrets.add(secret);
    if (secrets.length > 0) planning.secretsAt.set(word.position, secrets);
    return result;
  } catch (error) {
    if (!(error instanceof PlaceholderError)) throw error;
    const finding = { ...error.finding, position: word.position };
    if (planning.input.forCompiling && finding.code === 'unresolved-placeholder') {
      finding.code = 'not-compilable';
      finding.remedy =
        'It decides what is built, so give it to ioc compile with -D. Environment variables are not read.';
    }
    if (typeof bean === 'object')
      planning.report({ ...finding, message: `${bean.subject} ${finding.message}` });
    else planning.reportOn(bean, finding);
    return undefined;
  }
}
