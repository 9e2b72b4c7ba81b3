// A role is recognised by its distinctive methods, so that beans need import nothing from us.

export const FACTORY_BEAN = ['getObject', 'getObjectType'] as const;
export const LIFECYCLE = ['start', 'stop', 'isRunning'] as const;

/** A bean that has any one of these is a post-processor. */
export const BEAN_POST_PROCESSING = [
  'postProcessBeforeInitialization',
  'postProcessAfterInitialization',
  'postProcessBeforeDestruction',
] as const;
export const FACTORY_POST_PROCESSING = [
  'postProcessBeanDefinitionRegistry',
  'postProcessBeanFactory',
] as const;

/** Callbacks only where the document does not set the property, and the parameter takes an object. */
export const CONTEXT_AWARE = [
  'setEnvironment',
  'setResourceLoader',
  'setApplicationEventPublisher',
  'setMessageSource',
] as const;

export const AWARE: readonly string[] = [
  'setBeanName',
  'setBeanFactory',
  'setApplicationContext',
  ...CONTEXT_AWARE,
];

/** The methods that the factory must know of before it builds a bean. */
export const ROLE_METHODS: readonly string[] = [
  ...FACTORY_BEAN,
  ...LIFECYCLE,
  ...BEAN_POST_PROCESSING,
  ...FACTORY_POST_PROCESSING,
  'isAutoStartup',
  'getOrder',
  'onApplicationEvent',
];

/** Starts the name of the real bean behind a scoped proxy. */
export const SCOPED_TARGET = 'scopedTarget.';

/** What an expression calls the factory, unless a bean has that name. */
export const BEAN_FACTORY = 'beanFactory';
