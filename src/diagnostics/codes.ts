/** Every problem code with a one-line summary. Codes are public: one may be added, never renamed. */
export const PROBLEM_CODES = {
  // Files
  'missing-file': 'A file does not exist or cannot be read.',
  'unwritable-file': 'A file cannot be written, or would be overwritten.',
  encoding: 'The bytes of a file are not text in its encoding.',
  syntax: 'A file is not well-formed.',
  schema: 'A document has an element, attribute, key or value that does not belong there.',
  'limit-exceeded': 'An input is past a stated limit.',
  'import-cycle': 'Documents import each other.',
  'unknown-namespace': 'No handler is registered for a namespace.',
  'invalid-profile': 'A profile expression does not parse.',

  // Names
  'duplicate-bean': 'A name is used twice in one block of beans.',
  'duplicate-property': 'A property is set twice.',
  'duplicate-argument': 'Two arguments have the same index or name.',
  'unknown-bean': 'A reference names no bean.',
  'unknown-parent': 'A parent definition does not exist.',
  'unknown-alias': 'An alias leads to no bean.',
  'unknown-scope': 'A scope is not registered.',
  'alias-cycle': 'Aliases lead to each other.',
  'parent-cycle': 'Definitions inherit from each other.',
  'abstract-bean': 'An abstract bean is used as if it could be built.',
  'not-a-factory': '& is used on a bean that is no FactoryBean.',
  'merge-mismatch': 'Collections of different kinds are merged.',

  // Placeholders and expressions
  'unresolved-placeholder': 'A placeholder has no value and no default.',
  'placeholder-cycle': 'Placeholders refer to each other.',
  'invalid-expression': 'An expression does not parse.',
  'expression-failed': 'An expression cannot be evaluated.',

  // Classes
  'missing-class': 'A bean names neither a class nor a factory.',
  'unknown-module': 'A class reference leads to no file or package.',
  'unknown-export': 'A module lacks the export that a class reference names.',
  'not-instantiable': 'An export cannot be built with new.',
  'unknown-property': 'A class has no such writable property.',
  'unknown-parameter': 'A constructor or factory method has no such parameter.',
  'unknown-method': 'A class has no such method.',
  'unknown-type': 'A type attribute names no type.',
  'argument-count': 'There are too few or too many arguments.',
  'invalid-value': 'A value does not convert to the type of its target.',
  'type-mismatch': 'A referenced bean lacks what the type of its target requires.',

  // Wiring
  'dependency-cycle': 'Beans need each other in a way that cannot be built.',
  'ambiguous-dependency': 'Several beans match where one is needed.',
  'unsatisfied-dependency': 'No bean matches a required dependency.',

  // Decorators and aspects
  'invalid-decorator': 'A decorator is misplaced, or its arguments cannot be read from source.',
  'invalid-pointcut': 'A pointcut does not parse, or names what does not exist.',
  'invalid-advice': 'An advice method does not suit its declaration.',

  // Web
  'invalid-route': 'A route, or an argument of its handler, cannot be served as it is declared.',
  'ambiguous-route': 'Two routes match the same requests equally well.',
  'unused-path-variable': 'A path has a variable that no parameter of its handler takes.',

  // Integration
  'invalid-task': 'A scheduled or asynchronous method cannot run as it is declared.',
  'invalid-cache': 'A cache operation cannot work as it is declared.',
  'invalid-listener': 'A message listener cannot be called as it is declared.',
  'invalid-remoting': 'An interface cannot be served or called over HTTP as it is declared.',
  'invalid-export': 'A bean cannot be managed as it is declared.',

  // Warnings
  'ignored-decorator': 'A decorator of a module is not switched on by any document.',
  'unmatched-pointcut': 'A pointcut matches no method of any bean.',
  'invalid-repository': 'A repository, or one of its methods, cannot be implemented as it is declared.',
  'sync-transaction': 'A transactional method is not async.',
  'ignored-transactional': 'A transaction decorator is not switched on by any document.',
  'captured-scope': 'A singleton keeps one instance of a shorter-lived bean.',
  'overridden-bean': 'A definition is replaced by one in another file.',
  'untyped-literal': 'A number-like or boolean-like literal is passed as a string.',
  'value-for-ref': 'A literal is the name of a bean that was probably meant.',
  'inexact-division': 'A division of integer literals gives a fraction, unlike in Java.',

  // Converting and compiling
  'not-convertible': 'A document says something that the other format cannot.',
  'not-compilable': 'A definition could behave differently once it is compiled.',
  'compiled-otherwise': 'A compiled module is started with settings that it was not compiled for.',

  // At run time
  'module-failed': 'A module threw while it was imported.',
  'creation-failed': 'A constructor, factory, setter or callback threw.',
  'async-bean': 'A bean needs awaiting, but was asked for synchronously.',
  'inactive-scope': 'A bean is asked for outside its scope.',
  'inactive-context': 'A context is used before its refresh or after its close.',
  'destroy-failed': 'A stop or destroy callback threw.',
  'run-failed': 'A run-method threw.',
  'request-failed': 'A request failed with an error that nothing handled.',
  'task-failed': 'A scheduled or asynchronous method threw, and nothing awaited it.',
  'cache-failed': 'A cache could not be read or written.',
  'message-failed': 'A message could not be handled, or its broker could not be reached.',
  'socket-failed': 'A WebSocket handler threw.',
  'startup-stalled': 'Start-up waits for something that will never happen.',
  'shutdown-timeout': 'Shutdown did not finish in time.',
  'unknown-message': 'A message source has no such code.',
  'invalid-message': 'A message pattern does not parse, or does not suit its arguments.',
} as const;

export type ProblemCode = keyof typeof PROBLEM_CODES;
