export { ApplicationContext, type ContextOptions, loadContext } from './context/application-context.js';
export { XmlBeanDefinitionReader, YamlBeanDefinitionReader } from './context/definition-readers.js';
export { DefaultListableBeanFactory } from './factory/default-listable-bean-factory.js';
export { AsyncLocalScope } from './factory/async-local-scope.js';
export { type Expression, parseExpression } from './expression/parse-expression.js';
export { DataBinder, type DataBinderOptions } from './conversion/data-binder.js';
export {
  ApplicationEvent,
  ContextClosedEvent,
  ContextRefreshedEvent,
  ContextStartedEvent,
  ContextStoppedEvent,
} from './context/events.js';
export {
  BeanCreationError,
  BeanCurrentlyInCreationError,
  BeanDefinitionStoreError,
  BeanNotOfRequiredTypeError,
  BeansError,
  NoSuchBeanDefinitionError,
  NoSuchMessageError,
  NoUniqueBeanDefinitionError,
  TypeMismatchError,
  UnsatisfiedDependencyError,
} from './diagnostics/errors.js';
export { SpelEvaluationError, SpelParseError } from './expression/errors.js';
export {
  Autowired,
  Bean,
  Component,
  Conditional,
  ConditionalOnBean,
  ConditionalOnMissingBean,
  ConditionalOnProperty,
  Configuration,
  ConfigurationProperties,
  DependsOn,
  EventListener,
  Import,
  ImportResource,
  Lazy,
  Order,
  PostConstruct,
  PreDestroy,
  Primary,
  Profile,
  PropertySource,
  Qualifier,
  Repository,
  Scope,
  Service,
  Value,
} from './decorators/decorators.js';
export { stereotype, type Stereotype } from './decorators/stereotype.js';

export type { MessageSource, MessageSourceResolvable } from './context/messages/message-source.js';
export type * from './context/roles.js';
export type { DataSize, Duration } from './conversion/quantities.js';
export type { BindingResult, Errors, FieldError, ObjectError, Validator } from './conversion/validation.js';
export type { BeanSpec, ValueSpec } from './definitions/bean-spec.js';
export type { Position } from './diagnostics/position.js';
export type { Problem } from './diagnostics/problem.js';
export type { Environment } from './environment/environment.js';
export type { BeanFactory, Beans } from './factory/bean-factory.js';
export type * from './factory/roles.js';
export type {
  NamespaceHandler,
  ParsedElement,
  ParserContext,
} from './planning/documents/namespace-handler.js';
export type { Resource, ResourceLoader } from './resources/resource.js';
