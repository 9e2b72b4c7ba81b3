import { parsePropertyPath } from '../../conversion/property-path.js';
import { errorOf } from '../../diagnostics/errors.js';
import type { BeanPlan, PropertyPlan } from '../../planning/plan.js';

/** The bean of `<mvc:server>`, whatever its id. */
export function serverIn(plans: ReadonlyMap<string, BeanPlan>): BeanPlan | undefined {
  return [...plans.values()].find((plan) => isOf(plan, 'beanwire/web', 'WebServer'));
}

export function bindsPort(plan: BeanPlan): boolean {
  return isOf(plan, 'beanwire/web', 'WebServer') || isOf(plan, 'beanwire/management', 'ManagementServer');
}

function isOf({ creation }: BeanPlan, entry: string, name: string): boolean {
  if (creation.kind !== 'new' || creation.class.kind !== 'export') return false;
  const { reference } = creation.class;
  return reference.package === entry && reference.path[0] === name;
}

export function requireServer(server: BeanPlan | undefined): void {
  if (server) return;
  const message = "the test context has 'listen', but no web server";
  throw errorOf({ code: 'unknown-bean', message, remedy: 'Add <mvc:server/> to the document.' });
}

/** The document's port may be taken, by the application itself or by another test. */
export function onFreePort(server: BeanPlan, listen: boolean): BeanPlan {
  const { position, properties = [] } = server;
  const added = Object.entries({ port: 0, autoStartup: listen }).map(([name, value]): PropertyPlan => ({
    name,
    path: parsePropertyPath(name),
    value: { kind: 'constant', value },
    position,
  }));
  return { ...server, properties: [...properties, ...added] };
}
