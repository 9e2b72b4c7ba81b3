import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { DefinitionRegistry } from '../../../planning/definition-registry.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import type { Extension } from '../../../planning/extension.js';
import {
  exportValue,
  jsonValue,
  listValue,
  objectValue,
  ownBean,
  settingsOf,
} from '../../../planning/module-values.js';
import type { Planning } from '../../../planning/planning.js';
import { classReference } from '../../context/decorator-reader.js';
import { Mappings } from './mappings.js';
import { PartReader } from './parts.js';

export function marshallersOf({ extensions }: DefinitionRegistry): Marshallers {
  if (!extensions.has('oxm')) extensions.set('oxm', new Marshallers());
  return extensions.get('oxm') as Marshallers;
}

/** Gives each marshaller the declared types of its classes. */
class Marshallers implements Extension {
  readonly #elements = new Map<string, NamespaceElement>();

  register(element: NamespaceElement, site: ModuleSite): void {
    const { attributes, position } = element;
    const name = attributes.get('id')?.text ?? 'marshaller';
    const settings = objectValue(settingsOf(element, 'id', 'primary'), position);
    const primary = attributes.get('primary')?.text === 'true';
    site.register(ownBean('beanwire/oxm#XmlMarshaller', [settings], { name, primary, position }));
    this.#elements.set(name, element);
  }

  merged(planning: Planning): void {
    for (const [name, element] of this.#elements) {
      const { position } = element;
      const definition = planning.definitions.get(name);
      // A later document may have replaced the bean.
      if (definition?.position !== position || definition.broken) continue;
      const reader = new PartReader(new Mappings(element, name, planning), planning.input.reflector);
      const declaration = jsonValue(reader.declare(), position);
      const classes = reader.classes.map((reference) => exportValue(classReference(reference, position)));
      const added = [declaration, listValue(classes, position)].map((value) => ({ value, position }));
      planning.definitions.set(name, {
        ...definition,
        constructorArgs: [...definition.constructorArgs, ...added],
      });
    }
  }
}
