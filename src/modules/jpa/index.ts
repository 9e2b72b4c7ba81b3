import type { NamespaceHandler } from '../../planning/documents/namespace-handler.js';
import { auditingOf } from './planning/auditing.js';
import { registerFactory } from './planning/factories.js';
import { scanRepositories } from './planning/repositories.js';
import { FACTORY_NAME } from './planning/factory-name.js';
import validate from './validate.generated.js';

export default {
  validate,
  install(element, site) {
    if (element.name === 'entity-manager-factory') registerFactory(element, site);
    else if (element.name === 'repositories') scanRepositories(element, site);
    else if (element.name === 'auditing') auditingOf(site.registry).audit(element);
    else return false;
    return true;
  },
  parse({ attributes }, context) {
    if (context.isNested) context.error('cannot stand inside a <bean>', 'Move it beside the beans.');
    return {
      factoryBean: attributes['entity-manager-factory-ref'] ?? FACTORY_NAME,
      factoryMethod: 'populate',
      constructorArgs: [attributes['locations'] ?? ''],
      autowireCandidate: false,
    };
  },
} satisfies NamespaceHandler;
