import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { didYouMean, listOf } from '../../../diagnostics/suggest.js';
import type { KnownBean } from '../../../planning/catalog.js';
import { ancestorsOf, findMethod, isClosed, methodNames, signaturesOf } from '../../../planning/members.js';
import { describeType, withoutNothing } from '../../../reflection/relations.js';
import { type Parameter, type Signature, type Type, UNKNOWN } from '../../../reflection/type.js';
import type { Bound } from '../pointcut/designators.js';
import type { WrittenPointcut } from '../pointcut/pointcut.js';
import { liveTestOf } from '../pointcut/type-matcher.js';
import type { Part } from '../pointcut/verdict.js';
import type { AdviceKind, Source } from '../runtime/weaving.js';
import type { Declarations } from './declarations.js';

/** Advice that is a method of an aspect, as an element or a decorator declares it. */
export interface AdviceMethod {
  readonly aspect: KnownBean;
  readonly kind: AdviceKind;
  readonly method: Word;
  readonly pointcut: WrittenPointcut;
  /** `returning` or `throwing`. */
  readonly outcome?: Word;
  readonly argNames?: Word;
  readonly order?: number;
  readonly group: number;
  readonly position: Position;
}

/** Works out what each parameter of the method gets, and adds its advisor. */
export function addAdviceMethod(advice: AdviceMethod, declarations: Declarations): void {
  const { aspect, kind, method, outcome, order, group, position } = advice;
  const refuse = (message: string, remedy: string, at: Position = method.position): void =>
    declarations.planning.reportOn(aspect.name, { code: 'invalid-advice', message, remedy, position: at });

  const typed = aspect.home.types.productOf(aspect.definition);
  const member = findMethod(typed.type, method.text);
  if (!member && isClosed(typed)) {
    declarations.planning.reportOn(aspect.name, {
      code: 'unknown-method',
      message: `has the ${kind} advice '${method.text}', which is no method of ${describeType(typed.type)}`,
      remedy: didYouMean(method.text, methodNames(typed.type), 'Name a method of the aspect.'),
      position: method.position,
    });
    return;
  }
  const signature = member && signaturesOf(member.type)[0];
  const parameters = parametersOf(signature, advice);
  const names = parameters.flatMap(({ name }) => name ?? []);
  const title = `${kind} advice '${method.text}'`;
  if (outcome && !names.includes(outcome.text)) {
    const remedy = names.length > 0 ? `It has ${listOf(names)}.` : 'Add that parameter.';
    const message = `has no parameter '${outcome.text}' in its ${title}`;
    return refuse(message, didYouMean(outcome.text, names, remedy), outcome.position);
  }

  const bindable = parameters.filter(({ name }) => name !== undefined && name !== outcome?.text);
  const pointcut = declarations.pointcut(
    advice.pointcut,
    new Map(bindable.map(({ name, type }) => [name!, type])),
  );
  if (!pointcut) return;
  const sources = parameters.map(({ name, type }, index): Source<Part> | undefined => {
    if (name !== undefined && name === outcome?.text) return 'outcome';
    if (name !== undefined && pointcut.binds.has(name)) return undefined;
    return index === 0 && mayBeJoinPoint(type) ? 'join-point' : 'nothing';
  });
  const unbound = parameters.find(
    ({ optional, rest }, index) => sources[index] === 'nothing' && !optional && !rest,
  );
  if (unbound) {
    const ways = {
      'after-returning': ', or name it in returning',
      'after-throwing': ', or name it in throwing',
    };
    return refuse(
      `has nothing to give the parameter '${unbound.name ?? parameters.indexOf(unbound)}' of its ${title}`,
      `Bind it in the pointcut, as with args(${unbound.name ?? 'name'}, ..)${ways[kind as keyof typeof ways] ?? ''}.`,
    );
  }
  if (kind !== 'around' && sources[0] === 'join-point' && findMethod(parameters[0]!.type, 'proceed'))
    return refuse(
      `takes a join point that can proceed in its ${title}`,
      'Take a JoinPoint, or make it around advice.',
    );

  const outcomeType = parameters[sources.indexOf('outcome')];
  const isPlain = sources.every((source) => source === 'join-point');
  declarations.advisors.push({
    aspect,
    call: { kind, method: method.text },
    order,
    group,
    position,
    pointcut: advice.pointcut.expression,
    isAsync: signature?.returns.kind === 'promise',
    use(place) {
      const bound: Bound = new Map();
      const verdict = pointcut.match(place, bound);
      if (verdict === false) return undefined;
      const test = outcomeType && liveTestOf(outcomeType.type, place.bean.subject);
      return {
        when: verdict === true ? undefined : verdict,
        takes: isPlain
          ? undefined
          : sources.map((source, index) => source ?? bound.get(parameters[index]!.name!)!),
        outcome:
          typeof test !== 'object'
            ? undefined
            : outcomeType!.optional
              ? { any: [test, { primitive: 'undefined' }] }
              : test,
      };
    },
  });
}

/** `arg-names` may leave out the join point. Without source or names, that and the outcome are all there is. */
export function parametersOf(
  signature: Signature | undefined,
  { argNames, outcome }: Pick<AdviceMethod, 'argNames' | 'outcome'>,
): readonly Parameter[] {
  const given = argNames?.text.match(/[^\s,]+/g) ?? undefined;
  if (!signature) {
    const names = given ?? [undefined, ...(outcome ? [outcome.text] : [])];
    return names.map((name) => ({ name, type: UNKNOWN, optional: false, rest: false }));
  }
  const { parameters } = signature;
  if (!given) return parameters;
  const skipped = given.length < parameters.length ? 1 : 0;
  return parameters.map((parameter, index) => ({ ...parameter, name: given[index - skipped] }));
}

/** Users may declare the part of a join point that they need, and so import nothing. */
function mayBeJoinPoint(declared: Type): boolean {
  const type = withoutNothing(declared);
  if (type.kind !== 'object') return type.kind === 'unknown';
  return !type.isClass && !ancestorsOf(type).some(({ id }) => id === 'global#Error');
}
