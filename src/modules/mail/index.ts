import { beanDefinition } from '../../definitions/bean-definition.js';
import type { NamespaceHandler } from '../../planning/documents/namespace-handler.js';
import { objectValue, ownBean, settingsOf } from '../../planning/module-values.js';
import { SENDER_CLASS, checkMail } from './checks.js';
import validate from './validate.generated.js';

export default {
  validate,
  install(element, site) {
    const { attributes, position } = element;
    const id = attributes.get('id') ?? { text: 'mailSender', position };
    const settings = objectValue(settingsOf(element, 'id', 'primary', 'health'), position);
    const primary = attributes.get('primary')?.text === 'true';
    site.registry.extensions.set('mail', { final: checkMail });
    site.register(ownBean(SENDER_CLASS, [settings], { name: id.text, primary, position }));

    if (attributes.get('health')?.text === 'true') {
      const factoryMethod = { text: 'healthIndicator', position };
      site.register(beanDefinition({ name: `${id.text}Health`, factoryBean: id, factoryMethod, position }));
    }
    if (!attributes.has('url') && !attributes.has('host'))
      site.problems.add({
        code: 'schema',
        message: `bean '${id.text}' names no mail server`,
        remedy: "Give it a 'host' or a 'url'. The URL memory: keeps the messages in an outbox.",
        position,
        bean: id.text,
      });
    return true;
  },
  parse(_element, context) {
    context.error('cannot stand inside a <bean>', 'Move it beside the beans, and refer to it.');
    return undefined;
  },
} satisfies NamespaceHandler;
