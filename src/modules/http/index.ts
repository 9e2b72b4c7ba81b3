import type { NamespaceHandler } from '../../planning/documents/namespace-handler.js';
import { checkSettings } from './planning/check-settings.js';
import { addClient } from './planning/client.js';
import { addExporter, addProxy } from './planning/remoting.js';
import validate from './validate.generated.js';

const ELEMENTS = { client: addClient, exporter: addExporter, proxy: addProxy };

export default {
  validate,
  install(element, site) {
    checkSettings(element, site);
    ELEMENTS[element.name as keyof typeof ELEMENTS](element, site);
    return true;
  },
  parse(_element, context) {
    context.error('cannot stand inside a <bean>', 'Move it beside the beans, and refer to it.');
    return undefined;
  },
} satisfies NamespaceHandler;
