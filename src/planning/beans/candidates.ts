import type { BeanDefinition } from '../../definitions/bean-definition.js';
import { isSubtype } from '../../reflection/relations.js';
import type { Type } from '../../reflection/type.js';
import type { KnownBean } from '../catalog.js';
import { fitsByName } from '../live-values.js';
import { shapeOf } from './shape-of.js';
import type { Subject } from './subject.js';

/** A bean that autowiring may choose. */
export interface Contender {
  readonly bean: KnownBean;
  /** False when source cannot tell its type. */
  readonly certain: boolean;
}

export interface Wish {
  readonly qualifier?: string;
  /** The name of the parameter, which breaks a tie. */
  readonly name?: string;
  /** A collection never holds the bean that it belongs to. */
  readonly excludesSelf?: boolean;
}

/** The beans of one type and qualifier, whoever asks. */
interface Pool {
  readonly all: readonly Contender[];
  /** The rest is of those whose type is certain. */
  readonly byDefinition: ReadonlyMap<BeanDefinition, Contender>;
  readonly primaries: readonly Contender[];
  /** How many of them each factory bean makes. */
  readonly madeBy: ReadonlyMap<string, number>;
}

/** By the revision of their catalog. */
const pools = new WeakMap<object, Map<Type, Map<string | undefined, Pool>>>();

export function contendersFor(type: Type, wish: Wish, subject: Subject): Contender[] {
  const { all } = poolOf(type, wish.qualifier, subject);
  // As in Spring, a bean and what it makes are its own dependency only when nothing else will do.
  const others = all.filter((contender) => !isOwn(contender, subject));
  if (others.length > 0) return others;
  return all.filter(
    ({ bean, certain }) => certain && !(bean.definition === subject.definition && wish.excludesSelf),
  );
}

/**
 * The certain contenders that are primary or have the wished name, and how many certain ones there are.
 * Thousands of beans can ask this about thousands of others.
 */
export function favouritesFor(
  type: Type,
  wish: Wish,
  subject: Subject,
): { favourites: Contender[]; among: number } {
  const { byDefinition, primaries, madeBy } = poolOf(type, wish.qualifier, subject);
  const namesake = wish.name === undefined ? undefined : subject.catalog.find(wish.name);
  const named = namesake && byDefinition.get(namesake.definition);
  const favourites = [...new Set(named ? [...primaries, named] : primaries)].filter(
    (each) => !isOwn(each, subject),
  );
  const own = Number(byDefinition.has(subject.definition)) + (madeBy.get(subject.name) ?? 0);
  return { favourites, among: byDefinition.size - own };
}

function isOwn({ bean }: Contender, { definition, name }: Subject): boolean {
  return bean.definition === definition || factoryOf(bean) === name;
}

function factoryOf({ up, definition }: KnownBean): string | undefined {
  return up === 0 ? definition.factoryBean?.text : undefined;
}

function poolOf(type: Type, qualifier: string | undefined, subject: Subject): Pool {
  const { revision } = subject.catalog;
  if (!pools.has(revision)) pools.set(revision, new Map());
  const byType = pools.get(revision)!;
  if (!byType.has(type)) byType.set(type, new Map());
  const byQualifier = byType.get(type)!;
  if (!byQualifier.has(qualifier)) byQualifier.set(qualifier, gather(type, qualifier, subject));
  return byQualifier.get(qualifier)!;
}

function gather(type: Type, qualifier: string | undefined, subject: Subject): Pool {
  const beans = type.kind === 'unknown' ? qualifiedBeans(qualifier, subject) : subject.catalog.mayBeOf(type);
  const all = beans
    .filter(
      (bean) =>
        qualifier === undefined ||
        bean.definition.qualifiers.includes(qualifier) ||
        isNamed(bean, qualifier, subject),
    )
    .flatMap((bean): Contender | [] => {
      const certain = isOfType(bean, type, subject);
      return certain === false ? [] : { bean, certain: certain === true };
    });

  const certain = all.filter((contender) => contender.certain);
  const madeBy = new Map<string, number>();
  for (const factory of certain.flatMap(({ bean }) => factoryOf(bean) ?? []))
    madeBy.set(factory, (madeBy.get(factory) ?? 0) + 1);
  return {
    all,
    byDefinition: new Map(certain.map((contender) => [contender.bean.definition, contender])),
    primaries: certain.filter(({ bean }) => bean.definition.primary),
    madeBy,
  };
}

/** The contenders that are left after `primary` and the name have had their say. */
export function prefer(
  contenders: readonly Contender[],
  wish: Wish,
  subject: Subject,
  among: number = contenders.length,
): { winners: readonly Contender[]; reason: string } {
  if (among <= 1)
    return {
      winners: contenders,
      reason: `the only ${wish.qualifier === undefined ? 'bean' : `'${wish.qualifier}' bean`}`,
    };
  const primaries = contenders.filter(({ bean }) => bean.definition.primary);
  if (primaries.length > 0) {
    const nearest = primaries.filter(({ bean }) => bean.up === primaries[0]!.bean.up);
    return { winners: nearest, reason: `the primary one of ${among} beans` };
  }
  const named = contenders.filter(({ bean }) => wish.name !== undefined && isNamed(bean, wish.name, subject));
  return {
    winners: named.length > 0 ? named : contenders,
    reason: `named like the parameter, among ${among} beans`,
  };
}

/** Undefined when only run time can tell. */
function isOfType({ definition, home }: KnownBean, type: Type, subject: Subject): boolean | undefined {
  if (type.kind === 'unknown') return true;
  const actual = home.types.productOf(definition).type;
  if (type.kind === 'union' && actual.kind !== 'unknown')
    return type.members.some((member) => isSubtype(actual, member));
  if (actual.kind !== 'unknown') return isSubtype(actual, type);

  const shape = shapeOf(type, subject);
  if (!shape) return false;
  return definition.value?.kind === 'instance' && !isFactory(definition.value.instance)
    ? fitsByName(definition.value.instance, shape)
    : undefined;
}

function isFactory(instance: unknown): boolean {
  return 'getObjectType' in Object(instance);
}

function isNamed(bean: KnownBean, name: string, { catalog }: Subject): boolean {
  return catalog.find(name)?.definition === bean.definition;
}

/** Without a type, a qualifier alone can still pick a bean. */
function qualifiedBeans(qualifier: string | undefined, { catalog }: Subject): KnownBean[] {
  if (qualifier === undefined) return [];
  const names = [...catalog.definitions].filter(
    ([, { abstract, autowireCandidate }]) => !abstract && autowireCandidate,
  );
  return names.map(([name]) => catalog.find(name)!);
}
