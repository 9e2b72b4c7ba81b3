import type { NamespaceHandler } from '../../planning/documents/namespace-handler.js';
import { socketsOf } from './planning/extension.js';
import validate from './validate.generated.js';

export default {
  validate,
  install(element, site) {
    socketsOf(site.registry).addElement(element, site);
    return true;
  },
  parse(_element, context) {
    context.error('cannot stand inside a <bean>', 'Move it beside the beans.');
    return undefined;
  },
} satisfies NamespaceHandler;
