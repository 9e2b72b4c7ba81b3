import { setterOf } from '../conversion/property-access.js';
import type { Position } from '../diagnostics/position.js';
import { AWARE, FACTORY_BEAN } from '../planning/role-methods.js';
import type { Frame } from './frame.js';
import { type Method, hasMethods, methodOf } from './methods.js';

/** The plain calls that were all it took to build an instance of a class, and so all that the next needs. */
export interface Routine {
  /** For each planned property, its setter method if it has one. */
  readonly setters: readonly (Method | undefined)[];
  readonly callbacks: readonly {
    readonly method: Method;
    readonly activity: string;
    readonly position: Position;
  }[];
}

/** Null when the instance needs more than its class can tell, or anything of the container. */
export function routineOf(instance: unknown, { container, slot: { plan } }: Frame): Routine | null {
  const { creation, properties = [], init, postConstruct = [], position } = plan;
  if (creation.kind !== 'new' || plan.overrides || plan.weaver || plan.dependsOn) return null;
  const { prototype } = container.valueOf(creation.class) as { prototype?: object };
  if (!prototype || Object.getPrototypeOf(instance) !== prototype || Symbol.iterator in prototype)
    return null;
  if (hasMethods(instance, FACTORY_BEAN) || AWARE.some((name) => methodOf(instance, name))) return null;
  if (properties.some(({ path, isCall }) => isCall || path.length > 1 || path[0]!.kind !== 'property'))
    return null;

  const setters = properties.map(({ name }) => setterOf(prototype, name) as Method | undefined);
  if (properties.some(({ name }, index) => setterOf(instance as object, name) !== setters[index]))
    return null;
  const first = postConstruct.flatMap(({ methods }) => methods);
  const names = [...new Set([...first, 'afterPropertiesSet', ...(init?.methods ?? [])])];
  if (names.some((name) => Object.hasOwn(instance as object, name))) return null;
  const callbacks = names.flatMap((name) => {
    const method = methodOf(instance, name);
    if (!method) return [];
    return name === 'afterPropertiesSet' || first.includes(name)
      ? { method, activity: `in ${name}()`, position }
      : { method, activity: `in its init-method '${name}'`, position: init!.position };
  });
  return { setters, callbacks };
}
