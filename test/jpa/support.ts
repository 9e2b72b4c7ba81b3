import { join } from 'node:path';
import { loadContext } from 'beanwire';
import { TransactionTemplate } from 'beanwire/tx';
import { ROOT } from '../support/project.js';

export const CLINIC = join(ROOT, 'test/jpa/clinic/beans.xml');

/** Starts the clinic once for the tests around it, with the rows of owners.json before each. */
export function useClinic(database) {
  const clinic = {};
  beforeAll(async () => {
    const context = await loadContext([CLINIC], { properties: { url: database.url } });
    const manager = context.getBean('transactionManager');
    const tx = (work, definition) => new TransactionTemplate(manager, definition).execute(work);
    Object.assign(clinic, context.getBean('clinic'), { context, tx });
  });
  beforeEach(async () => {
    const { context, jdbc } = clinic;
    await jdbc.execute('DELETE FROM pet; DELETE FROM owner; DELETE FROM note');
    await context
      .getBean('entityManagerFactory')
      .populate([context.getResource(join(CLINIC, '../owners.json'))]);
  });
  afterEach(() => expect(clinic.jdbc.getDataSource().getActiveConnections()).toBe(0));
  afterAll(() => clinic.context?.close());
  return clinic;
}

export function names(owners) {
  return Array.from(owners, ({ firstName }) => firstName).join(' ');
}

export async function collected(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
