import type { BeanSpec } from '../../definitions/bean-spec.js';
import type {
  NamespaceHandler,
  ParsedElement,
  ParserContext,
} from '../../planning/documents/namespace-handler.js';
import { findingsAt } from './extension.js';
import { scanComponents } from './scan.js';
import validate from './validate.generated.js';

const INSTEAD_OF_JMX: ReadonlyMap<string, string> = new Map([
  [
    'mbean-export',
    'Write <management:server/>, which serves the beans that have @ManagedResource or a <management:export>.',
  ],
  ['mbean-server', 'Write <management:server/>, and a <management:export> for each bean to show.'],
]);

function refuseJmx({ name }: ParsedElement, context: ParserContext): boolean {
  const remedy = INSTEAD_OF_JMX.get(name);
  if (remedy) context.error('is not supported, since Node has no JMX', remedy);
  return remedy !== undefined;
}

function placeholderConfigurer({ attributes }: ParsedElement): BeanSpec {
  const mode = attributes['system-properties-mode'] ?? 'ENVIRONMENT';
  const isLegacy = mode !== 'ENVIRONMENT';
  return {
    class: isLegacy
      ? 'org.springframework.beans.factory.config.PropertyPlaceholderConfigurer'
      : 'org.springframework.context.support.PropertySourcesPlaceholderConfigurer',
    properties: {
      ...supplyOf(attributes),
      ignoreUnresolvablePlaceholders: attributes['ignore-unresolvable'],
      valueSeparator: attributes['value-separator'],
      trimValues: attributes['trim-values'],
      nullValue: attributes['null-value'],
      systemPropertiesModeName: isLegacy ? `SYSTEM_PROPERTIES_MODE_${mode}` : undefined,
    },
  };
}

function overrideConfigurer({ attributes }: ParsedElement): BeanSpec {
  return {
    class: 'org.springframework.beans.factory.config.PropertyOverrideConfigurer',
    properties: { ...supplyOf(attributes), ignoreInvalidKeys: attributes['ignore-unresolvable'] },
  };
}

function supplyOf(attributes: ParsedElement['attributes']): BeanSpec['properties'] {
  const ref = attributes['properties-ref'];
  return {
    location: attributes['location'],
    properties: ref === undefined ? undefined : { ref },
    fileEncoding: attributes['file-encoding'],
    order: attributes['order'],
    ignoreResourceNotFound: attributes['ignore-resource-not-found'],
    localOverride: attributes['local-override'],
  };
}

export default {
  validate,
  install(element, site) {
    if (element.name === 'component-scan') scanComponents(element, site);
    else if (element.name === 'annotation-config') findingsAt(site).includesDocuments = true;
    else return false;
    return true;
  },
  parse(element, context) {
    if (refuseJmx(element, context)) return undefined;
    if (element.name === 'component-scan' || element.name === 'annotation-config')
      context.error('cannot stand in the place of a value', 'Move it beside the beans.');
    if (element.name === 'bind') context.error('belongs directly inside a <bean>', 'Move it there.');
    return element.name === 'property-override'
      ? overrideConfigurer(element)
      : placeholderConfigurer(element);
  },
  decorate(element, bean, context) {
    if (refuseJmx(element, context)) return bean;
    if (element.name !== 'bind') context.error('cannot stand inside a <bean>', 'Move it beside the beans.');
    return { ...bean, bindPrefix: element.attributes['prefix'] };
  },
} satisfies NamespaceHandler;
