import type { ProblemCode } from './codes.js';
import { recogniseAcrossCopies } from './copies.js';
import { formatProblem } from './format-problem.js';
import type { Position } from './position.js';
import type { Finding, Problem } from './problem.js';

const MAX_PROBLEMS_IN_MESSAGE = 50;

/** The base of every error that beanwire throws. `code` and `position` are those of the first problem. */
export class BeansError extends Error {
  override name = 'BeansError';
  readonly code: ProblemCode;
  readonly position: Position | undefined;
  declare readonly problems: readonly Problem[];

  constructor(findings: Finding | readonly Finding[], options?: ErrorOptions) {
    const problems = [findings].flat().map((finding): Problem => ({ severity: 'error', ...finding }));
    super(summarise(problems), options);
    const { code, position } = problems[0]!;
    this.code = code;
    this.position = position?.file
      ? { file: position.file, line: position.line, column: position.column }
      : undefined;
    // Not enumerable: the message already says all of it to whoever logs the error.
    Object.defineProperty(this, 'problems', { value: problems });
  }
}

recogniseAcrossCopies(BeansError, 'BeansError');

/** A document or definition is wrong. */
export class BeanDefinitionStoreError extends BeansError {
  override name = 'BeanDefinitionStoreError';
}

export class NoSuchBeanDefinitionError extends BeansError {
  override name = 'NoSuchBeanDefinitionError';
}

export class NoUniqueBeanDefinitionError extends NoSuchBeanDefinitionError {
  override name = 'NoUniqueBeanDefinitionError';
}

/** A bean cannot be built. When user code threw, its error is the `cause`. */
export class BeanCreationError extends BeansError {
  override name = 'BeanCreationError';
}

export class BeanCurrentlyInCreationError extends BeanCreationError {
  override name = 'BeanCurrentlyInCreationError';
}

export class UnsatisfiedDependencyError extends BeanCreationError {
  override name = 'UnsatisfiedDependencyError';
}

export class BeanNotOfRequiredTypeError extends BeansError {
  override name = 'BeanNotOfRequiredTypeError';
}

export class TypeMismatchError extends BeansError {
  override name = 'TypeMismatchError';
}

export class NoSuchMessageError extends BeansError {
  override name = 'NoSuchMessageError';
}

const ERROR_CLASSES: Partial<Record<ProblemCode, typeof BeansError>> = {
  'unknown-bean': NoSuchBeanDefinitionError,
  'unknown-parent': NoSuchBeanDefinitionError,
  'unknown-alias': NoSuchBeanDefinitionError,
  'ambiguous-dependency': NoUniqueBeanDefinitionError,
  'unsatisfied-dependency': UnsatisfiedDependencyError,
  'dependency-cycle': BeanCurrentlyInCreationError,
  'type-mismatch': BeanNotOfRequiredTypeError,
  'not-a-factory': BeanNotOfRequiredTypeError,
  'invalid-value': TypeMismatchError,
  'abstract-bean': BeanCreationError,
  'module-failed': BeanCreationError,
  'creation-failed': BeanCreationError,
  'expression-failed': BeanCreationError,
  'async-bean': BeanCreationError,
  'inactive-scope': BeanCreationError,
  'startup-stalled': BeanCreationError,
  'unknown-message': NoSuchMessageError,
  'invalid-message': BeansError,
  'inactive-context': BeansError,
  'destroy-failed': BeansError,
  'run-failed': BeansError,
  'shutdown-timeout': BeansError,
};

/** The error to throw for some problems. The code of the first decides its class. */
export function errorOf(findings: Finding | readonly Finding[], options?: ErrorOptions): BeansError {
  const { code } = [findings].flat()[0]!;
  return new (ERROR_CLASSES[code] ?? BeanDefinitionStoreError)(findings, options);
}

function summarise(problems: readonly Problem[]): string {
  const shown = problems.slice(0, MAX_PROBLEMS_IN_MESSAGE).map((problem) => formatProblem(problem));
  const more = problems.length - shown.length;
  return [...shown, ...(more > 0 ? [`… and ${more} more problems`] : [])].join('\n\n');
}
