import type { TransactionDefinition } from './definition.js';
import { IllegalTransactionStateError, TransactionSystemError } from './errors.js';
import type { TransactionalResource } from './resource.js';
import { rollsBackOn } from './rollback-rules.js';
import { type Scope, currentTransaction, openSynchronizations, outerScope, scopes } from './scope.js';
import { CallStatus, type TransactionStatus } from './status.js';
import { type CompletionStatus, Synchronizations } from './synchronizations.js';
import { Transaction } from './transaction.js';

export type TransactionCallback<Result> = (status: TransactionStatus) => Result | PromiseLike<Result>;

interface Call<Result> {
  readonly key: object;
  readonly definition: TransactionDefinition;
  readonly work: TransactionCallback<Result>;
}

/** Runs `work` as the propagation of its definition says. Every transaction manager is a front for this. */
export function runTransactional<Result>(
  resource: TransactionalResource,
  definition: TransactionDefinition,
  work: TransactionCallback<Result>,
): Promise<Result> {
  const call = { key: resource.key, definition, work };
  const existing = currentTransaction(resource.key);
  switch (definition.propagation ?? 'REQUIRED') {
    case 'REQUIRED':
      return existing ? join(existing, call) : begin(resource, call);
    case 'REQUIRES_NEW':
      return begin(resource, call);
    case 'NESTED':
      return existing ? nest(existing, call) : begin(resource, call);
    case 'SUPPORTS':
      return existing ? join(existing, call) : runWithout(call, openSynchronizations());
    case 'MANDATORY':
      return existing ? join(existing, call) : refuse(definition, 'there is no transaction');
    case 'NOT_SUPPORTED':
      return runWithout(call, existing ? undefined : openSynchronizations());
    case 'NEVER':
      return existing
        ? refuse(definition, 'it was made in a transaction')
        : runWithout(call, openSynchronizations());
  }
}

async function refuse({ name, propagation }: TransactionDefinition, reason: string): Promise<never> {
  const subject = name ? `The call of '${name}'` : 'The call';
  throw new IllegalTransactionStateError(`${subject} has the propagation ${propagation}, but ${reason}.`);
}

async function begin<Result>(resource: TransactionalResource, call: Call<Result>): Promise<Result> {
  const transaction = new Transaction(await resource.begin(call.definition), call.definition);
  return await runToEnd(
    call,
    new CallStatus('began', transaction),
    transaction,
    transaction.synchronizations,
  );
}

async function nest<Result>(existing: Transaction, call: Call<Result>): Promise<Result> {
  existing.participants++;
  try {
    const nested = await existing.nest();
    return await runToEnd(call, new CallStatus('nested', nested), nested, undefined);
  } finally {
    existing.participants--;
  }
}

async function join<Result>(
  transaction: Transaction,
  { key, definition, work }: Call<Result>,
): Promise<Result> {
  const refusal = transaction.refusal();
  if (refusal) throw refusal;
  const status = new CallStatus('joined', transaction);
  const { synchronizations } = transaction;
  const who = definition.name ? `'${definition.name}', which joined it,` : 'a call that joined it';
  // A reader that is left running cannot leave anything half-written.
  let isWriter = false;
  const onWrite = (): void => {
    if (isWriter || status.completed) return;
    isWriter = true;
    transaction.participants++;
  };
  if (!definition.readOnly) onWrite();
  try {
    return await scopes.run(
      { outer: outerScope(key), key, transaction, synchronizations, status, onWrite },
      work,
      status,
    );
  } catch (cause) {
    if (rollsBackOn(cause, definition)) transaction.setRollbackOnly({ reason: `${who} failed`, cause });
    throw cause;
  } finally {
    if (status.wantsRollback) transaction.setRollbackOnly({ reason: `${who} asked for that` });
    status.completed = true;
    if (isWriter) transaction.participants--;
  }
}

/** Callbacks that are registered meanwhile go to `shared`, or else are called when the work ends. */
async function runWithout<Result>(call: Call<Result>, shared: Synchronizations | undefined): Promise<Result> {
  const { key, definition, work } = call;
  const status = new CallStatus('none');
  if (!shared) return await runToEnd(call, status, undefined, new Synchronizations(definition, false));
  try {
    return await scopes.run({ outer: outerScope(key), key, synchronizations: shared, status }, work, status);
  } finally {
    status.completed = true;
  }
}

/** Runs the work, and then ends what the call owns: a transaction or savepoint, and synchronizations. */
async function runToEnd<Result>(
  { key, definition, work }: Call<Result>,
  status: CallStatus,
  transaction: Transaction | undefined,
  own: Synchronizations | undefined,
): Promise<Result> {
  const outer = outerScope(key);
  const scope: Scope = {
    outer,
    key,
    transaction,
    synchronizations: own ?? transaction?.synchronizations,
    status,
  };
  let result: Result | undefined;
  let failure: { readonly error: unknown } | undefined;
  let outcome: CompletionStatus = 'ROLLED_BACK';
  try {
    result = await scopes.run(scope, work, status);
  } catch (error) {
    failure = { error };
  }

  if (!status.wantsRollback && !(failure && rollsBackOn(failure.error, definition))) {
    try {
      if (own && !own.isEmpty) {
        transaction?.assertCommittable();
        await scopes.run(scope, () => own.beforeCommit().then(() => own.beforeCompletion()));
      }
      status.completed = true;
      if (!status.wantsRollback) {
        await transaction?.commit();
        outcome = 'COMMITTED';
      }
    } catch (error) {
      failure = { error };
      if (status.completed && error instanceof TransactionSystemError) outcome = 'UNKNOWN';
    }
  }
  if (outcome !== 'COMMITTED') {
    if (own && !own.isEmpty) await scopes.run(scope, () => own.beforeCompletion());
    status.completed = true;
    await transaction?.rollback();
  }

  if (own) own.isOpen = false;
  if (own && !own.isEmpty) await scopes.run({ outer, key }, () => own.afterCompletion(outcome));
  if (failure) throw failure.error;
  return result as Result;
}
