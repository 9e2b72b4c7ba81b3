import { resolve } from 'node:path';
import type { Target } from '../../conversion/target.js';
import type { BeanDefinition } from '../../definitions/bean-definition.js';
import type { Word } from '../../definitions/value.js';
import { isFactoryBean } from '../../planning/bean-types.js';
import { dependenciesOf } from '../../planning/dependencies.js';
import type { BeanPlan, ValuePlan } from '../../planning/plan.js';
import type { ExportReference } from '../../reflection/export-reference.js';
import { isPath, parseClassReference } from '../../reflection/locating/class-reference.js';
import { directoryOf } from '../../resources/locator.js';
import type { Application, Bean } from '../application.js';
import { callOf } from '../call.js';
import { isIdentifier, literal, specifierOf } from './specifier.js';

const BUILT_IN: Readonly<Record<string, string>> = {
  environment: "import('beanwire').Environment",
  systemProperties: 'Map<string, string>',
  systemEnvironment: 'Map<string, string>',
};

/** What `util:list`, `util:set` and `util:map` stand for, and the property that holds the members. */
const COLLECTION_SOURCES = new Map([
  ['ListFactoryBean', 'sourceList'],
  ['SetFactoryBean', 'sourceSet'],
  ['MapFactoryBean', 'sourceMap'],
]);

const SCALARS: Partial<Record<Target['kind'], string>> = {
  string: 'string',
  number: 'number',
  integer: 'number',
  duration: 'number',
  'data-size': 'number',
  bigint: 'bigint',
  boolean: 'boolean',
  date: 'Date',
  url: 'URL',
  regexp: 'RegExp',
  locale: 'Intl.Locale',
};

/**
 * Spells the type of one bean by how it is made, and leaves the working out to the compiler, which sees more
 * than we do: generics, `@types` packages, and types that are not exported.
 */
export class TypeWriter {
  /** Whether it has named a module for which the compiler may have no declarations. */
  mayLackDeclarations = false;
  readonly #application: Application;
  readonly #file: string;

  constructor(application: Application, file: string) {
    this.#application = application;
    this.#file = file;
  }

  /** What `getBean(name)` gives. */
  productOf(bean: Bean): string {
    if (bean.builtIn) return BUILT_IN[bean.name] ?? 'unknown';
    if (!bean.plan) return 'unknown';
    const [declared] = bean.definition.productTypes ?? [];
    if (declared) return this.#ofType(declared);
    const source = this.#collectionSource(bean.plan);
    // The compiler refuses a type that leads back to itself.
    if ((source || bean.plan.creation.kind !== 'new') && this.#isInCycle(bean)) return 'unknown';
    if (source) return this.#ofValue(source);
    const made = this.madeBy(bean.plan, bean.definition);
    const { type } = this.#application.planning.catalog.types.makerOf(bean.definition);
    const mayBeFactory = type.kind === 'unknown' ? bean.plan.creation.kind !== 'value' : isFactoryBean(type);
    return mayBeFactory ? `Product<${made}>` : made;
  }

  /** What the constructor or factory method gives, which for a FactoryBean is `getBean('&name')`. */
  madeBy({ creation }: BeanPlan, definition?: BeanDefinition): string {
    switch (creation.kind) {
      case 'new':
        return `Instance<${this.#ofValue(creation.class)}>`;
      case 'function':
        return this.#resultOf(this.#ofExport(creation.function), definition);
      case 'method':
        return this.#resultOf(
          `Member<${this.#ofValue(creation.owner)}, ${literal(creation.method)}>`,
          definition,
        );
      case 'value':
        return this.#ofValue(creation.value);
      default:
        return 'unknown';
    }
  }

  /** The compiler infers from the last overload, so an earlier one is picked out by its place. */
  #resultOf(callee: string, definition: BeanDefinition | undefined): string {
    const { planning } = this.#application;
    const all = definition ? planning.catalog.types.makerOf(definition).signatures : [];
    const chosen = definition && callOf(definition, planning).signatures.at(-1);
    if (!chosen || chosen === all.at(-1)) return `Result<${callee}>`;
    const pattern = all.map(
      (signature) => `(...args: never): ${signature === chosen ? 'infer R' : 'unknown'}`,
    );
    return `Settled<${callee} extends { ${pattern.join('; ')} } ? R : unknown>`;
  }

  #ofType({ text, position }: Word): string {
    const { specifier, path } = parseClassReference(text);
    const module = isPath(specifier) ? resolve(directoryOf(position), specifier) : specifier;
    return [`import(${literal(specifierOf({ module, path }, this.#file))})`, ...path].join('.');
  }

  #ofExport(reference: ExportReference): string {
    const module = `typeof import(${literal(specifierOf(reference, this.#file))})`;
    const [first = 'default', ...rest] = reference.path;
    const isSource = reference.package === undefined && /\.(?:m?ts|tsx)$/.test(reference.module);
    this.mayLackDeclarations ||= !isSource && reference.package !== 'beanwire/beans';
    if (isSource && first !== 'default' && reference.path.every(isIdentifier))
      return [module, ...reference.path].join('.');
    const member = (owner: string, name: string): string => `Member<${owner}, ${literal(name)}>`;
    return rest.reduce(member, first === 'default' ? `Default<${module}>` : member(module, first));
  }

  #ofValue(value: ValuePlan): string {
    switch (value.kind) {
      case 'constant':
        if (value.value === null) return 'null';
        return SCALARS[typeof value.value as Target['kind']] ?? 'unknown';
      case 'deferred':
        return 'string';
      case 'converted':
        return SCALARS[value.target.kind] ?? 'unknown';
      case 'export':
        return this.#ofExport(value.reference);
      case 'ref':
        return this.#ofReference(value.name);
      case 'proxy':
        return this.#ofReference(value.bean.name);
      case 'bean': {
        const source = this.#collectionSource(value.plan);
        return source ? this.#ofValue(source) : `Product<${this.madeBy(value.plan)}>`;
      }
      case 'array':
      case 'set':
        return `${value.kind === 'set' ? 'Set' : 'Array'}<${this.#unionOf(value.items)}>`;
      case 'map':
      case 'object': {
        const values = this.#unionOf(value.entries.map(([, item]) => item));
        if (value.kind === 'object') return `Record<string, ${values}>`;
        return `Map<${this.#unionOf(value.entries.map(([key]) => key))}, ${values}>`;
      }
      default:
        return 'unknown';
    }
  }

  #ofReference(written: string): string {
    const name = written.replace(/^&/, '');
    const bean = this.#application.beans.get(name);
    const isDeclared = bean && !bean.anonymous && (name === written || hasFactory(bean, this.#application));
    return isDeclared ? `Beans[${literal(written)}]` : 'unknown';
  }

  #unionOf(values: readonly ValuePlan[]): string {
    const members = new Set(values.map((value) => this.#ofValue(value)));
    return members.size === 0 || members.has('unknown') ? 'unknown' : [...members].join(' | ');
  }

  #collectionSource({ creation, properties }: BeanPlan): ValuePlan | undefined {
    const reference =
      creation.kind === 'new' && creation.class.kind === 'export' ? creation.class.reference : undefined;
    const property = reference?.package === 'beanwire/beans' && COLLECTION_SOURCES.get(reference.path[0]!);
    const source = properties?.find(({ name }) => name === property)?.value;
    return source && ('items' in source || 'entries' in source) ? source : undefined;
  }

  /** Whether its type is spelt with the types of other beans, and theirs in the end with its own. */
  #isInCycle(start: Bean): boolean {
    const reached = new Set(this.#typeSources(start));
    for (const bean of reached) for (const next of this.#typeSources(bean)) reached.add(next);
    return reached.has(start);
  }

  #typeSources({ plan }: Bean): Bean[] {
    if (!plan) return [];
    const { creation } = plan;
    const source =
      this.#collectionSource(plan) ??
      (creation.kind === 'method' ? creation.owner : creation.kind === 'value' ? creation.value : undefined);
    if (!source) return [];
    const { name, position, scope } = plan;
    return dependenciesOf({
      name,
      position,
      scope,
      creation: { kind: 'value', value: source, position },
    }).flatMap((dependency) => this.#application.beans.get(dependency.name) ?? []);
  }
}

export function hasFactory({ plan, definition }: Bean, { planning }: Application): boolean {
  return (
    plan !== undefined &&
    !definition.scopedProxy &&
    isFactoryBean(planning.catalog.types.makerOf(definition).type)
  );
}
