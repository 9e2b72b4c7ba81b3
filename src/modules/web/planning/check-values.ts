import { ConversionError, convert } from '../../../conversion/convert.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { ValuePlan } from '../../../planning/plan.js';
import { Paging } from '../arguments/paging.js';
import { Csrf } from '../csrf/csrf.js';
import { Multipart } from '../multipart/multipart.js';
import { DISPATCHER } from '../names.js';
import { type ResourceSettings, cacheControlOf } from '../resources/settings.js';
import { randomId } from '../sessions/session-cookie.js';
import { Sessions } from '../sessions/sessions.js';
import { EtaViewResolver } from '../views/eta-view-resolver.js';
import { childrenOf, isLiteral, serverName } from './settings.js';
import type { Wiring } from './wiring.js';

type SettingsOf<Class extends new (...args: never[]) => unknown> = ConstructorParameters<Class>[0];

/** Stands for a value that only the start will tell. */
const OPEN = Symbol('open');

/**
 * Tries the planned settings on the classes that will get them, whose constructors do no I/O. So `check` finds what
 * the start would, and each rule is written once.
 */
export function checkValues(wiring: Wiring): void {
  function attempt<Settings>(
    element: NamespaceElement | undefined,
    plan: ValuePlan | undefined,
    use: (settings: Settings) => unknown,
  ): void {
    if (!element || !plan) return;
    const settings = valueOf(plan);
    if (settings === OPEN) return;
    try {
      use(settings as Settings);
    } catch (error) {
      // Their messages are one sentence on the mistake, and then the remedy.
      const [message = '', remedy = 'Correct it.'] = (error as Error).message.split(/\. (\p{Lu}.*)/su);
      wiring.planning.report({ code: 'invalid-value', message, remedy, position: element.position });
    }
  }
  function single<Settings>(name: string, use: (settings: Settings) => unknown): void {
    attempt(wiring.elements(name)[0], fieldOf(settings, name), use);
  }

  const settings = argumentOf(DISPATCHER, 0, wiring);
  // A secret is usually set only where the application runs, so one from a placeholder is left to the start.
  const secret = wiring.elements('sessions')[0]?.attributes.get('secret');
  const standIn = secret && !isLiteral(secret) ? { secret: [randomId()] } : {};
  single(
    'sessions',
    (given: SettingsOf<typeof Sessions>) => new Sessions({ ...given, ...standIn }, () => {}),
  );
  single('multipart', (given: SettingsOf<typeof Multipart>) => new Multipart(given));
  single('paging', (given: SettingsOf<typeof Paging>) => new Paging(given));
  // The paths to exclude have been checked, each at its own position.
  single('csrf', (given: SettingsOf<typeof Csrf>) => new Csrf({ ...given, exclude: [] }));

  const [server] = wiring.elements('server');
  if (server) attempt(server, fieldOf(argumentOf(serverName(server), 1, wiring), 'port'), checkPort);

  const resources = itemsOf(fieldOf(settings, 'resources'));
  wiring.elements('resources').forEach((element, index) => {
    attempt(element, resources[index], (given: ResourceSettings) => cacheControlOf(given));
  });

  const resolvers = itemsOf(fieldOf(fieldOf(settings, 'views'), 'resolvers'));
  const templates = resolvers.flatMap((resolver) => fieldOf(resolver, 'eta') ?? []);
  childrenOf(wiring.elements('view-resolvers'), 'eta').forEach((element, index) => {
    attempt(
      element,
      templates[index],
      (given: SettingsOf<typeof EtaViewResolver>) => new EtaViewResolver(given),
    );
  });
}

function checkPort(port: number | null): void {
  if (port !== null && !(Number.isInteger(port) && port >= 0 && port <= 65_535))
    throw new RangeError(`There is no port ${port}. Give a whole number up to 65535, or 0 for any free one.`);
}

function argumentOf(bean: string, index: number, { planning }: Wiring): ValuePlan | undefined {
  const creation = planning.errorsByBean.has(bean) ? undefined : planning.plans.get(bean)?.creation;
  return creation && 'args' in creation ? creation.args[index] : undefined;
}

function fieldOf(plan: ValuePlan | undefined, name: string): ValuePlan | undefined {
  return plan?.kind === 'object' ? plan.entries.find(([key]) => valueOf(key) === name)?.[1] : undefined;
}

function itemsOf(plan: ValuePlan | undefined): readonly ValuePlan[] {
  return plan?.kind === 'array' ? plan.items : [];
}

/** What a plan comes to, or `OPEN` if any part of it needs a running context. */
function valueOf(plan: ValuePlan): unknown {
  switch (plan.kind) {
    case 'constant':
      return plan.value;
    case 'resource':
      return valueOf(plan.location);
    case 'converted':
      return converted(plan);
    case 'array': {
      const items = plan.items.map(valueOf);
      return items.includes(OPEN) ? OPEN : items;
    }
    case 'object': {
      const entries = plan.entries.map((entry) => entry.map(valueOf));
      return entries.flat().includes(OPEN) ? OPEN : Object.fromEntries(entries);
    }
    default:
      return OPEN;
  }
}

function converted(plan: ValuePlan & { kind: 'converted' }): unknown {
  const value = valueOf(plan.value);
  try {
    return value === OPEN ? OPEN : convert(value, plan.target);
  } catch (error) {
    if (error instanceof ConversionError) return OPEN;
    throw error;
  }
}
