import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TransactionSynchronizationManager as Synchronization } from 'beanwire/tx';
import { ROOT } from '../support/project.js';

export const { rows: ROWS } = JSON.parse(
  readFileSync(join(ROOT, 'fixtures/tables/transactions.json'), 'utf8'),
);

class InnerFailure extends Error {}
class OuterFailure extends Error {}

/** Plays a row with any manager's `tx(work, definition)`, and gives what happened in the form of a row. */
export async function play({ outer, inner, ending }, { tx, add, notes }) {
  const seen = { thrown: null, caught: null, outerStatus: null, innerStatus: null, callbacks: [] };
  const nameOf = (error) => error.constructor.name.replace(/Error$/, 'Exception');
  const enter = (who, status) => {
    seen[`${who}Status`] = {
      newTransaction: status.isNewTransaction(),
      savepoint: status.hasSavepoint(),
      transactionActive: Synchronization.isActualTransactionActive(),
      synchronizationActive: Synchronization.isSynchronizationActive(),
    };
    if (!Synchronization.isSynchronizationActive()) return;
    Synchronization.registerSynchronization({
      beforeCommit: () => seen.callbacks.push(`${who}.beforeCommit`),
      afterCommit: () => seen.callbacks.push(`${who}.afterCommit`),
      afterCompletion: (outcome) => seen.callbacks.push(`${who}.afterCompletion(${outcome})`),
    });
  };
  const innerSteps = async (status) => {
    enter('inner', status);
    await add('inner');
    if (ending.startsWith('innerThrows')) throw new InnerFailure();
    if (ending === 'innerSetsRollbackOnly') status.setRollbackOnly();
  };
  const outerSteps = async (status) => {
    if (status) enter('outer', status);
    await add('before');
    await tx(innerSteps, { propagation: inner }).catch((error) => {
      if (ending !== 'innerThrowsOuterCatches') throw error;
      seen.caught = nameOf(error);
    });
    await add('after');
    if (ending === 'outerThrowsAfterInner') throw new OuterFailure();
    if (ending === 'outerSetsRollbackOnly') status.setRollbackOnly();
  };
  await (outer ? tx(outerSteps, { propagation: outer }) : outerSteps()).catch(
    (error) => (seen.thrown = nameOf(error)),
  );
  return { outer, inner, ending, committed: await notes(), ...seen };
}
