import { didYouMean } from '../../diagnostics/suggest.js';
import { dependenciesOf } from '../dependencies.js';
import type { Planning } from '../planning.js';

const MODULE_SCOPES = new Map([
  ['request', 'mvc'],
  ['session', 'mvc'],
  ['application', 'mvc'],
  ['websocket', 'websocket'],
]);

/** Finds scopes that nobody registers, and singletons that hold on to a shorter-lived bean. */
export function checkScopes(planning: Planning): void {
  const { plans, scopes, definitions } = planning;
  const shortLived = [...plans.values()].filter(({ scope }) => scope !== 'singleton');
  if (shortLived.length === 0) return;

  for (const { name, scope } of shortLived) {
    const definition = definitions.get(name)!;
    if (scopes.has(scope) || definition.broken) continue;
    planning.reportOn(name, {
      code: 'unknown-scope',
      message: `has the scope '${scope}', which is not registered`,
      remedy: MODULE_SCOPES.has(scope)
        ? `It comes with any element of the namespace '${MODULE_SCOPES.get(scope)}': add one, or check this document together with one that has it.`
        : didYouMean(
            scope,
            scopes,
            'Use singleton or prototype, or register it with a CustomScopeConfigurer.',
          ),
      position: definition.scope!.position,
    });
  }

  for (const plan of plans.values()) {
    if (plan.scope !== 'singleton') continue;
    for (const { name, ref, when, via } of dependenciesOf(plan)) {
      const scope = ref.up ? undefined : plans.get(name)?.scope;
      const isKept = when !== 'later' && via !== 'depends-on' && via !== 'factory-bean';
      if (!isKept || scope === undefined || scope === 'singleton' || !scopes.has(scope)) continue;
      planning.reportOn(plan.name, {
        code: 'captured-scope',
        severity: 'warning',
        message: `is a singleton, and will keep one instance of the ${scope} bean '${name}' for ever`,
        remedy: `For the current one on each use, take an ObjectProvider or give '${name}' an <aop:scoped-proxy/>.`,
        position: ref.position,
      });
    }
  }
}
