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

export function contendersFor(type: Type, wish: Wish, subject: Subject): Contender[] {
  const { qualifier } = wish;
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

  // As in Spring, a bean and what it makes are its own dependency only when nothing else will do.
  const isSelf = ({ bean }: Contender): boolean => bean.definition === subject.outermost.definition;
  const isMadeBySelf = ({ bean }: Contender): boolean =>
    bean.up === 0 && bean.definition.factoryBean?.text === subject.name;
  const others = all.filter((contender) => !isSelf(contender) && !isMadeBySelf(contender));
  if (others.length > 0) return others;
  return all.filter((contender) => contender.certain && !(isSelf(contender) && wish.excludesSelf));
}

/** The contenders that are left after `primary` and the name have had their say. */
export function prefer(
  contenders: readonly Contender[],
  wish: Wish,
  subject: Subject,
): { winners: readonly Contender[]; reason: string } {
  if (contenders.length <= 1)
    return {
      winners: contenders,
      reason: `the only ${wish.qualifier === undefined ? 'bean' : `'${wish.qualifier}' bean`}`,
    };
  const primaries = contenders.filter(({ bean }) => bean.definition.primary);
  if (primaries.length > 0) {
    const nearest = primaries.filter(({ bean }) => bean.up === primaries[0]!.bean.up);
    return { winners: nearest, reason: `the primary one of ${contenders.length} beans` };
  }
  const named = contenders.filter(({ bean }) => wish.name !== undefined && isNamed(bean, wish.name, subject));
  return {
    winners: named.length > 0 ? named : contenders,
    reason: `named like the parameter, among ${contenders.length} beans`,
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
