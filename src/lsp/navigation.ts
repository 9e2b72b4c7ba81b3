import type { BeanDefinition } from '../definitions/bean-definition.js';
import { type Position, type Source, Span } from '../diagnostics/position.js';
import type { Model } from './model.js';
import type { Mention } from './outline/mention.js';
import { mentionAt, outlineOf } from './outline/outline.js';
import { originsOf, placeholderAt } from './placeholders.js';
import { spanOf, startOf } from './places.js';
import { declarationOf } from './slots.js';
import { unlessFaulty } from './texts.js';

export function definitionsAt(offset: number, model: Model): Position[] {
  const mention = mentionAt(model.source, offset);
  if (!mention) return [];
  const placeholder = placeholderAt(mention.token, offset, model);
  const found = placeholder ? originsOf(placeholder, model).at(-1)?.position : definitionsOf(mention, model);
  return [found ?? []].flat().filter(({ file }) => file !== '');
}

/** Every use of the bean that is named at an offset, by its name or by an alias. */
export function referencesAt(offset: number, model: Model, withDeclarations: boolean): Position[] {
  const nameIn = (mention: Mention | undefined): string | undefined =>
    mention && namesBean(mention)
      ? model.planning.catalog.find(model.resolved(mention.token.text))?.name
      : undefined;
  const name = nameIn(mentionAt(model.source, offset));
  if (name === undefined) return [];
  const usesIn = (source: Source): Position[] =>
    outlineOf(source)
      .mentions.filter(
        (mention) => (withDeclarations || mention.kind === 'reference') && nameIn(mention) === name,
      )
      .map(({ token }) => spanOf(source, token))
      .sort((a, b) => a.start - b.start);
  return model.documents.flatMap(usesIn);
}

export function namesBean({ kind }: Mention): boolean {
  return kind === 'reference' || kind === 'declaration';
}

function definitionsOf(mention: Mention, model: Model): Position | Position[] | undefined {
  const { locator, reflector } = model.workspace;
  const text = model.resolved(mention.token.text);
  switch (mention.kind) {
    case 'reference':
    case 'declaration': {
      const bean = model.beanNamed(text);
      return bean && placeOfName(bean);
    }
    case 'import':
    case 'property-file':
    case 'placeholder-file':
      return unlessFaulty(() => locator.find({ text, position: model.source.span(0) }).map(startOf));
    case 'class': {
      const file = reflector.sourceOf(text, model.directory);
      return declarationOf(mention, model)?.position ?? (file === undefined ? undefined : startOf(file));
    }
    default:
      return declarationOf(mention, model)?.position;
  }
}

/** The name itself, among the beans of that name that its file has for different profiles. */
export function placeOfName({ name, position }: BeanDefinition): Position {
  if (!(position instanceof Span)) return position;
  const names = outlineOf(position.source).beans.flatMap((bean) =>
    bean.names.filter(({ text }) => text === name),
  );
  const token = names.find(({ start }) => start >= position.start) ?? names.at(-1);
  return token ? spanOf(position.source, token) : position;
}
