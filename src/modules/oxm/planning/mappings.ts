import { decapitalised } from '../../../definitions/letter-case.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import type { Finding } from '../../../diagnostics/problem.js';
import { resolveInWord } from '../../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../../planning/planning.js';
import { findAnnotation, lineageOf } from '../../../reflection/annotations.js';
import type { Annotation, ObjectType, Parameter } from '../../../reflection/type.js';
import { directoryOf } from '../../../resources/locator.js';
import { DecoratorReader } from '../../context/decorator-reader.js';
import type { Field } from '../declaration.js';

const OURS = 'beanwire/oxm#';
const ROLES = new Map<string, FieldMapping['as']>([
  [`${OURS}XmlElement`, 'element'],
  [`${OURS}XmlAttribute`, 'attribute'],
  [`${OURS}XmlValue`, 'value'],
  [`${OURS}XmlTransient`, 'transient'],
]);

interface Names {
  readonly name?: string | undefined;
  readonly namespace?: string | undefined;
}

/** What a document or decorators say of a field. */
export interface FieldMapping extends Names {
  readonly as: Field['as'] | 'transient';
  readonly wrapper?: string | undefined;
  readonly position: Position;
}

interface Listed {
  readonly type: ObjectType;
  readonly element: NamespaceElement;
}

/** The types that one marshaller lists, and how types and their fields are named in XML. */
export class Mappings {
  readonly listed: readonly Listed[];
  readonly position: Position;
  readonly #bean: string;
  readonly #planning: Planning;
  readonly #decorators: DecoratorReader;

  constructor({ children, position }: NamespaceElement, bean: string, planning: Planning) {
    this.position = position;
    this.#bean = bean;
    this.#planning = planning;
    this.#decorators = new DecoratorReader((finding) => planning.report({ ...finding, bean }));
    this.listed = children.flatMap((element) => {
      const reference = this.#word(element, 'name');
      const type = reference && this.#typeNamed(reference);
      return type ? { type, element } : [];
    });
  }

  /** The message follows the name of the marshaller. */
  report(finding: Finding): undefined {
    this.#planning.reportOn(this.#bean, finding);
    return undefined;
  }

  elementOf({ id }: ObjectType): NamespaceElement | undefined {
    return this.listed.find(({ type }) => id !== undefined && type.id === id)?.element;
  }

  /** A class has the namespace of the class above it, but never its name. */
  namesOf(type: ObjectType): Names & { readonly name: string } {
    const lineage = lineageOf(type).map((each): Names => {
      const element = this.elementOf(each);
      const decorated = this.#namesIn(findAnnotation(each, `${OURS}XmlRootElement`), ['name', 'namespace']);
      return {
        name: this.#word(element, 'root')?.text ?? decorated.name,
        namespace: this.#word(element, 'namespace')?.text ?? decorated.namespace,
      };
    });
    return {
      name: lineage[0]!.name ?? (type.id === undefined ? 'object' : decapitalised(type.name)),
      namespace: lineage.find(({ namespace }) => namespace !== undefined)?.namespace,
    };
  }

  /** The fields that the document names for a type. */
  writtenFields(type: ObjectType): Word[] {
    return (this.elementOf(type)?.children ?? []).flatMap((field) => this.#word(field, 'name') ?? []);
  }

  /** That of the nearest class that has one. The document wins over decorators. */
  fieldOf(type: ObjectType, name: string, members: readonly string[]): FieldMapping | undefined {
    for (const each of lineageOf(type)) {
      const written = this.elementOf(each)?.children.find(
        (field) => this.#word(field, 'name')?.text === name,
      );
      const holders = [...members.map((member) => each.members.get(member)), this.#parameterOf(each, name)];
      const decorators = holders.flatMap((holder) => holder?.annotations ?? []);
      const mapping = written ? this.#written(written) : this.#decorated(name, decorators);
      if (mapping) return mapping;
    }
    return undefined;
  }

  checkHiddenMembers({ hiddenMembers = [] }: ObjectType): void {
    for (const decorator of hiddenMembers.flatMap(({ annotations = [] }) => annotations))
      if (decorator.id.startsWith(OURS) && ROLES.get(decorator.id) !== 'transient')
        this.#decorators.refuse(
          decorator,
          'stands on a #private member',
          'Put it on a getter that has a setter.',
        );
  }

  /** `experimentalDecorators` has the decorators of a parameter property on its parameter. */
  #parameterOf({ id = '', annotations }: ObjectType, name: string): Parameter | undefined {
    const file = id.slice(0, id.lastIndexOf('#'));
    const classes = annotations ? this.#planning.input.reflector.classesIn(file, 'all') : [];
    const declared = Array.isArray(classes) ? classes.find(({ type }) => type.instance.id === id) : undefined;
    return declared?.type.constructors
      .flatMap(({ parameters }) => parameters)
      .find((each) => each.name === name);
  }

  #written(field: NamespaceElement): FieldMapping {
    return {
      as: (field.attributes.get('as')?.text ?? 'element') as FieldMapping['as'],
      name: this.#word(field, 'xml-name')?.text,
      namespace: this.#word(field, 'namespace')?.text,
      wrapper: this.#word(field, 'wrapper')?.text,
      position: field.position,
    };
  }

  #decorated(name: string, decorators: readonly Annotation[]): FieldMapping | undefined {
    const [role, second] = decorators.filter(({ id }) => ROLES.has(id));
    const wrapper = decorators.find(({ id }) => id === `${OURS}XmlElementWrapper`);
    if (!role && !wrapper) return undefined;
    if (second) this.#decorators.refuse(second, `contradicts @${role!.name}`, 'Keep one of them.');
    const as = role ? ROLES.get(role.id)! : 'element';
    return {
      as,
      ...this.#namesIn(role, as === 'element' ? ['name', 'namespace'] : ['name']),
      wrapper: wrapper && (this.#namesIn(wrapper, ['name']).name ?? name),
      position: (role ?? wrapper)!.position,
    };
  }

  #namesIn(decorator: Annotation | undefined, keys: readonly (keyof Names)[]): Names {
    if (!decorator) return {};
    const [first] = decorator.args;
    const given = first?.kind === 'object' ? this.#decorators.options(decorator, 0, keys) : { name: first };
    return {
      name: this.#decorators.text(decorator, given.name)?.text,
      namespace: this.#decorators.text(decorator, given.namespace)?.text,
    };
  }

  #typeNamed({ text, position }: Word): ObjectType | undefined {
    const { reflector } = this.#planning.input;
    const type = reflector.resolveType(text, directoryOf(position));
    if (type?.kind === 'object') return type;
    const value = reflector.resolve(text, directoryOf(position));
    if (!value.found && (type === undefined || type.kind === 'unknown'))
      return this.report({
        code: value.code,
        message: value.message,
        remedy: value.remedy,
        position: value.position ?? position,
      });
    return this.report({
      code: 'type-mismatch',
      message: `cannot bind '${text}', which is no class or interface`,
      remedy: 'Name a class or an interface. Lists and unions are bound as the types of its fields.',
      position,
    });
  }

  #word(element: NamespaceElement | undefined, attribute: string): Word | undefined {
    const word = element?.attributes.get(attribute);
    return word && resolveInWord(word, this.#bean, this.#planning);
  }
}
