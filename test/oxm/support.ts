import { beans } from '../docs/support.js';
import { serve } from '../web/support.js';

export const DECORATORS = `import { XmlAttribute, XmlElement, XmlElementWrapper, XmlRootElement, XmlTransient, XmlValue } from 'beanwire/oxm';`;

export function marshallerOf(names, attributes = '') {
  const bound = names.map((name) => `<oxm:class-to-be-bound name="./model.ts#${name}"/>`);
  return `<oxm:marshaller ${attributes}>${bound.join('')}</oxm:marshaller>`;
}

/** The marshaller of some types, and the classes of their module. */
export async function bind(source, names, attributes) {
  const classes = Array.from(source.matchAll(/export (?:abstract )?class (\w+)/g), ([, name]) => name);
  const { context } = await serve({
    'beans.xml': beans(marshallerOf(names, attributes), '<bean id="model" class="./model.ts#classes"/>'),
    'model.ts': `${DECORATORS}\n${source}\nexport function classes() { return { ${classes} }; }`,
  });
  return { marshaller: context.getBean('marshaller'), ...context.getBean('model') };
}

/** Without the declarations that every document has. */
export function bare(xml) {
  return xml.replace(/^<\?.*?\?>/, '').replace(/ xmlns:xsi="[^"]*"/, '');
}
