import { beanDefinition } from '../../../definitions/bean-definition.js';
import { decapitalised } from '../../../definitions/letter-case.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { didYouMean } from '../../../diagnostics/suggest.js';
import { isOwnType } from '../../../planning/beans/own-types.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import { ancestorsOf, methodNames } from '../../../planning/members.js';
import { exportValue, jsonValue, listValue, refTo } from '../../../planning/module-values.js';
import type { ObjectType } from '../../../reflection/type.js';
import { directoryOf } from '../../../resources/locator.js';
import { classReference } from '../../context/decorator-reader.js';
import { RepositoryReader } from './repository-reader.js';
import { modulesAt } from './sources.js';
import { factoryOf } from './factory-name.js';

/** An exported class or interface. */
interface Declared {
  readonly type: ObjectType;
  readonly reference: Word;
  readonly isConcrete: boolean;
}

/** `<jpa:repositories>`. */
export function scanRepositories(element: NamespaceElement, site: ModuleSite): void {
  const { attributes, children } = element;
  const base = attributes.get('base-package')!;
  const declared = modulesAt(base, 'base-package', site).flatMap((file) =>
    declaredIn(file, base.position, site),
  );
  const queries = new Map(children.map((query) => [query.attributes.get('name')!.text, query]));
  const postfix = attributes.get('repository-impl-postfix')?.text ?? 'Impl';
  const methods: string[] = [];
  const names = new Map<string, ObjectType>();

  for (const { type, reference, isConcrete } of declared) {
    const ancestors = ancestorsOf(type);
    const entity = ancestors.find((each) => each.name === 'Repository' && isOwnType(each))?.typeArguments[0];
    // One that is generic is only a base for others.
    if (!entity || isConcrete || (type.typeArguments.length > 0 && entity.kind !== 'object')) continue;
    const name = decapitalised(type.name);
    const position = type.position ?? base.position;
    const reader = new RepositoryReader(type, name, base.position, site);
    methods.push(...methodNames(type).map((method) => `${type.name}.${method}`));
    if (names.has(name)) reader.report('has the name of another repository', 'Rename one of them.');
    names.set(name, type);

    const fragments = ancestors.flatMap((each) =>
      declared.filter((other) => other.isConcrete && other.type.name === each.name + postfix),
    );
    const declaration = reader.read(
      entity,
      type.isClass ? reference : undefined,
      fragments.map((each) => each.type),
      queries,
    );
    const values = [
      jsonValue(declaration, position),
      listValue(reader.classes.map(exportValue), position),
      listValue(
        fragments.map((fragment) => refTo(fragmentBean(fragment, site))),
        position,
      ),
    ];
    const constructorArgs = values.map((value) => ({ value, position }));
    site.register(
      beanDefinition({
        name,
        factoryBean: factoryOf(element),
        factoryMethod: { text: 'createRepository', position },
        productTypes: [reference],
        constructorArgs,
        scanned: true,
        position,
      }),
    );
  }

  for (const query of children) {
    const { text, position } = query.attributes.get('name')!;
    const isRepeated = queries.get(text) !== query;
    if (methods.includes(text) && !isRepeated) continue;
    const message = `the query '${text}' ${isRepeated ? 'is given twice' : 'names no method of a repository'}`;
    const remedy = isRepeated
      ? 'Remove one.'
      : didYouMean(text, methods, 'Write it as in OwnerRepository.findRegulars.');
    site.problems.add({ code: 'invalid-repository', message, remedy, position });
  }
}

function declaredIn(module: string, position: Position, { reflector }: ModuleSite): Declared[] {
  const directory = directoryOf(position);
  const found = reflector.exportedNames(module).flatMap((name): Declared[] => {
    const reference = classReference({ module, path: [name] }, position);
    const type = reflector.resolveType(reference.text, directory);
    if (type?.kind !== 'object' || !type.id?.startsWith(`${module}#`)) return [];
    const value = type.isClass ? reflector.resolve(reference.text, directory) : undefined;
    return [
      {
        type,
        reference,
        isConcrete: Boolean(value?.found && value.type.kind === 'class' && !value.type.abstract),
      },
    ];
  });
  return [...new Map(found.map((each) => [each.type.id, each])).values()];
}

/** A document may define the bean of that name itself, to give it what autowiring cannot. */
function fragmentBean({ type, reference }: Declared, site: ModuleSite): Word {
  const name = decapitalised(type.name);
  const position = type.position ?? reference.position;
  if (!site.registry.definitions.has(name))
    site.register(
      beanDefinition({
        name,
        class: reference,
        autowire: 'constructor',
        autowireCandidate: false,
        scanned: true,
        position,
      }),
    );
  return { text: name, position };
}
