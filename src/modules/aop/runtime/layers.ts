import { type AdviceCall, advised, intercepted } from './advice.js';
import { type Guard, testOf } from './conditions.js';
import type { Invocation, Method, Site, Step } from './join-point.js';
import type { Advice, LateAspect, Source, Use } from './weaving.js';

/** An aspect as planning hands it over. */
export type AspectPart = { readonly bean: unknown } | LateAspect;

/** One advice on one method of one object. */
export interface Layer {
  readonly advice: Advice;
  readonly use: Use;
  readonly guard: Guard;
  readonly site: Site;
  readonly parts: readonly unknown[];
}

/** A late aspect gives these while it is itself being built, and once the context is closing. */
const OUT_OF_REACH: ReadonlySet<unknown> = new Set(['dependency-cycle', 'inactive-context']);

/** The layers around a method. It is put together once, unless some aspect must be looked up. */
export function chainOf(layers: readonly Layer[], method: Step): Step {
  const sources = layers.map(({ advice, parts }) => parts[advice.aspect] as AspectPart);
  if (sources.every((source) => 'bean' in source)) return stack(layers, sources.map(fetchAspect), method);

  const areShared = sources.every((source) => 'bean' in source || source.shared);
  let kept: Step | undefined;
  return (receiver, args) => {
    if (kept) return kept(receiver, args);
    const fetched = new Map(Array.from(new Set(sources), (source) => [source, fetchAspect(source)]));
    const aspects = sources.map((source) => fetched.get(source));
    const step = stack(layers, aspects, method);
    if (areShared && !aspects.includes(undefined)) kept = step;
    return step(receiver, args);
  };
}

function fetchAspect(source: AspectPart): unknown {
  if ('bean' in source) return source.bean;
  try {
    return source.factory.getBean(source.name);
  } catch (error) {
    if (source.shared && OUT_OF_REACH.has((error as { code?: unknown } | null)?.code)) return undefined;
    throw error;
  }
}

function stack(layers: readonly Layer[], aspects: readonly unknown[], method: Step): Step {
  return layers
    .map((layer, index) => ({ layer, aspect: aspects[index] }))
    .filter(({ aspect }) => aspect !== undefined)
    .map(({ layer, aspect }) => ({ layer, aspect, order: layer.advice.order ?? orderOf(aspect) }))
    .sort((a, b) => (a.order === b.order ? 0 : a.order - b.order))
    .reduceRight((next, { layer, aspect }) => guarded(layer.guard, wrap(layer, aspect, next), next), method);
}

function orderOf(aspect: unknown): number {
  const { getOrder } = Object(aspect) as { getOrder?: unknown };
  return typeof getOrder === 'function' ? Number(getOrder.call(aspect) ?? Infinity) : Infinity;
}

function guarded(guard: Guard, step: Step, next: Step): Step {
  return typeof guard === 'boolean' ? step : (receiver, args) => (guard(args) ? step : next)(receiver, args);
}

function wrap({ advice: { call }, use, site, parts }: Layer, aspect: unknown, next: Step): Step {
  if (!call) return intercepted(aspect, site, next);
  const method = (aspect as Record<string, Method | undefined> | null)?.[call.method];
  if (typeof method !== 'function')
    throw new TypeError(`Its aspect has no method '${call.method}' to call as ${call.kind} advice.`);

  const getters = use.takes?.map((source) => getterOf(source, parts));
  const advice: AdviceCall = getters
    ? (joinPoint, outcome) =>
        method.apply(
          aspect,
          getters.map((get) => get(joinPoint, outcome)),
        )
    : (joinPoint) => method.call(aspect, joinPoint);
  const fits = use.outcome && testOf(use.outcome, parts);
  const choosy: AdviceCall | undefined =
    fits && ((joinPoint, outcome) => (fits(outcome) ? advice(joinPoint, outcome) : undefined));
  return advised(call.kind, choosy ?? advice, site, next);
}

function getterOf(source: Source, parts: readonly unknown[]): (at: Invocation, outcome: unknown) => unknown {
  if (source === 'join-point') return (joinPoint) => joinPoint;
  if (source === 'outcome') return (_, outcome) => outcome;
  if (source === 'target') return (joinPoint) => joinPoint.getTarget();
  if (source === 'nothing') return () => undefined;
  return 'value' in source
    ? () => parts[source.value]
    : (joinPoint) => joinPoint.getArguments().at(source.argument);
}
