import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value, Word } from '../../../definitions/value.js';
import type { DefinitionRegistry } from '../../../planning/definition-registry.js';
import type { Extension } from '../../../planning/extension.js';
import type { Planning } from '../../../planning/planning.js';
import { objectValue, refTo, textValue } from '../../../planning/module-values.js';
import { factoryOf } from './factory-name.js';

export function auditingOf({ extensions }: DefinitionRegistry): Auditing {
  if (!extensions.has('jpa')) extensions.set('jpa', new Auditing());
  return extensions.get('jpa') as Auditing;
}

/** `<jpa:auditing>`, which may stand before its factory or in another document. */
class Auditing implements Extension {
  /** For each factory, the entities that have audited fields. */
  readonly auditedEntities = new Map<string, Value>();
  readonly #elements: NamespaceElement[] = [];

  audit(element: NamespaceElement): void {
    this.#elements.push(element);
  }

  written(planning: Planning): void {
    for (const element of this.#elements) this.#addAuditing(element, planning);
  }

  #addAuditing(element: NamespaceElement, planning: Planning): void {
    const { attributes, position } = element;
    const factory = factoryOf(element);
    const entities = this.auditedEntities.get(factory.text);
    const definition = planning.definitions.get(factory.text);
    if (!entities || !definition) {
      const message = `'auditing' is for '${factory.text}', which is no <jpa:entity-manager-factory>`;
      const remedy = 'Define one, and name it in entity-manager-factory-ref.';
      return planning.report({ code: 'unknown-bean', message, remedy, position: factory.position });
    }
    const given = (name: string, make: (word: Word) => Value): Value | undefined =>
      attributes.has(name) ? make(attributes.get(name)!) : undefined;
    const auditing = objectValue(
      {
        entities,
        // Lazy, since it may well look its user up in a repository.
        auditorAware: given('auditor-aware-ref', (word) => refTo(word, true)),
        dateTimeProvider: given('date-time-provider-ref', refTo),
        setDates: given('set-dates', textValue),
        modifyOnCreation: given('modify-on-creation', textValue),
      },
      position,
    );
    const property = { name: { text: 'auditing', position }, value: auditing };
    planning.definitions.set(factory.text, {
      ...definition,
      properties: [...definition.properties, property],
    });
  }
}
