import type { BeanDefinition } from '../../definitions/bean-definition.js';
import { PlaceholderError, resolvePlaceholders } from '../../environment/placeholders.js';
import { NOT_SET, meetsCondition } from '../../environment/property-condition.js';
import { findProperty } from '../../environment/property-source.js';
import type { Planning } from '../../planning/planning.js';
import { describeType, isSubtype } from '../../reflection/relations.js';
import type { Type } from '../../reflection/type.js';
import type { Candidate, Condition } from './findings.js';

type OnBean = Exclude<Condition, { kind: 'property' }>;

/** Tells which candidates are beans. A condition on a bean sees all others, in whatever order they were found. */
export class ConditionJudge {
  readonly #candidates: ReadonlyMap<string, Candidate>;
  readonly #planning: Planning;
  readonly #verdicts = new Map<Candidate, boolean>();
  readonly #types = new Map<BeanDefinition, Type>();

  constructor(candidates: ReadonlyMap<string, Candidate>, planning: Planning) {
    this.#candidates = candidates;
    this.#planning = planning;
  }

  /** Whether a document, or a program, has the say over its name. */
  isOverridden({ name, isWritten }: Candidate): boolean {
    return isWritten === true || !this.#planning.definitions.get(name)?.scanned;
  }

  holds(candidate: Candidate): boolean {
    if (!this.#verdicts.has(candidate)) {
      // While it is being judged it does not count, which ends any circle.
      this.#verdicts.set(candidate, false);
      const isBroughtIn = candidate.via?.some((key) => this.#isThere(this.#candidates.get(key)!)) ?? true;
      this.#verdicts.set(
        candidate,
        isBroughtIn && candidate.conditions.every((each) => this.#isMet(each, candidate)),
      );
    }
    return this.#verdicts.get(candidate)!;
  }

  /** A class still declares its beans when a document defines it anew, but not when it names another. */
  #isThere(owner: Candidate): boolean {
    if (!this.isOverridden(owner)) return this.holds(owner);
    const definition = this.#planning.catalog.find(owner.name)?.definition;
    return definition !== undefined && isSubtype(this.#typeOf(definition), owner.type!);
  }

  #isMet(condition: Condition, candidate: Candidate): boolean {
    if (condition.kind === 'property') return this.#propertyIsMet(condition, candidate);
    return this.#exists(condition, candidate) === (condition.kind === 'bean');
  }

  #propertyIsMet(
    { key, havingValue, matchIfMissing }: Condition & { kind: 'property' },
    { name }: Candidate,
  ): boolean {
    const planning = this.#planning;
    const { resolvers } = planning;
    const condition = { havingValue, matchIfMissing };
    const { prefix, separator, suffix } =
      resolvers.find(({ sources }) => findProperty(sources, key.text)) ?? resolvers[0]!;
    const written = { text: `${prefix}${key.text}${separator}${NOT_SET}${suffix}`, position: key.position };
    try {
      const { text, origins } = resolvePlaceholders(written.text, resolvers, { expressions: false });
      const isMet = meetsCondition(text, condition);
      // The value may be a secret, so a compiled module gets one that merely has the same effect.
      const standIn = isMet
        ? (havingValue ?? 'true')
        : havingValue?.toLowerCase() === 'false'
          ? 'true'
          : 'false';
      const given = origins
        .filter((origin) => origin.key === key.text)
        .map((origin) => ({ ...origin, value: standIn }));
      if (planning.input.forCompiling)
        planning.assumptions.push({ written, text: String(isMet), origins: given, condition });
      return isMet;
    } catch (error) {
      if (!(error instanceof PlaceholderError)) throw error;
      planning.report({
        ...error.finding,
        message: `the condition of bean '${name}' ${error.finding.message}`,
        position: key.position,
      });
      return false;
    }
  }

  #exists(condition: OnBean, asker: Candidate): boolean {
    const { definitions, catalog } = this.#planning;
    const { name } = condition;
    const type = name === undefined ? this.#soughtType(condition, asker) : undefined;
    if (name === undefined && !type) return false;
    const isOfType = (definition: BeanDefinition): boolean =>
      !definition.abstract && definition.autowireCandidate && isSubtype(this.#typeOf(definition), type!);

    const found = name === undefined ? undefined : catalog.find(name);
    const isSettled = type
      ? [...definitions.values()].some((definition) => !definition.scanned && isOfType(definition)) ||
        catalog.parent
          ?.mayBeOf(type)
          .some(({ definition, home }) => isSubtype(home.types.productOf(definition).type, type))
      : (found && !found.definition.scanned) || catalog.parent?.find(name!);
    if (isSettled) return true;

    const all = [...this.#candidates.values()];
    // Of several that stand in for the same missing bean, the first one does.
    const givesWay = (other: Candidate, index: number): boolean =>
      condition.kind === 'missing-bean' &&
      index > all.indexOf(asker) &&
      other.conditions.some(({ kind }) => kind === 'missing-bean');
    const isNamed = (other: Candidate): boolean =>
      other.name === (found?.name ?? name) || other.definition.aliases.includes(name!);
    return all.some(
      (other, index) =>
        !this.isOverridden(other) &&
        !other.via?.includes(asker.key) &&
        (type ? isOfType(other.definition) : isNamed(other)) &&
        !givesWay(other, index) &&
        this.holds(other),
    );
  }

  #soughtType({ type, position }: OnBean, { name, definition }: Candidate): Type | undefined {
    const sought = type ?? this.#typeOf(definition);
    if (sought.kind !== 'unknown') return sought;
    this.#planning.report({
      code: 'invalid-decorator',
      message: `the condition of bean '${name}' is about its own type, which is ${describeType(sought)}`,
      remedy: 'Declare what the method returns, or name the bean that it stands in for.',
      position,
    });
    return undefined;
  }

  /** Asks about a copy, so that no answer is kept that came from a bean which is then left out. */
  #typeOf(definition: BeanDefinition): Type {
    if (!this.#types.has(definition))
      this.#types.set(definition, this.#planning.catalog.types.productOf({ ...definition }).type);
    return this.#types.get(definition)!;
  }
}
