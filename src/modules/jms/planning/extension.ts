import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { DefinitionRegistry } from '../../../planning/definition-registry.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import type { Extension } from '../../../planning/extension.js';
import type { Planning } from '../../../planning/planning.js';
import { checkSettings } from './check-settings.js';
import { DecoratedListeners } from './decorated.js';
import { connectionOf, templateOf } from './definitions.js';
import { addListener, writtenListeners } from './listeners.js';

/** Spring's attributes that cannot be honoured, and what to do without them. */
const REFUSED = new Map([
  ['selector', 'RabbitMQ has none. Send each kind to its own queue, or to a topic such as orders.paid.'],
  ['container-class', 'Remove it: there is one kind of container.'],
  ['destination-resolver', 'Remove it, and write the names of destinations with placeholders.'],
  ['back-off', 'Remove it: a lost connection is always opened again with a growing pause.'],
]);

export function messagingOf({ extensions }: DefinitionRegistry): Messaging {
  if (!extensions.has('jms')) extensions.set('jms', new Messaging());
  return extensions.get('jms') as Messaging;
}

/** Makes beans of the `jms` elements. Listeners wait until the types of all beans are known. */
class Messaging implements Extension {
  /** The names of the connections and templates. */
  readonly #beans = new Set<string>();
  readonly #containers: NamespaceElement[] = [];
  #annotationDriven: NamespaceElement | undefined;

  addElement(element: NamespaceElement, site: ModuleSite): void {
    if (element.name === 'annotation-driven') this.#annotationDriven ??= element;
    else if (element.name === 'listener-container') this.#containers.push(withoutRefused(element, site));
    else {
      const definition = element.name === 'connection' ? connectionOf(element) : templateOf(element);
      this.#beans.add(definition.name!);
      site.register(definition);
    }
  }

  merged(planning: Planning): void {
    for (const name of this.#beans) {
      const definition = planning.definitions.get(name);
      if (!definition?.class?.text.startsWith('beanwire/jms#')) continue;
      for (const { value } of definition.constructorArgs) checkSettings(value, 'invalid-value', planning);
    }
    const listeners = this.#containers.flatMap((container) => writtenListeners(container, planning));
    if (this.#annotationDriven) {
      planning.switchedOn.add('jms');
      listeners.push(...new DecoratedListeners(this.#annotationDriven, this.#containers, planning).find());
    }
    for (const listener of listeners) addListener(listener, planning);
  }
}

function withoutRefused(element: NamespaceElement, site: ModuleSite): NamespaceElement {
  const attributes = new Map(element.attributes);
  for (const [name, { position }] of element.attributes) {
    const remedy = REFUSED.get(name);
    if (!remedy) continue;
    attributes.delete(name);
    site.problems.add({
      code: 'invalid-listener',
      message: `a listener cannot have a '${name}'`,
      remedy,
      position,
    });
  }
  return { ...element, attributes, children: element.children.map((child) => withoutRefused(child, site)) };
}
