import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import { displayPath } from '../../../diagnostics/position.js';
import { childrenOf, isLiteral, templatesOf } from './settings.js';
import type { Wiring } from './wiring.js';

const LOCALE = /^(?:_[a-z\d]+)*$/i;

/** Warns of the views that documents name and that have no template, where templates are the only views. */
export function checkViews(wiring: Wiring): void {
  const lists = wiring.elements('view-resolvers');
  const hasOtherViews =
    wiring.uses.some(({ role }) => role === 'view-resolver') ||
    lists.some(({ values, children }) => values.length > 0 || children.some(({ name }) => name !== 'eta'));
  const resolvers = childrenOf(lists, 'eta');
  if (hasOtherViews || !resolvers.every(({ attributes }) => [...attributes.values()].every(isLiteral)))
    return;

  const views = [
    ...wiring.elements('view-controller').map(({ attributes }) => attributes.get('view-name')),
    ...wiring.elements('route').map(({ attributes }) => attributes.get('view')),
    ...wiring.elements('exception-handler').map(({ attributes }) => attributes.get('view')),
  ];
  for (const view of views) {
    if (view && isLiteral(view) && !/^(?:redirect|forward):/.test(view.text))
      checkView(view, resolvers, wiring);
  }
}

function checkView(view: Word, resolvers: readonly NamespaceElement[], { planning }: Wiring): void {
  const sought: string[] = [];
  for (const resolver of resolvers) {
    const folder = planning.guarded(() => planning.input.locator.pathOf(templatesOf(resolver)));
    const suffix = resolver.attributes.get('suffix')?.text ?? '.eta';
    if (folder === undefined || hasTemplate(join(folder, view.text), suffix)) return;
    sought.push(displayPath(join(folder, view.text + suffix)));
  }
  planning.report({
    code: 'missing-file',
    severity: 'warning',
    message: `the view '${view.text}' has no template`,
    remedy:
      sought.length > 0
        ? `Correct the name, or create ${sought.join(' or ')}.`
        : 'There is no view resolver. Add <mvc:view-resolvers><mvc:eta/></mvc:view-resolvers>.',
    position: view.position,
  });
}

/** One for some locale will do. */
function hasTemplate(path: string, suffix: string): boolean {
  const stem = basename(path);
  const isTemplate = (file: string): boolean =>
    file.startsWith(stem) &&
    file.endsWith(suffix) &&
    LOCALE.test(file.slice(stem.length, file.length - suffix.length));
  try {
    return readdirSync(dirname(path)).some(isTemplate);
  } catch {
    return false;
  }
}
