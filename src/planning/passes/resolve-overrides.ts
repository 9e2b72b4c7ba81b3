import type { TextValue } from '../../definitions/value.js';
import { IN_CODE } from '../../diagnostics/position.js';
import { holdsSecret } from '../../diagnostics/secrets.js';
import { type PropertySupply, readSupply } from '../../environment/configurer.js';
import { findProperty, propertyNames } from '../../environment/property-source.js';
import { Settings } from '../configurer-settings.js';
import { isFixed, splitLocation } from '../fixed-files.js';
import type { Planning } from '../planning.js';

/** Writes the `bean.property=value` lines of each PropertyOverrideConfigurer into the definitions. */
export function resolveOverrides(planning: Planning): void {
  const { locator, environment } = planning.input;
  for (const settings of Settings.ofClasses(['PropertyOverrideConfigurer'], planning)) {
    const supply = settings.supply();
    const separator = settings.text('beanNameSeparator', '.');
    const lenient = settings.flag('ignoreInvalidKeys');
    settings.finish();
    if (planning.input.forCompiling && !requireFixed(supply, settings.name, planning)) continue;

    const sources = planning.guarded(() => readSupply(supply, locator, environment)) ?? [];
    for (const key of propertyNames(sources)) {
      const { text, source, position = IN_CODE } = findProperty(sources, key)!;
      const origins = [{ key, value: text, source: source.name, position }];
      const resolved = source.isData
        ? { written: text, hasExpression: false, deferred: false, origins }
        : undefined;
      const split = key.indexOf(separator);
      const [bean, property] =
        split < 0 ? [key, ''] : [key.slice(0, split), key.slice(split + separator.length)];
      if (planning.input.forCompiling && holdsSecret(property, text)) {
        planning.report({
          code: 'not-compilable',
          message: `the override '${key}' looks secret, and would be written into the module`,
          remedy: 'Give it a placeholder as its value, and set that where the application starts.',
          position,
        });
      }
      if (override(bean, property, { kind: 'text', text, resolved, position }, planning) || lenient) continue;
      planning.report({
        code: 'unknown-bean',
        message: property
          ? `the override '${key}' is for the bean '${bean}', which is not defined`
          : `the override '${key}' does not name a bean and a property`,
        remedy: planning.catalog.suggest(
          bean,
          `Write it as bean${separator}property, or set ignore-unresolvable="true".`,
        ),
        position,
      });
    }
  }
}

/** Overrides change the definitions, so they are compiled in. */
function requireFixed(supply: PropertySupply, bean: string, planning: Planning): boolean {
  const loose = supply.locations.flatMap(splitLocation).find((location) => !isFixed(location, supply));
  if (!loose) return true;
  planning.reportOn(bean, {
    code: 'not-compilable',
    message: 'takes overrides from a file that may differ where the application starts',
    remedy: 'Name a fixed file of the application, or use placeholders for what varies.',
    position: loose.position,
  });
  return false;
}

function override(
  bean: string,
  property: string,
  value: TextValue,
  { definitions, input }: Planning,
): boolean {
  const name = input.registry.aliases.get(bean)?.name.text ?? bean;
  const definition = definitions.get(name);
  if (!definition || property === '') return false;
  const properties = new Map(definition.properties.map((each) => [each.name.text, each]));
  properties.set(property, { name: { text: property, position: value.position }, value });
  definitions.set(name, { ...definition, properties: [...properties.values()] });
  return true;
}
