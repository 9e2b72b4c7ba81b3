import type { BeanDefinition } from '../../../definitions/bean-definition.js';
import { rewriteDefinitions } from '../../../definitions/rewrite.js';
import type { Value } from '../../../definitions/value.js';
import { isFactoryBean } from '../../../planning/bean-types.js';
import { Subject } from '../../../planning/beans/subject.js';
import { findMethod } from '../../../planning/members.js';
import {
  BEAN_POST_PROCESSING,
  FACTORY_POST_PROCESSING,
  SCOPED_TARGET,
} from '../../../planning/role-methods.js';
import { type Candidate, type Place, isOpaque, methodsOf, returnsPromise } from '../pointcut/join-points.js';
import type { Part } from '../pointcut/verdict.js';
import type { AdviceKind, Use } from '../runtime/weaving.js';
import type { Advised, Advisor, Parents } from './advisor.js';
import { type Declarations, partOf } from './declarations.js';
import { introducedBy, withParents } from './parents.js';
import { Warnings } from './warnings.js';

/** From the outside in. So `after` runs last, as `finally` does. */
const NESTING: readonly AdviceKind[] = ['around', 'before', 'after', 'after-returning', 'after-throwing'];
const POST_PROCESSING = [...BEAN_POST_PROCESSING, ...FACTORY_POST_PROCESSING];
const PLUMBING = /^beanwire\/(?:aop|beans)#/;

/** Holds every pointcut against every method of every bean, and notes on each definition what it found. */
export function matchBeans(declarations: Declarations): void {
  if (declarations.advisors.length + declarations.parents.length === 0) return;
  const { planning } = declarations;
  const matcher = new BeanMatcher(declarations);
  const aliases = new Map<string, string[]>();
  for (const [alias, name] of planning.aliases) aliases.set(name, [...(aliases.get(name) ?? []), alias]);

  planning.rewriteAll((written, name) => {
    if (written.abstract) return written;
    const subject = new Subject(planning, name, written);
    const known = name.startsWith(SCOPED_TARGET) ? name.slice(SCOPED_TARGET.length) : name;
    return rewriteDefinitions(written, (definition, isInner) => {
      const names = isInner ? [definition.name ?? []].flat() : [known, ...(aliases.get(known) ?? [])];
      return matcher.advise(definition, { names, subject }, isInner ? undefined : known);
    });
  });
  matcher.warnings.reportUnmatched();
}

class BeanMatcher {
  readonly warnings: Warnings;
  readonly #declarations: Declarations;
  readonly #advisors: readonly Advisor[];

  constructor(declarations: Declarations) {
    this.#declarations = declarations;
    this.#advisors = inOrder(declarations.advisors);
    this.warnings = new Warnings(declarations);
  }

  advise(
    definition: BeanDefinition,
    known: Omit<Candidate, 'type'>,
    name: string | undefined,
  ): BeanDefinition {
    // What merely exists already is not ours to change.
    if (definition.value || definition.staticField || PLUMBING.test(definition.class?.text ?? ''))
      return definition;
    const { types } = this.#declarations.planning.catalog;
    const maker = types.makerOf(definition);
    const { type: declared } = types.productOf(definition);
    if (maker.kind === 'invalid') this.warnings.hasBlindSpots = true;
    if (
      maker.kind === 'invalid' ||
      (declared.kind !== 'object' && declared.kind !== 'unknown' && declared.kind !== 'union')
    )
      return definition;
    if (POST_PROCESSING.some((method) => findMethod(maker.type, method))) return definition;

    // No pointcut selects an aspect, though a decorator such as @Transactional on one still counts.
    const isAspect = name !== undefined && this.#declarations.aspects.has(name);
    const advisors = this.#advisors.filter(
      ({ pointcut, aspect }) => !isAspect || (!pointcut && aspect.name !== name),
    );
    const own = declared.kind === 'object' ? declared : undefined;
    const parents =
      own && !isAspect ? this.#declarations.parents.filter((each) => each.types.matches(own, false)) : [];
    const type = own && parents.length > 0 ? withParents(own, parents) : own;
    const bean = { ...known, type };

    // A function that the document puts in a field is a collaborator, not a method.
    const methods = (type ? methodsOf(type) : []).filter(
      ({ member }) =>
        member.kind === 'method' || !definition.properties.some((each) => each.name.text === member.name),
    );
    const places: Place[] = methods.map((method) => ({ bean, method }));
    if (!own || isOpaque(own)) places.push({ bean });
    const advised = this.#advisedOf(places, advisors, parents, isFactoryBean(maker.type));
    if (!advised) return definition;

    const weaver: Value = { kind: 'instance', instance: advised, position: definition.position };
    if (type !== own) types.declareWoven(weaver, type!);
    return { ...definition, weaver };
  }

  #advisedOf(
    places: readonly Place[],
    candidates: readonly Advisor[],
    parents: readonly Parents[],
    product: boolean,
  ): Advised | undefined {
    const advisors: Advisor[] = [];
    const uses = places.map((): Use<Part>[] => []);
    for (const advisor of candidates) {
      places.forEach((place, index) => {
        const use = advisor.use(place);
        if (!use) return;
        if (advisors.at(-1) !== advisor) advisors.push(advisor);
        uses[index]!.push({ advice: advisors.length - 1, ...use });
        this.warnings.noteMatch(advisor, place);
      });
    }
    if (advisors.length + parents.length === 0) return undefined;
    for (const each of parents) this.warnings.noteIntroduction(each);

    const weaving: Advised['weaving'] = {
      product: product || undefined,
      advice: advisors.map(({ aspect, call, order, group, position }) => ({
        id: `${group} ${aspect.name} ${position.line}:${position.column}`,
        call,
        aspect: { aspectBean: aspect, position },
        order,
      })),
      methods: places.flatMap(({ method }, index) =>
        method && uses[index]!.length > 0
          ? {
              name: method.member.name,
              type: method.owner.name,
              promises: returnsPromise(method) || undefined,
              uses: uses[index]!,
            }
          : [],
      ),
      others: uses.find((found, index) => found.length > 0 && !places[index]!.method),
      introductions: parents.length === 0 ? undefined : parents.map(introductionOf),
    };
    return { weaving, advisors, parents };
  }
}

function introductionOf({
  type,
  delegate,
  pattern: { position },
}: Parents): NonNullable<Advised['weaving']['introductions']>[number] {
  const methods = introducedBy(type);
  if ('home' in delegate) return { delegate: { aspectBean: delegate, position }, methods };
  const key: Value = { kind: 'text', text: 'bean', position };
  const value: Value = { kind: 'bean', definition: delegate, position };
  return { delegate: partOf({ kind: 'object', entries: [{ key, value }], merge: false, position }), methods };
}

/** Outermost first. Of two pieces of after advice, the inner runs first, so there the first declared goes inside. */
function inOrder(advisors: readonly Advisor[]): Advisor[] {
  const keyed = advisors.map((advisor, index) => {
    const kind = advisor.call?.kind ?? 'around';
    const key = [
      advisor.order ?? Number.MAX_VALUE,
      advisor.group,
      NESTING.indexOf(kind),
      kind.startsWith('after') ? -index : index,
    ];
    return { advisor, key };
  });
  return keyed
    .sort(
      (a, b) => a.key.map((part, index) => part - b.key[index]!).find((difference) => difference !== 0) ?? 0,
    )
    .map(({ advisor }) => advisor);
}
