import type { DefaultListableBeanFactory } from '../factory/default-listable-bean-factory.js';
import type { ApplicationContext } from './application-context.js';
import type { MessageSource } from './messages/message-source.js';

type Awaitable<Value> = Value | Promise<Value>;

/** Hears the events that are of its parameter's declared type. */
export interface ApplicationListener<Event = unknown> {
  onApplicationEvent(event: Event): Awaitable<void>;
}

export interface ApplicationEventPublisher {
  /**
   * Calls the listeners in order, at once as long as they are synchronous, and awaits any that is not.
   * An error of a listener ends the round: it is thrown, or if one was awaited before, it rejects.
   */
  publishEvent(event: unknown): Promise<void>;
}

export interface ApplicationContextAware {
  setApplicationContext(context: ApplicationContext): void;
}

export interface ApplicationEventPublisherAware {
  setApplicationEventPublisher(publisher: ApplicationEventPublisher): void;
}

export interface MessageSourceAware {
  setMessageSource(messages: MessageSource): void;
}

/** Started by `context.start()`, and stopped before anything is destroyed. */
export interface Lifecycle {
  start(): Awaitable<void>;
  stop(): Awaitable<void>;
  isRunning(): boolean;
  /** Lower phases start earlier and stop later. The default is 0. */
  getPhase?(): number;
}

/** A life cycle that can start with the context. */
export interface SmartLifecycle extends Lifecycle {
  isAutoStartup(): boolean;
}

/** May change definitions before the other beans are built. */
export interface BeanFactoryPostProcessor {
  postProcessBeanFactory(factory: DefaultListableBeanFactory): Awaitable<void>;
}

/** Runs before every BeanFactoryPostProcessor, and so may add more of them. */
export interface BeanDefinitionRegistryPostProcessor {
  postProcessBeanDefinitionRegistry(registry: DefaultListableBeanFactory): Awaitable<void>;
}
