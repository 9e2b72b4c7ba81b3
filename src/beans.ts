// What Spring's and Java's class names stand for. Documents and compiled modules load this by name.
export {
  ReloadableResourceBundleMessageSource,
  ResourceBundleMessageSource,
} from './context/messages/resource-bundle-message-source.js';
export { StaticMessageSource } from './context/messages/static-message-source.js';
export { AsyncLocalScope } from './factory/async-local-scope.js';
export { ListFactoryBean, MapFactoryBean, SetFactoryBean } from './modules/beans/collection-factory-beans.js';
export { JavaValues } from './modules/beans/java-values.js';
export { PropertiesFactoryBean } from './modules/beans/properties-factory-bean.js';
export {
  ConversionService,
  CustomScopeConfigurer,
  PropertyPathFactoryBean,
  ProviderFactoryBean,
} from './modules/beans/support-beans.js';
