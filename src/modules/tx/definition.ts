import { didYouMean, listOf } from '../../diagnostics/suggest.js';
import { TransactionUsageError } from './errors.js';

export type Propagation =
  'REQUIRED' | 'SUPPORTS' | 'MANDATORY' | 'REQUIRES_NEW' | 'NOT_SUPPORTED' | 'NEVER' | 'NESTED';

export type Isolation =
  'DEFAULT' | 'READ_UNCOMMITTED' | 'READ_COMMITTED' | 'REPEATABLE_READ' | 'SERIALIZABLE';

/** A class of errors, or the name of one. */
export type RollbackRule = string | (abstract new (...args: never[]) => unknown);

export interface TransactionDefinition {
  /** `REQUIRED` by default. */
  readonly propagation?: Propagation;
  readonly isolation?: Isolation;
  readonly readOnly?: boolean;
  /** In seconds; -1 for the manager's default. */
  readonly timeout?: number;
  /** For messages. */
  readonly name?: string;
  /** Every error rolls back, so this only makes exceptions to `noRollbackFor`. */
  readonly rollbackFor?: RollbackRule | readonly RollbackRule[];
  readonly noRollbackFor?: RollbackRule | readonly RollbackRule[];
}

export const PROPAGATIONS: readonly Propagation[] = [
  'REQUIRED',
  'SUPPORTS',
  'MANDATORY',
  'REQUIRES_NEW',
  'NOT_SUPPORTED',
  'NEVER',
  'NESTED',
];

export const ISOLATIONS: readonly Isolation[] = [
  'DEFAULT',
  'READ_UNCOMMITTED',
  'READ_COMMITTED',
  'REPEATABLE_READ',
  'SERIALIZABLE',
];

/** The longest that a timer can run. */
const MAX_SECONDS = 2_147_483;

interface Mistake {
  readonly setting: string;
  readonly message: string;
  readonly remedy: string;
}

/** Each gives the remedy for a value that is wrong. */
const CHECKS: Readonly<Record<keyof TransactionDefinition, (value: unknown) => string | false>> = {
  propagation: oneOf(PROPAGATIONS),
  isolation: oneOf(ISOLATIONS),
  readOnly: (value) => typeof value !== 'boolean' && 'Give true or false.',
  timeout: (value) => !isSeconds(value) && value !== -1 && 'Give a number of seconds above 0.',
  name: (value) => typeof value !== 'string' && 'Give a string.',
  rollbackFor: checkRules,
  noRollbackFor: checkRules,
};

const examined = new WeakSet<TransactionDefinition>();

export function isSeconds(value: unknown): value is number {
  return typeof value === 'number' && value > 0 && value <= MAX_SECONDS;
}

export function mistakeIn(definition: object): Mistake | undefined {
  const settings = Object.keys(CHECKS);
  for (const [setting, value] of Object.entries(definition)) {
    if (!settings.includes(setting)) {
      const remedy = didYouMean(setting, settings, `The settings are ${listOf(settings)}.`);
      return { setting, message: `has no setting '${setting}'`, remedy };
    }
    const remedy = value !== undefined && CHECKS[setting as keyof TransactionDefinition](value);
    if (remedy) return { setting, message: `cannot have the ${setting} '${String(value)}'`, remedy };
  }
  return undefined;
}

/** A misspelt setting must not quietly give a transaction with weaker guarantees. */
export function checked(definition: TransactionDefinition): TransactionDefinition {
  const error = errorIn(definition);
  if (error) throw error;
  return definition;
}

/** For a manager, which can be called without a template. A definition is examined once. */
export function misuseOf(definition: TransactionDefinition, work: unknown): Error | undefined {
  if (typeof work !== 'function')
    return new TransactionUsageError(
      'A transaction needs a function to run. Write async () => { … } around the work.',
    );
  if (examined.has(definition)) return undefined;
  const error = errorIn(definition);
  if (!error) examined.add(definition);
  return error;
}

function errorIn(definition: TransactionDefinition): Error | undefined {
  const mistake = mistakeIn(definition);
  return mistake && new TransactionUsageError(`A transaction ${mistake.message}. ${mistake.remedy}`);
}

/** Starts a sentence. */
export function subjectOf({ name }: TransactionDefinition): string {
  return name ? `The transaction '${name}'` : 'The transaction';
}

function oneOf(choices: readonly string[]): (value: unknown) => string | false {
  return (value) =>
    !choices.includes(value as string) &&
    didYouMean(String(value), choices, `The choices are ${listOf(choices)}.`);
}

function checkRules(value: unknown): string | false {
  const areRules = [value].flat().every((rule) => typeof rule === 'string' || typeof rule === 'function');
  return !areRules && 'Give classes of errors, or their names.';
}
