import type { BeanDefinition } from '../definitions/bean-definition.js';
import type { Finding } from '../diagnostics/problem.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Planning } from './planning.js';
import { CACHE_EQUIVALENTS } from './well-known-cache.js';
import { dataSource, sameAs } from './well-known-data-access.js';
import { JMS_EQUIVALENTS } from './well-known-jms.js';
import * as proxies from './well-known-proxies.js';
import * as rewrites from './well-known-rewrites.js';
import { TASK_EQUIVALENTS } from './well-known-task.js';
import { WEB_EQUIVALENTS } from './well-known-web.js';
import { WEBSOCKET_EQUIVALENTS } from './well-known-websocket.js';

export interface RewriteContext {
  /** The top-level bean. */
  readonly name: string;
  readonly planning: Planning;
  report(finding: Finding): void;
}

export type Rewrite = (definition: BeanDefinition, context: RewriteContext) => BeanDefinition;

const CONFIG = 'org.springframework.beans.factory.config.';
const SUPPORT = 'org.springframework.context.support.';
const AOP = 'org.springframework.aop.';
const JDBC = 'org.springframework.jdbc.';
const OWN_AOP = 'beanwire/aop#';

/** A name is an export of `beanwire/beans`: a class, or in lower case a factory function. */
const EQUIVALENTS = new Map<string, string | Rewrite>([
  ...each('java.lang.', 'String', 'string'),
  ...each('java.lang.', 'Boolean', 'boolean'),
  ...each('java.lang.', 'Integer Long Short Byte', rewrites.wrapper('integer')),
  ...each('java.lang.', 'Double Float', 'number'),
  ...each('java.lang.', 'Object', 'object'),
  ...each('java.math.', 'BigInteger', 'bigint'),
  ...each('java.net.', 'URL URI', 'url'),
  ...each('java.util.', 'Date', 'date'),
  ...each('java.util.', 'Locale', 'locale'),
  ...each('java.util.', 'ArrayList LinkedList Vector ArrayDeque concurrent.CopyOnWriteArrayList', 'list'),
  ...each('java.util.', 'HashSet LinkedHashSet concurrent.CopyOnWriteArraySet', 'set'),
  ...each('java.util.', 'TreeSet', 'sortedSet'),
  ...each('java.util.', 'HashMap LinkedHashMap Hashtable concurrent.ConcurrentHashMap', 'map'),
  ...each('java.util.', 'TreeMap', 'sortedMap'),
  ...each('java.util.', 'Properties', 'properties'),
  ...each(CONFIG, 'ListFactoryBean', 'ListFactoryBean'),
  ...each(CONFIG, 'SetFactoryBean', 'SetFactoryBean'),
  ...each(CONFIG, 'MapFactoryBean', 'MapFactoryBean'),
  ...each(CONFIG, 'PropertiesFactoryBean YamlPropertiesFactoryBean', rewrites.properties),
  ...each(CONFIG, 'FieldRetrievingFactoryBean', rewrites.field),
  ...each(CONFIG, 'PropertyPathFactoryBean', rewrites.propertyPath),
  ...each(CONFIG, 'MethodInvokingFactoryBean MethodInvokingBean', rewrites.methodInvoking),
  ...each(CONFIG, 'ObjectFactoryCreatingFactoryBean ProviderCreatingFactoryBean', rewrites.objectFactory),
  ...each(CONFIG, 'CustomScopeConfigurer', rewrites.scopeConfigurer(equivalentOf)),
  ...each(CONFIG, 'PropertyPlaceholderConfigurer PropertyOverrideConfigurer', rewrites.misplacedConfigurer),
  ...each(SUPPORT, 'PropertySourcesPlaceholderConfigurer', rewrites.misplacedConfigurer),
  ...each(SUPPORT, 'ResourceBundleMessageSource', 'ResourceBundleMessageSource'),
  ...each(SUPPORT, 'ReloadableResourceBundleMessageSource', 'ReloadableResourceBundleMessageSource'),
  ...each(SUPPORT, 'StaticMessageSource', 'StaticMessageSource'),
  ...each(SUPPORT, 'ConversionServiceFactoryBean', 'ConversionService'),
  ...each(SUPPORT, 'SimpleThreadScope', 'AsyncLocalScope'),
  ...each(AOP, 'framework.ProxyFactoryBean', proxies.proxyFactory),
  ...each(AOP, 'target.HotSwappableTargetSource', proxies.hotSwappable),
  ...each(AOP, 'target.LazyInitTargetSource', proxies.lazy),
  ...each(AOP, 'target.CommonsPool2TargetSource target.CommonsPoolTargetSource', proxies.pooled),
  ...each(OWN_AOP, 'ProxyFactoryBean', proxies.proxyFactory),
  ...each(OWN_AOP, 'LazyInitTargetSource', proxies.lazy),
  ...each(OWN_AOP, 'PooledTargetSource', proxies.pooled),
  ...each(
    JDBC,
    'core.JdbcTemplate core.namedparam.NamedParameterJdbcTemplate',
    sameAs('beanwire/jdbc#JdbcTemplate'),
  ),
  ...each(JDBC, 'core.simple.SimpleJdbcInsert', sameAs('beanwire/jdbc#SimpleJdbcInsert')),
  ...each(JDBC, 'core.simple.SimpleJdbcCall', sameAs('beanwire/jdbc#SimpleJdbcCall')),
  ...each(
    JDBC,
    'datasource.DataSourceTransactionManager support.JdbcTransactionManager',
    sameAs('beanwire/jdbc#DataSourceTransactionManager'),
  ),
  ...each(JDBC, 'datasource.DriverManagerDataSource', dataSource),
  ...each('com.zaxxer.hikari.', 'HikariDataSource', dataSource),
  ...each('org.apache.commons.', 'dbcp.BasicDataSource dbcp2.BasicDataSource', dataSource),
  ...each(
    'org.springframework.transaction.',
    'support.TransactionTemplate',
    sameAs('beanwire/tx#TransactionTemplate'),
  ),
  ...each(
    'org.springframework.orm.jpa.',
    'JpaTransactionManager',
    sameAs('beanwire/jpa#JpaTransactionManager'),
  ),
  ...CACHE_EQUIVALENTS,
  ...JMS_EQUIVALENTS,
  ...each('org.springframework.mail.', 'SimpleMailMessage', sameAs('beanwire/mail#SimpleMailMessage')),
  ...TASK_EQUIVALENTS,
  ...WEB_EQUIVALENTS,
  ...WEBSOCKET_EQUIVALENTS,
]);

/** Classes whose work an element does, with settings too different to carry over. */
const ELEMENTS = new Map([
  ['JavaMailSenderImpl', 'mail:sender'],
  ['RestTemplate', 'http:client'],
  ['HttpInvokerServiceExporter', 'http:exporter'],
  ['HttpInvokerProxyFactoryBean', 'http:proxy'],
  ['InternalResourceViewResolver', 'mvc:view-resolvers'],
  ['Jaxb2Marshaller', 'oxm:marshaller'],
  ['MBeanExporter', 'management:export'],
]);

function each(prefix: string, names: string, equivalent: string | Rewrite): [string, string | Rewrite][] {
  return names.split(' ').map((name) => [prefix + name, equivalent]);
}

/** `PropertyPlaceholderConfigurer` for its full name, if that is in the table. */
export function simpleSpringName(written: string | undefined): string | undefined {
  return written !== undefined && EQUIVALENTS.has(written)
    ? written.slice(written.lastIndexOf('.') + 1)
    : undefined;
}

export function equivalentOf(definition: BeanDefinition, context: RewriteContext): BeanDefinition {
  const written = definition.class;
  if (!written || definition.broken) return definition;
  const equivalent = EQUIVALENTS.get(written.text);
  if (!equivalent && !/^(?:org\.springframework|javax?)\./.test(written.text)) return definition;
  if (typeof equivalent === 'function') return equivalent(definition, context);
  if (equivalent) return rewrites.asOwn(equivalent, definition, context);
  const element = ELEMENTS.get(written.text.slice(written.text.lastIndexOf('.') + 1));
  context.report({
    code: 'unknown-module',
    message: `has the class '${written.text}', for which beanwire has no equivalent`,
    remedy: element
      ? `Write <${element}/> in its place.`
      : didYouMean(
          written.text,
          EQUIVALENTS.keys(),
          'Name a class of your own or from an npm package in its place.',
        ),
    position: written.position,
  });
  return { ...definition, broken: true };
}
