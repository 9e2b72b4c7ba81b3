import type { BeanDefinition } from '../../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value } from '../../../definitions/value.js';
import { isDeferred, isExpression } from '../../../planning/beans/plan-expression.js';
import { listValue, objectValue, ownBean, settingsOf } from '../../../planning/module-values.js';
import type { Planning } from '../../../planning/planning.js';
import { mistakeIn } from '../settings.js';

export const USUAL_MANAGER = 'cacheManager';
const MANAGER_CLASS = 'beanwire/cache#DefaultCacheManager';

export function managerOf(element: NamespaceElement): BeanDefinition {
  const { attributes, children, position } = element;
  const caches = children.map((child) => objectValue(settingsOf(child), child.position));
  const settings = objectValue(
    { ...settingsOf(element, 'id'), caches: listValue(caches, position) },
    position,
  );
  return ownBean(MANAGER_CLASS, [settings], { name: attributes.get('id')?.text ?? USUAL_MANAGER, position });
}

/** What planning can tell of one of our managers. */
export function outlineOf(definition: BeanDefinition): { isRemote: boolean; onlyCaches?: string[] } {
  const settings = settingsIn(definition);
  const names = cachesIn(settings).map((cache) => textOf(fieldOf(cache, 'name')));
  const dynamic = fieldOf(settings, 'dynamic');
  const isFixed = dynamic ? textOf(dynamic) === 'false' : names.length > 0;
  return {
    isRemote: Boolean(textOf(fieldOf(settings, 'redis'))),
    onlyCaches: isFixed && !names.includes(undefined) ? (names as string[]) : undefined,
  };
}

export function checkManagers(planning: Planning): void {
  for (const [bean, definition] of planning.definitions) {
    const settings = settingsIn(definition);
    const names = new Set<string>();
    for (const limits of settings ? [settings, ...cachesIn(settings)] : []) {
      for (const setting of ['maxEntries', 'timeToLive']) {
        const value = fieldOf(limits, setting);
        // Text that is no number is left to the conversion.
        const number = Number.parseFloat(textOf(value) ?? '');
        const mistake = !Number.isNaN(number) && mistakeIn({ [setting]: number });
        if (mistake)
          planning.reportOn(bean, { code: 'invalid-value', ...mistake, position: value!.position });
      }
      const name = textOf(fieldOf(limits, 'name'));
      if (name === undefined) continue;
      const message = `declares the cache '${name}' twice`;
      if (names.has(name))
        planning.reportOn(bean, {
          code: 'invalid-cache',
          message,
          remedy: 'Keep one.',
          position: limits.position,
        });
      names.add(name);
    }
  }
}

function settingsIn(definition: BeanDefinition): Value | undefined {
  return definition.class?.text === MANAGER_CLASS ? definition.constructorArgs[0]?.value : undefined;
}

function cachesIn(settings: Value | undefined): readonly Value[] {
  const caches = fieldOf(settings, 'caches');
  return caches?.kind === 'list' ? caches.items : [];
}

function fieldOf(object: Value | undefined, name: string): Value | undefined {
  return object?.kind === 'object'
    ? object.entries.find(({ key }) => textOf(key) === name)?.value
    : undefined;
}

/** Undefined for what only the start will tell. */
function textOf(value: Value | undefined): string | undefined {
  return value?.kind === 'text' && !isDeferred(value) && !isExpression(value) ? value.text : undefined;
}
