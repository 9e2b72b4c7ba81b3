import { beanDefinition } from '../../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value } from '../../../definitions/value.js';
import { MANAGEMENT_SERVER } from '../../../factory/startup-clock.js';
import type { DefinitionRegistry } from '../../../planning/definition-registry.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import type { Extension } from '../../../planning/extension.js';
import {
  jsonValue,
  listValue,
  objectValue,
  ownBean,
  refTo,
  settingsOf,
  textValue,
} from '../../../planning/module-values.js';
import { resolveInText } from '../../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../../planning/planning.js';
import { DISPATCHER } from '../../web/names.js';
import type { Web } from '../../web/planning/extension.js';
import { fieldOf } from '../../web/planning/settings.js';
import { checkSettings } from './check-settings.js';
import { readDecoratedExports } from './decorated-exports.js';
import { Exports } from './exports.js';
import { readWrittenExport } from './written-exports.js';

const SERVER_CLASS = 'beanwire/management#ManagementServer';
const METRICS = 'beanwire.metrics';

export function managementOf({ extensions }: DefinitionRegistry): Management {
  if (!extensions.has('management')) extensions.set('management', new Management());
  return extensions.get('management') as Management;
}

/** Makes one server of all `management` elements and decorators. */
export class Management implements Extension {
  /** The server and the metrics, of which there may be one each. */
  readonly #single = new Map<string, NamespaceElement>();
  readonly #exports: NamespaceElement[] = [];
  #timesRequests = false;

  addElement(element: NamespaceElement, site: ModuleSite): void {
    const { name, position } = element;
    if (name === 'export') return void this.#exports.push(element);
    const earlier = this.#single.get(name);
    if (earlier) {
      return site.problems.add({
        code: 'schema',
        message: `'management:${name}' is given twice`,
        remedy: 'Keep one, with placeholders for what varies, or put each under its own profile.',
        position,
        related: [{ message: 'The first', position: earlier.position }],
      });
    }
    this.#single.set(name, element);
    if (name === 'metrics') return registerMetrics(element, site);
    const settings = objectValue(settingsOf(element), position);
    site.register(ownBean(SERVER_CLASS, [settings], { name: MANAGEMENT_SERVER, position }));
  }

  read(site: ModuleSite): void {
    // Asking with `webOf` would make a web application of a worker.
    const web = site.registry.extensions.get('mvc') as Web | undefined;
    const metrics = this.#single.get('metrics');
    if (!web || !metrics || this.#timesRequests) return;
    this.#timesRequests = true;
    web.addPlugin(metricsRef(metrics));
    // Its turn may have come already.
    web.read(site);
  }

  merged(planning: Planning): void {
    const exports = new Exports(planning);
    for (const element of this.#exports) readWrittenExport(element, exports);
    const server = planning.definitions.get(MANAGEMENT_SERVER);
    if (!this.#single.has('server') || server?.class?.text !== SERVER_CLASS) return;
    readDecoratedExports(exports);

    const { position } = server;
    const settings = server.constructorArgs[0]!.value;
    const metrics = this.#single.get('metrics');
    checkSettings(settings, planning);
    const args = [
      withFields(settings, { sessionRedis: sessionRedisOf(planning), descriptions: descriptionsOf(exports) }),
      jsonValue(exports.declarations, position),
      ...(metrics ? [metricsRef(metrics)] : []),
    ];
    // Singletons are built in this order, and destroyed in its reverse.
    const others = [...planning.definitions].filter(([name]) => name !== MANAGEMENT_SERVER);
    planning.definitions.clear();
    planning.definitions.set(MANAGEMENT_SERVER, {
      ...server,
      constructorArgs: args.map((value) => ({ value, position })),
    });
    for (const [name, definition] of others) planning.definitions.set(name, definition);
  }
}

/** The registry is a bean of prom-client's own class, so that others can ask for it by that type. */
function registerMetrics(element: NamespaceElement, site: ModuleSite): void {
  const { attributes, position } = element;
  const name = attributes.get('id') ?? { text: 'metricsRegistry', position };
  site.register(
    beanDefinition({ name: name.text, class: { text: 'prom-client#Registry', position }, position }),
  );
  const args = [refTo(name), objectValue(settingsOf(element, 'id'), position)];
  site.register(
    ownBean('beanwire/management#ManagementMetrics', args, {
      name: METRICS,
      autowireCandidate: false,
      position,
    }),
  );
}

function metricsRef({ position }: NamespaceElement): Value {
  return refTo({ text: METRICS, position });
}

function sessionRedisOf({ definitions }: Planning): Value | undefined {
  return fieldOf(fieldOf(definitions.get(DISPATCHER)?.constructorArgs[0]?.value, 'sessions'), 'redis');
}

function descriptionsOf({ writtenDescriptions, planning }: Exports): Value | undefined {
  const items = writtenDescriptions.map(([bean, word]) => {
    const { position } = word;
    const text = resolveInText({ kind: 'text', ...word }, MANAGEMENT_SERVER, planning);
    return objectValue({ bean: textValue({ text: bean, position }), text }, position);
  });
  return items[0] && listValue(items, items[0].position);
}

function withFields(settings: Value, fields: Record<string, Value | undefined>): Value {
  const added = objectValue(fields, settings.position);
  if (settings.kind !== 'object' || added.kind !== 'object') return settings;
  return { ...settings, entries: [...settings.entries, ...added.entries] };
}
