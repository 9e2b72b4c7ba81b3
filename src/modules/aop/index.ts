import type { NamespaceHandler } from '../../planning/documents/namespace-handler.js';
import { aspectsOf } from './aspects.js';
import validate from './validate.generated.js';

export default {
  validate,
  install(element, { registry }) {
    if (element.name === 'scoped-proxy') return false;
    aspectsOf(registry).addElement(element);
    return true;
  },
  parse(element, context) {
    if (element.name === 'scoped-proxy') context.error('belongs directly inside a <bean>', 'Move it there.');
    else context.error('cannot stand inside a <bean>', 'Move it beside the beans.');
    return undefined;
  },
  decorate(element, bean, context) {
    if (element.name !== 'scoped-proxy')
      context.error('cannot stand inside a <bean>', 'Move it beside the beans.');
    return { ...bean, scopedProxy: true };
  },
} satisfies NamespaceHandler;
