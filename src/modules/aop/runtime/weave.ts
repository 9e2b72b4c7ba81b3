import { promising } from './advice.js';
import { guardOf } from './conditions.js';
import { type Method, MethodSignature, type Step } from './join-point.js';
import { type AspectPart, type Layer, chainOf } from './layers.js';
import {
  classNameOf,
  findMethod,
  isAsyncMethod,
  isPromise,
  methodNamesOf,
  standIn,
  stepOf,
} from './methods.js';
import type { AdvisedMethod, Introduction, Weaving } from './weaving.js';

/** The `weaver` of a plan. A plain object, so that no post-processor takes it for a bean. */
interface Weaver {
  /** A `Weaving`, as JSON. */
  readonly weaving: string;
  readonly parts: readonly unknown[];
}

/** On an advised method: what it was made from. One object can be several beans, even of several contexts. */
const WOVEN = Symbol.for('beanwire.aop.woven');

type WovenMethod = Method & {
  readonly [WOVEN]?: { readonly original: Method; readonly layers: readonly Layer[] };
};

/** Puts advised methods on the instance itself, so that its identity, its class and its other methods stay. */
export function weave(this: Weaver, bean: unknown): void {
  const weaving = JSON.parse(this.weaving) as Weaving;
  const { parts } = this;
  if (!weaving.product) return weaveInto(bean, weaving, parts);

  const getObject = findMethod(bean as object, 'getObject');
  if (!getObject) return;
  function woven(product: unknown): unknown {
    weaveInto(product, weaving, parts);
    return product;
  }
  define(bean as object, 'getObject', function (...args) {
    const product = getObject.apply(this, args);
    return isPromise(product) ? product.then(woven) : woven(product);
  });
}

function weaveInto(bean: unknown, weaving: Weaving, parts: readonly unknown[]): void {
  if (typeof bean !== 'object' || bean === null) return;
  const { methods, others, introductions = [] } = weaving;
  for (const introduction of introductions) introduce(bean, introduction, parts);
  for (const method of methods) advise(bean, method, weaving, parts);
  if (!others || isPlainData(bean)) return;
  const type = classNameOf(bean);
  for (const name of methodNamesOf(bean)) {
    if (!methods.some((method) => method.name === name))
      advise(bean, { name, type, uses: others }, weaving, parts);
  }
}

/** An array, a Map, a Date and their like are values, whose methods nobody means to advise. */
function isPlainData(bean: object): boolean {
  const name = classNameOf(bean);
  return (
    name !== 'Object' && Object.prototype.toString.call(bean) === `[object ${name}]` && name in globalThis
  );
}

function introduce(bean: object, { delegate, methods }: Introduction, parts: readonly unknown[]): void {
  const source = parts[delegate] as AspectPart;
  const fetch = (): Record<string, Method> =>
    ('bean' in source ? source.bean : source.factory.getBean(source.name)) as Record<string, Method>;
  for (const name of methods.filter((each) => !(each in bean))) {
    const forward: Step = (_, args) => fetch()[name]!(...args);
    const model = 'bean' in source ? findMethod(Object(source.bean), name) : undefined;
    define(bean, name, model ? standIn(model, forward) : (...args) => forward(bean, args));
  }
}

function advise(target: object, method: AdvisedMethod, weaving: Weaving, parts: readonly unknown[]): void {
  const { name, type, promises = false, uses } = method;
  const present: WovenMethod | undefined = findMethod(target, name);
  if (!present) return;
  const earlier = Object.hasOwn(present, WOVEN) ? present[WOVEN] : undefined;
  const original = earlier?.original ?? present;
  const isAsync = promises || isAsyncMethod(original);
  const signature = new MethodSignature(type, name);

  const added = uses.flatMap((use): Layer | [] => {
    const guard = use.when ? guardOf(use.when, { target, method: name, isAsync, parts }) : true;
    const attributes = use.attributes === undefined ? undefined : parts[use.attributes];
    const site = { target, signature, isAsync, attributes };
    return guard ? { advice: weaving.advice[use.advice]!, use, guard, site, parts } : [];
  });
  if (added.length === 0) return;
  const kept = earlier?.layers.filter(({ advice }) => !added.some((layer) => layer.advice.id === advice.id));
  const layers = [...(kept ?? []), ...added];

  const chain = chainOf(layers, stepOf(original));
  // An async function would hide from the advice behind `@Async` whether anybody awaits its promise.
  const ownPromise = layers.some(({ site }) => Object(site.attributes).ownPromise === true);
  const wraps = isAsyncMethod(original) && !ownPromise;
  const advised = standIn(original, isAsync && !wraps ? promising(chain) : chain, wraps);
  define(target, name, Object.defineProperty(advised, WOVEN, { value: { original, layers } }));
}

function define(bean: object, name: string, value: Method): void {
  const enumerable = Object.prototype.propertyIsEnumerable.call(bean, name);
  if (!Reflect.defineProperty(bean, name, { value, enumerable, writable: true, configurable: true })) {
    throw new TypeError(
      `It is frozen or sealed, so '${name}' cannot be advised. Narrow the pointcut, or use a ProxyFactoryBean.`,
    );
  }
}
