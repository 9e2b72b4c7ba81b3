import { type BeanDefinition, beanDefinition } from '../../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value, Word } from '../../../definitions/value.js';
import type { DefinitionRegistry } from '../../../planning/definition-registry.js';
import type { Extension } from '../../../planning/extension.js';
import type { Planning } from '../../../planning/planning.js';
import { type Member, type ObjectType, type Type, UNKNOWN } from '../../../reflection/type.js';
import { factoryOf, objectValue, refTo, textValue } from './values.js';

export function persistenceOf({ extensions }: DefinitionRegistry): Persistence {
  if (!extensions.has('jpa')) extensions.set('jpa', new Persistence());
  return extensions.get('jpa') as Persistence;
}

/** What the elements of this module leave for the passes. */
class Persistence implements Extension {
  /** For each factory, the entities that have audited fields. */
  readonly auditedEntities = new Map<string, Value>();
  readonly #auditing: NamespaceElement[] = [];
  readonly #views = new Map<Value, Type>();

  audit(element: NamespaceElement): void {
    this.#auditing.push(element);
  }

  /**
   * A bean that a method of a factory makes, and whose type only the user's source tells. Planning is shown the
   * factory as an object whose method returns that type.
   */
  product(
    factory: Word,
    method: string,
    type: Type,
    fields: Partial<BeanDefinition> & Pick<BeanDefinition, 'position'>,
  ): BeanDefinition {
    const { position } = fields;
    // It only stands for the view. A bean that is a value is never woven.
    const weaver = objectValue({}, position);
    this.#views.set(weaver, objectWith(method, type));
    const view = beanDefinition({ value: refTo(factory), weaver, position });
    return beanDefinition({
      ...fields,
      factoryObject: { kind: 'bean', definition: view, position },
      factoryMethod: { text: method, position },
    });
  }

  written(planning: Planning): void {
    for (const [weaver, type] of this.#views) planning.catalog.types.declareWoven(weaver, type);
    for (const element of this.#auditing) this.#addAuditing(element, planning);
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

function objectWith(name: string, returns: Type): ObjectType {
  const signature = { parameters: [{ type: UNKNOWN, optional: true, rest: true }], returns, strict: false };
  const type = { kind: 'function', signatures: [signature] } as const;
  const member: Member = { name, kind: 'method', type, optional: false, public: true, writable: false };
  const members = new Map([[name, member]]);
  return {
    kind: 'object',
    name: 'EntityManagerFactory',
    isClass: false,
    typeArguments: [],
    supertypes: [],
    members,
    open: true,
  };
}
