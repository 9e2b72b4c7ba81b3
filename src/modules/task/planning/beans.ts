// The executors, schedulers and locks.
import { parseDuration } from '../../../conversion/parse-quantity.js';
import type { BeanDefinition } from '../../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value } from '../../../definitions/value.js';
import { objectValue, ownBean, refTo, settingsOf } from '../../../planning/module-values.js';
import { dialectOf } from '../../jdbc/url-scheme.js';
import { InvalidTaskError } from '../errors.js';
import { checkLease } from '../locks/lease.js';
import { limitsOf } from '../work-queue.js';
import { KINDS, type Settings, type Wiring, knownText } from './wiring.js';

/** Undefined for an element that is no bean. */
export function definitionOf(element: NamespaceElement): BeanDefinition | undefined {
  const { name, attributes, position } = element;
  if (!Object.hasOwn(KINDS, name)) return undefined;
  const dataSource = attributes.get('data-source');
  const settings = {
    ...settingsOf(element, 'id', 'keep-alive'),
    dataSource: dataSource && refTo(dataSource),
  };
  return ownBean(KINDS[name as keyof typeof KINDS].type, [objectValue(settings, position)], {
    name: attributes.get('id')!.text,
    position,
  });
}

export function checkBeans(wiring: Wiring): void {
  for (const [name, { class: type, constructorArgs, position }] of wiring.planning.definitions) {
    const kind = Object.entries(KINDS).find(([, each]) => each.type === type?.text)?.[0];
    const given = constructorArgs[0]?.value;
    if (!kind || given?.kind !== 'object') continue;
    const settings: Settings = Object.fromEntries(
      given.entries.map(({ key, value }) => [knownText(key), value]),
    );
    wiring.passes(`the ${kind} '${name}'`, settings, position, () =>
      kind === 'lock' ? checkLock(settings, wiring) : checkPool(settings),
    );
  }
}

function checkPool({ poolSize, queueCapacity }: Settings): void {
  const capacity = Number(knownText(queueCapacity));
  // Any limit stands for one that is not known yet.
  limitsOf(knownText(poolSize) ?? 1, queueCapacity && (Number.isNaN(capacity) ? 1 : capacity));
}

function checkLock({ redis, dataSource, lease }: Settings, wiring: Wiring): void {
  if (!redis === !dataSource)
    throw new InvalidTaskError('there must be one place to keep it', 'Give either redis or data-source.');
  const url = knownText(redis);
  if (url !== undefined && !/^rediss?:\/\//.test(url))
    throw new InvalidTaskError('the URL is not one of Redis', 'Write it as redis://host:6379/0.', 'redis');
  if (dataSource && isOtherDatabase(dataSource, wiring))
    throw new InvalidTaskError(
      'the data source is not PostgreSQL',
      'Use one that is, or Redis.',
      'dataSource',
    );
  const duration = knownText(lease);
  if (duration !== undefined) checkLease(parseDuration(duration));
}

function isOtherDatabase(dataSource: Value, { planning }: Wiring): boolean {
  const definition =
    dataSource.kind === 'ref' ? planning.catalog.find(dataSource.name)?.definition : undefined;
  if (definition?.class?.text !== 'beanwire/jdbc#DataSource')
    return definition?.class?.text === 'beanwire/jdbc#EmbeddedDatabase';
  return (dialectOf(knownText(definition.constructorArgs[0]?.value) ?? '') ?? 'postgres') !== 'postgres';
}
