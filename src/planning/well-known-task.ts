import type { BeanDefinition } from '../definitions/bean-definition.js';
import type { Value } from '../definitions/value.js';
import { objectValue } from './module-values.js';
import { settled } from './passes/resolve-placeholders.js';
import type { Rewrite } from './well-known-classes.js';
import { sameAs } from './well-known-data-access.js';

const CONCURRENT = 'org.springframework.scheduling.concurrent.';
const EXECUTOR = 'beanwire/task#PooledTaskExecutor';
/** There are no threads, and work is always finished at shutdown. */
const IGNORED =
  /^(?:thread\w+|daemon|keepAliveSeconds|allowCoreThreadTimeOut|prestartAllCoreThreads|removeOnCancelPolicy|waitForTasksToCompleteOnShutdown|awaitTermination\w+)$/;

function valueOf({ properties }: BeanDefinition, property: string): Value | undefined {
  return properties.find(({ name }) => name.text === property)?.value;
}

/** Our classes take as one argument what Spring's take as the properties that are `used`. */
function withSettings(
  definition: BeanDefinition,
  used: readonly string[],
  settings: Record<string, Value | undefined>,
): BeanDefinition {
  const { position } = definition;
  const properties = definition.properties.filter(
    ({ name }) => !used.includes(name.text) && !IGNORED.test(name.text),
  );
  return {
    ...definition,
    properties,
    constructorArgs: [{ value: objectValue(settings, position), position }],
  };
}

const executor: Rewrite = (definition, context) => {
  const used = ['corePoolSize', 'maxPoolSize', 'queueCapacity'];
  const [core, max, queueCapacity] = used.map((name) => valueOf(definition, name));
  const textOf = (value: Value | undefined, otherwise: string): string => {
    const known = value && settled(value, context.name, context.planning);
    return known?.kind === 'text' ? known.text : otherwise;
  };
  const { position } = max ?? definition;
  // As in Java, a pool grows only when its queue is full.
  const poolSize: Value | undefined = queueCapacity
    ? { kind: 'text', text: `${textOf(core, '1')}-${textOf(max, String(2 ** 31 - 1))}`, position }
    : core;
  return sameAs(EXECUTOR)(withSettings(definition, used, { poolSize, queueCapacity }), context);
};

const unpooled: Rewrite = (definition, context) => {
  const unlimited: Value = { kind: 'text', text: 'Infinity', position: definition.position };
  const poolSize = valueOf(definition, 'concurrencyLimit') ?? unlimited;
  return sameAs(EXECUTOR)(withSettings(definition, ['concurrencyLimit'], { poolSize }), context);
};

const scheduler: Rewrite = (definition, context) =>
  sameAs('beanwire/task#TimerTaskScheduler')(
    withSettings(definition, ['poolSize'], { poolSize: valueOf(definition, 'poolSize') }),
    context,
  );

export const TASK_EQUIVALENTS: readonly [string, Rewrite][] = [
  [`${CONCURRENT}ThreadPoolTaskExecutor`, executor],
  [`${CONCURRENT}ThreadPoolTaskScheduler`, scheduler],
  ['org.springframework.core.task.SimpleAsyncTaskExecutor', unpooled],
];
