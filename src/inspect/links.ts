import type { BeanDefinition } from '../definitions/bean-definition.js';
import { rewriteDefinitions, rewriteValue } from '../definitions/rewrite.js';
import type { Value } from '../definitions/value.js';
import type { Position } from '../diagnostics/position.js';
import { advisedOf, aspectUsesOf } from '../modules/aop/advisors/advisor.js';
import { DISPATCHER } from '../modules/web/names.js';
import { type Dependency, dependenciesOf } from '../planning/dependencies.js';
import type { Application, Bean } from './application.js';
import { type Call, callOf, parameterName } from './call.js';
import { webOutlineOf } from './web.js';

/** One bean's use of another. What an inner bean uses counts as its owner's. */
export interface Link {
  readonly from: string;
  readonly to: string;
  /** `lazy` is for lazy references, providers and lookup methods, which fetch the bean when it is used. */
  readonly kind: 'reference' | 'autowired' | 'lazy' | 'depends-on' | 'advice';
  readonly through: 'property' | 'argument' | 'method' | 'attribute';
  /** The name of that property, parameter, method or attribute. For a parameter without one, its index. */
  readonly name: string;
  /** Why autowiring chose it. */
  readonly reason?: string;
  readonly position: Position;
}

export function linksOf(bean: Bean, application: Application): Link[] {
  if (bean.definition.abstract) return [];
  const call = callOf(bean.definition, application.planning);
  const advice = adviceDependencies(bean.definition);
  const woven = new Set(advice.map(({ ref }) => ref.position));
  const planned = (bean.plan ? dependenciesOf(bean.plan) : []).filter(({ ref }) => !woven.has(ref.position));
  const places = new Set(planned.map(({ ref }) => ref.position));
  // Planning drops the references of a bean whose class it cannot find, but they are still worth showing.
  const unplanned = writtenDependencies(bean.definition, call).filter(({ ref }) => !places.has(ref.position));

  const links = new Map<string, Link>();
  for (const own of [...planned, ...unplanned, ...advice, ...webDependencies(bean, application)]) {
    const place = placeOf(own, call);
    for (const { name, ref } of throughInnerProxies(own, application)) {
      const target = application.find(name);
      if (!target || target.definition.abstract) continue;
      const { reason, position } = ref;
      const kind = kindOf(own, place);
      const key = JSON.stringify([target.name, kind, place]);
      if (!links.has(key))
        links.set(key, { from: bean.name, to: target.name, kind, ...place, reason, position });
    }
  }
  return [...links.values()];
}

/** `property 'port'`, `argument 0`, `depends-on`. */
export function describePlace({ through, name }: Link): string {
  if (through === 'attribute') return name;
  return through === 'argument' && /^\d+$/.test(name) ? `argument ${name}` : `${through} '${name}'`;
}

type Place = Pick<Link, 'through' | 'name'>;

function placeOf({ via, when }: Dependency, call: Call): Place {
  const index = /^argument (\d+)$/.exec(via)?.[1];
  if (index !== undefined) return { through: 'argument', name: parameterName(call, Number(index)) ?? index };
  if (via.endsWith('()')) return { through: 'method', name: via.slice(0, -2) };
  return { through: when === 'construction' ? 'attribute' : 'property', name: via };
}

function kindOf({ when, ref }: Dependency, { through, name }: Place): Link['kind'] {
  if (through === 'attribute' && (name === 'depends-on' || name === 'advice')) return name;
  return when === 'later' ? 'lazy' : ref.reason === undefined ? 'reference' : 'autowired';
}

/** Planning lifts an inner bean with a scoped proxy out of its owner. This puts it back. */
function throughInnerProxies(dependency: Dependency, application: Application): Dependency[] {
  if (!application.isInnerTarget(dependency.name)) return [dependency];
  const plan = application.planning.plans.get(dependency.name);
  return (plan ? dependenciesOf(plan) : [])
    .filter(({ name }) => name !== dependency.name)
    .flatMap((inner) => throughInnerProxies(inner, application));
}

/** The aspects of a bean and of its inner beans, whether its plan refers to them or looks them up. */
function adviceDependencies(definition: BeanDefinition): Dependency[] {
  const found: Dependency[] = [];
  rewriteDefinitions(definition, (each) => {
    for (const {
      aspectBean: { name },
      position,
    } of aspectUsesOf(advisedOf(each)))
      found.push({ ref: { kind: 'ref', name, position }, name, when: 'construction', via: 'advice' });
    return each;
  });
  return found;
}

/** The dispatcher asks for its controllers and filters by name, so its plan does not show them. */
function webDependencies(bean: Bean, { planning }: Application): Dependency[] {
  if (bean.name !== DISPATCHER) return [];
  return webOutlineOf(planning).uses.map(({ bean: name, role, position }) => ({
    ref: { kind: 'ref', name, position },
    name,
    when: 'construction',
    via: role,
  }));
}

function writtenDependencies(definition: BeanDefinition, { placed }: Call): Dependency[] {
  const found: Dependency[] = [];
  function add(name: string, position: Position, when: Dependency['when'], via: string): void {
    found.push({ ref: { kind: 'ref', name, position }, name, when, via });
  }
  function search(value: Value, when: Dependency['when'], via: string): void {
    rewriteValue(value, (part) => {
      if (part.kind === 'ref' && !part.toParent)
        add(part.name, part.position, part.lazy ? 'later' : when, via);
      return part;
    });
  }
  const { dependsOn, factoryBean, properties } = definition;
  for (const { text, position } of dependsOn) add(text, position, 'construction', 'depends-on');
  if (factoryBean) add(factoryBean.text, factoryBean.position, 'construction', 'factory-bean');
  for (const [index, { value }] of placed) search(value, 'construction', `argument ${index}`);
  for (const { name, value } of properties) search(value, 'population', name.text);
  return found;
}
