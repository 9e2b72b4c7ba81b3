import type { NamespaceHandler } from '../../planning/documents/namespace-handler.js';
import { marshallersOf } from './planning/extension.js';
import validate from './validate.generated.js';

export default {
  validate,
  install(element, site) {
    marshallersOf(site.registry).register(element, site);
    return true;
  },
  parse(_element, context) {
    context.error('cannot stand in the place of a value', 'Move it beside the beans, and refer to it.');
    return undefined;
  },
} satisfies NamespaceHandler;
