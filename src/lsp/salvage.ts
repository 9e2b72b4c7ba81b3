import { type BeanDefinition, beanDefinition } from '../definitions/bean-definition.js';
import { rewriteDefinitions } from '../definitions/rewrite.js';
import type { Word } from '../definitions/value.js';
import type { Source } from '../diagnostics/position.js';
import { Problems } from '../diagnostics/problem.js';
import type { Workspace } from '../planning/workspace.js';
import type { Sketch } from './outline/mention.js';
import { outlineOf } from './outline/outline.js';
import type { Token } from './outline/tree.js';
import { spanOf } from './places.js';
import { identityOf } from './texts.js';

const CONFIGURER = 'org.springframework.context.support.PropertySourcesPlaceholderConfigurer';

/**
 * Loads an application, and adds from outlines what loading leaves out: the contents of documents that do not
 * parse or are not saved yet, and those of inactive profiles. Returns the documents.
 */
export function loadLeniently(workspace: Workspace, files: readonly string[], current: Source): Source[] {
  const { documents, registry } = workspace;
  const ignored = new Problems();
  workspace.load(files, ignored);
  const loaded = new Set(Array.from(registry.definitions.values(), ({ position }) => position.file));
  if (!documents.files.has(identityOf(current.file))) documents.files.set(identityOf(current.file), current);

  // The map grows as imports are followed.
  for (const source of documents.files.values()) {
    const { mentions, beans, aliases } = outlineOf(source);
    const isFree = ({ text }: Token): boolean =>
      !registry.definitions.has(text) && !registry.aliases.has(text);
    for (const bean of beans)
      if (bean.names[0] && isFree(bean.names[0])) registry.add(definitionOf(bean, source));
    for (const { name, alias } of aliases)
      if (isFree(alias)) registry.addAlias(wordOf(name, source), wordOf(alias, source));
    for (const { kind, token } of mentions) {
      if (kind === 'placeholder-file' && !loaded.has(source.file))
        registry.add(configurerOf(wordOf(token, source)));
      if (kind !== 'import') continue;
      documents.guarded(ignored, () => {
        const text = workspace.environment.resolvePlaceholders(token.text);
        documents.load({ text, position: spanOf(source, token) }, ignored);
      });
    }
  }
  // A mistake in one property does not put the type of a bean in doubt.
  for (const [name, definition] of registry.definitions)
    registry.definitions.set(
      name,
      rewriteDefinitions(definition, (bean) => ({ ...bean, broken: false })),
    );
  return [...documents.files.values()];
}

export function definitionOf(bean: Sketch, source: Source): BeanDefinition {
  const word = (token: Token | undefined): Word | undefined =>
    token?.text ? wordOf(token, source) : undefined;
  const position = word(bean.names[0])?.position ?? source.span(0);
  return beanDefinition({
    name: bean.names[0]?.text,
    aliases: bean.names.slice(1).map(({ text }) => text),
    abstract: bean.abstract,
    class: word(bean.class),
    parent: word(bean.parent),
    scope: word(bean.scope),
    description: bean.description?.text,
    factoryBean: word(bean.factoryBean),
    factoryMethod: word(bean.factoryMethod),
    constructorArgs: bean.args.map(({ index, name }) => ({
      index,
      name: name === undefined ? undefined : { text: name, position },
      value: { kind: 'null', position },
      position,
    })),
    position,
  });
}

function configurerOf({ text, position }: Word): BeanDefinition {
  const properties = Object.entries({ location: text, ignoreResourceNotFound: 'true' });
  return beanDefinition({
    class: { text: CONFIGURER, position },
    properties: properties.map(([name, value]) => ({
      name: { text: name, position },
      value: { kind: 'text', text: value, position },
    })),
    position,
  });
}

function wordOf(token: Token, source: Source): Word {
  return { text: token.text, position: spanOf(source, token) };
}
