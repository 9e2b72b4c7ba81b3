import type { Hover } from 'vscode-languageserver';
import { describeLine } from '../diagnostics/position.js';
import { MASK, looksSecret, maskSecrets } from '../diagnostics/secrets.js';
import { describeType } from '../reflection/relations.js';
import { code, prose } from './markdown.js';
import type { Model } from './model.js';
import { namesBean, placeOfName } from './navigation.js';
import { type Mention, namesOf } from './outline/mention.js';
import { mentionAt, outlineOf } from './outline/outline.js';
import type { Token } from './outline/tree.js';
import { type Placeholder, describeSource, howToSet, originsOf, placeholderAt } from './placeholders.js';
import { rangeOf, spanOf } from './places.js';
import { type Declared, declarationOf } from './slots.js';

export function hoverAt(offset: number, model: Model): Hover | null {
  const mention = mentionAt(model.source, offset);
  if (!mention) return null;
  const placeholder = placeholderAt(mention.token, offset, model);
  const paragraphs = placeholder
    ? aboutPlaceholder(placeholder, mention, model)
    : namesBean(mention)
      ? aboutBean(mention.token, model)
      : aboutSource(declarationOf(mention, model));
  if (paragraphs.length === 0) return null;
  return {
    contents: { kind: 'markdown', value: paragraphs.join('\n\n') },
    range: rangeOf(spanOf(model.source, placeholder?.key ?? mention.token)),
  };
}

function aboutBean(name: Token, model: Model): string[] {
  const inEffect = model.beanNamed(name.text);
  if (!inEffect) return [];
  const { catalog, secrets } = model.planning;
  // A definition that is overridden, or of an inactive profile, still tells of itself.
  const sketch = outlineOf(model.source).beans.find(({ names }) => names[0] === name);
  const isInEffect =
    !sketch || describeLine(placeOfName(inEffect)) === describeLine(spanOf(model.source, name));
  const bean = isInEffect ? inEffect : model.definitionOf(sketch);
  const { type } = catalog.types.productOf(isInEffect ? catalog.find(inEffect.name)!.definition : bean);
  const fact = (label: string, text: string | undefined): string[] =>
    text ? [`- ${label}: ${code(maskSecrets(text, secrets))}`] : [];
  const facts = [
    ...fact('class', bean.class?.text),
    ...fact('factory-bean', bean.factoryBean?.text),
    ...fact('factory-method', bean.factoryMethod?.text),
    ...fact('parent', bean.parent?.text),
    ...fact('scope', bean.scope?.text ?? 'singleton'),
    ...fact('defined at', describeLine(bean.position)),
  ];
  return [
    `${bean.abstract ? 'abstract ' : ''}bean ${code(inEffect.name)}${type.kind === 'unknown' ? '' : `: ${code(describeType(type))}`}`,
    ...(bean.description?.trim() ? [prose(bean.description)] : []),
    facts.join('\n'),
  ];
}

function aboutSource(declared: Declared | undefined): string[] {
  if (!declared) return [];
  const { name, type, position } = declared;
  const place = position ? [`Declared at ${code(describeLine(position))}`] : [];
  if (type.kind !== 'class') return [code(`${name}: ${describeType(type)}`), ...place];
  const constructors = type.constructors.map((signature) =>
    code(`new ${describeType({ kind: 'function', signatures: [{ ...signature, returns: type.instance }] })}`),
  );
  return [code(`class ${type.instance.name}`), ...constructors, ...place];
}

function aboutPlaceholder(placeholder: Placeholder, mention: Mention, model: Model): string[] {
  const key = placeholder.key.text;
  const origins = originsOf(placeholder, model);
  const origin = origins.at(-1);
  if (origin?.key !== key) return [code(key), prose(howToSet(key))];

  const names = [
    ...origins.map((each) => each.key),
    ...('slot' in mention ? namesOf(mention.slot) : []),
    ...(mention.kind === 'setting' ? [mention.key] : []),
  ];
  const value = names.some(looksSecret) ? MASK : maskSecrets(origin.value, model.planning.secrets);
  const from = origin.position?.file
    ? code(describeLine(origin.position))
    : prose(describeSource(origin.source));
  return [`${code(key)} = ${value.trim() === '' ? '(empty)' : code(value)}`, `From ${from}`];
}
