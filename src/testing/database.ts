import { fileURLToPath } from 'node:url';
import type { ApplicationContext } from '../context/application-context.js';
import type { Constructor } from '../definitions/bean-definition.js';
import { NoSuchBeanDefinitionError } from '../diagnostics/errors.js';
import { DataSource } from '../modules/jdbc/data-source.js';
import { DataSourceInitializer } from '../modules/jdbc/initializers.js';
import { DataSourceTransactionManager } from '../modules/jdbc/transaction-manager.js';
import type { TransactionalOptions } from '../modules/tx/decorators.js';
import type { TransactionCallback } from '../modules/tx/propagation.js';
import { type PlatformTransactionManager, TransactionTemplate } from '../modules/tx/transaction-template.js';

export interface SqlScriptOptions {
  /** The name of the bean, where there are several. */
  readonly dataSource?: string;
  readonly separator?: string;
  readonly encoding?: string;
}

/**
 * Runs a test in a transaction, and rolls that back however the test ends.
 *
 * ```ts
 * test('an order is stored', () =>
 *   withRollback(context, async () => {
 *     await executeSqlScripts(context, 'test/stock.sql');
 *     await orders.place('tea');
 *     expect(await orders.count()).toBe(1);
 *   }));
 * ```
 */
export async function withRollback<Result>(
  context: ApplicationContext,
  test: TransactionCallback<Result>,
  options: Pick<TransactionalOptions, 'transactionManager' | 'isolation' | 'readOnly' | 'timeout'> = {},
): Promise<Result> {
  const { transactionManager: name, ...definition } = options;
  const manager = await beanOf<PlatformTransactionManager>(
    context,
    name,
    DataSourceTransactionManager,
    'transactionManager',
  );
  return await new TransactionTemplate(manager, { ...definition, propagation: 'REQUIRES_NEW' }).execute(
    async (status) => {
      const result = await test(status);
      status.setRollbackOnly();
      return result;
    },
  );
}

/** Runs files or patterns of them, in the current transaction if there is one. A path starts at the working directory. */
export async function executeSqlScripts(
  context: ApplicationContext,
  locations: string | URL | readonly (string | URL)[],
  { dataSource: name, ...format }: SqlScriptOptions = {},
): Promise<void> {
  const scripts = [locations]
    .flat()
    .map((each) => ({ ...format, location: typeof each === 'string' ? each : fileURLToPath(each) }));
  const initializer = new DataSourceInitializer(
    await beanOf(context, name, DataSource, 'dataSource'),
    scripts,
  );
  initializer.setResourceLoader(context);
  await initializer.afterPropertiesSet();
}

/** The bean that is named, or else the only or primary one of a class, or else the one with the usual name. */
async function beanOf<Bean>(
  context: ApplicationContext,
  name: string | undefined,
  type: Constructor<Bean>,
  usualName: string,
): Promise<Bean> {
  try {
    return await (name === undefined ? context.getBeanAsync(type) : context.getBeanAsync<Bean>(name));
  } catch (error) {
    if (
      name !== undefined ||
      !(error instanceof NoSuchBeanDefinitionError) ||
      !context.containsBean(usualName)
    )
      throw error;
    return await context.getBeanAsync<Bean>(usualName);
  }
}
