import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value, Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import {
  exportValue,
  listValue,
  objectValue,
  partsOf,
  refTo,
  settingsOf,
  textValue,
} from '../../../planning/module-values.js';

/** The attributes of `<mvc:server>` that hold without a port too. */
export const FASTIFY_ATTRIBUTES = ['trust-proxy', 'max-body-size', 'request-timeout'];

type Fields = Record<string, Value | undefined>;

export function childrenOf(parents: readonly NamespaceElement[], name: string): NamespaceElement[] {
  return parents.flatMap(({ children }) => children.filter((child) => child.name === name));
}

export function fieldOf(object: Value | undefined, name: string): Value | undefined {
  const entries = object?.kind === 'object' ? object.entries : [];
  return entries.find(({ key }) => key.kind === 'text' && key.text === name)?.value;
}

export function itemsIn(list: Value | undefined): readonly Value[] {
  return list?.kind === 'list' ? list.items : [];
}

export function isLiteral({ text }: Word): boolean {
  return !/[$#]\{/.test(text);
}

export function serverName({ attributes }: NamespaceElement): string {
  return attributes.get('id')?.text ?? 'webServer';
}

/** The `WebSettings` of a dispatcher. */
export function settingsValue(
  elements: readonly NamespaceElement[],
  ownPlugins: readonly Value[],
  position: Position,
  site: ModuleSite,
): Value {
  const named = (name: string): NamespaceElement[] => elements.filter((each) => each.name === name);
  const list = (items: Value[]): Value | undefined =>
    items.length > 0 ? listValue(items, position) : undefined;
  const single = (
    name: string,
    fieldsOf: (element: NamespaceElement) => Fields = settingsOf,
  ): Value | undefined => named(name).map((element) => objectValue(fieldsOf(element), element.position))[0];
  const driven = named('annotation-driven');
  const converters = childrenOf(driven, 'message-converters');
  const defaults = converters.flatMap(({ attributes }) => attributes.get('register-defaults') ?? [])[0];
  const validator = driven.flatMap(({ attributes }) => attributes.get('validator') ?? [])[0];
  const views = named('view-resolvers');

  return objectValue(
    {
      fastify: single('server', fastifyOf),
      plugins: list([
        ...named('plugin').flatMap((element) => pluginOf(element, site)),
        ...ownPlugins.map((plugin) => objectValue({ plugin }, plugin.position)),
      ]),
      interceptors: list(named('interceptors').flatMap(interceptorsOf)),
      converters: list(converters.flatMap(({ values }) => values)),
      defaultConverters: defaults && textValue(defaults),
      argumentResolvers: list(childrenOf(driven, 'argument-resolvers').flatMap(({ values }) => values)),
      validator: validator && refTo(validator),
      negotiation: single('content-negotiation', (element) => ({
        ...settingsOf(element),
        mediaTypes: { kind: 'object', entries: element.entries, merge: false, position },
      })),
      cors: list(childrenOf(named('cors'), 'mapping').map(plainly)),
      resources: list(named('resources').map(resourcesOf)),
      views: views[0] && objectValue(viewsOf(views), views[0].position),
      sessions: single('sessions'),
      csrf: single('csrf'),
      multipart: single('multipart'),
      paging: single('paging'),
    },
    position,
  );
}

function plainly(element: NamespaceElement): Value {
  return objectValue(settingsOf(element), element.position);
}

function optionsOf({ properties, position }: NamespaceElement): Value {
  const entries = properties.map(({ name, value }) => ({ key: textValue(name), value }));
  return { kind: 'object', entries, merge: false, position };
}

function fastifyOf(server: NamespaceElement): Fields {
  const others = [...server.attributes.keys()].filter((name) => !FASTIFY_ATTRIBUTES.includes(name));
  return { ...settingsOf(server, ...others), options: optionsOf(server) };
}

function pluginOf(element: NamespaceElement, { problems }: ModuleSite): Value[] {
  const { attributes, position } = element;
  const [module, ref] = [attributes.get('module'), attributes.get('ref')];
  const [plugin, second] = [...(module ? [exportValue(module)] : []), ...(ref ? [refTo(ref)] : [])];
  if (plugin && !second) return [objectValue({ plugin, options: optionsOf(element) }, position)];
  const message = `'mvc:plugin' has ${second ? 'both a module and' : 'neither a module nor'} a ref`;
  problems.add({ code: 'schema', message, remedy: 'Give it one of them.', position });
  return [];
}

function interceptorsOf({ values, children }: NamespaceElement): Value[] {
  const mapped = (interceptor: Value, owners: NamespaceElement[]): Value => {
    const { position } = interceptor;
    const paths = (name: string): Value =>
      listValue(
        childrenOf(owners, name).map(({ attributes }) => textValue(attributes.get('path')!)),
        position,
      );
    return objectValue(
      { interceptor, paths: paths('mapping'), excludes: paths('exclude-mapping') },
      position,
    );
  };
  return asWritten([
    ...values.map((value) => mapped(value, [])),
    ...children.flatMap((child) => child.values.map((value) => mapped(value, [child]))),
  ]);
}

function resourcesOf(element: NamespaceElement): Value {
  const { attributes, position } = element;
  const [cacheControl] = childrenOf([element], 'cache-control').map(plainly);
  const location = listValue(wordsIn(attributes.get('location')).map(textValue), position);
  return objectValue({ ...settingsOf(element, 'order'), location, cacheControl }, position);
}

function viewsOf(elements: readonly NamespaceElement[]): Fields {
  const { position } = elements[0]!;
  const resolvers = elements.flatMap((element) =>
    asWritten([
      ...element.values.map((resolver) => objectValue({ resolver }, resolver.position)),
      ...childrenOf([element], 'eta').map((eta) => {
        const fields = { ...settingsOf(eta), location: textValue(templatesOf(eta)) };
        return objectValue({ eta: objectValue(fields, eta.position) }, eta.position);
      }),
    ]),
  );
  return {
    resolvers: listValue(resolvers, position),
    beanNames: childrenOf(elements, 'bean-name').map(() => textValue({ text: 'true', position }))[0],
    negotiation: childrenOf(elements, 'content-negotiation').map(plainly)[0],
  };
}

export function templatesOf({ attributes, position }: NamespaceElement): Word {
  return attributes.get('location') ?? { text: 'views', position };
}

export function wordsIn(list: Word | undefined): Word[] {
  return partsOf(list?.text).map((text) => ({ text, position: list!.position }));
}

/** An element keeps its values apart from its other children. */
function asWritten(values: Value[]): Value[] {
  return values.sort(({ position: a }, { position: b }) => a.line - b.line || a.column - b.column);
}
