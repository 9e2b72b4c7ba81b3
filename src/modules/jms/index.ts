import type { NamespaceHandler } from '../../planning/documents/namespace-handler.js';
import { messagingOf } from './planning/extension.js';
import validate from './validate.generated.js';

export default {
  validate,
  install(element, site) {
    messagingOf(site.registry).addElement(element, site);
    return true;
  },
  parse(_element, context) {
    context.error('cannot stand inside a <bean>', 'Move it beside the beans, and refer to it by its id.');
    return undefined;
  },
} satisfies NamespaceHandler;
