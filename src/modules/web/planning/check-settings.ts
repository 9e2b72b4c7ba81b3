import { existsSync } from 'node:fs';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value, Word } from '../../../definitions/value.js';
import { displayPath } from '../../../diagnostics/position.js';
import { findMethod, isClosed } from '../../../planning/members.js';
import { partsOf } from '../../../planning/module-values.js';
import { describeType } from '../../../reflection/relations.js';
import { type CorsRule, mistakeInCors } from '../cors/cors.js';
import { childrenOf, fieldOf, isLiteral, itemsIn, templatesOf, wordsIn } from './settings.js';
import type { Wiring } from './wiring.js';

const INTERCEPTOR = ['preHandle', 'postHandle', 'afterCompletion'];

/** Finds the mistakes in settings that their declared types do not show. What has a placeholder waits for the start. */
export function checkSettings(wiring: Wiring): void {
  const resources = wiring.elements('resources');
  const cors = childrenOf(wiring.elements('cors'), 'mapping');
  const interceptors = childrenOf(wiring.elements('interceptors'), 'interceptor');
  const paths = [
    ...resources.map(({ attributes }) => attributes.get('mapping')!),
    ...[...cors, ...interceptors.flatMap(({ children }) => children)].map(({ attributes }) =>
      attributes.get('path')!,
    ),
    ...wiring.elements('csrf').flatMap(({ attributes }) => wordsIn(attributes.get('exclude'))),
  ];
  for (const path of paths.filter(isLiteral)) wiring.pattern(path, true);

  const folders = [
    ...resources.flatMap(({ attributes }) => wordsIn(attributes.get('location'))),
    ...childrenOf(wiring.elements('view-resolvers'), 'eta').map(templatesOf),
  ];
  for (const folder of folders.filter(isLiteral)) checkFolder(folder, wiring);

  for (const mapping of cors.filter(({ attributes }) => [...attributes.values()].every(isLiteral))) {
    const mistake = mistakeInCors(corsRuleOf(mapping));
    if (mistake) wiring.refuse(`in a CORS mapping, ${mistake.message}`, mistake.remedy, mapping.position);
  }

  for (const mapped of itemsIn(wiring.setting('interceptors')))
    checkInterceptor(fieldOf(mapped, 'interceptor')!, wiring);
}

/** As far as it decides whether a rule makes sense. */
export function corsRuleOf({ attributes }: NamespaceElement): CorsRule {
  const list = (name: string): string[] | undefined =>
    attributes.get(name) && partsOf(attributes.get(name)!.text);
  return {
    allowedOrigins: list('allowed-origins'),
    allowedOriginPatterns: list('allowed-origin-patterns'),
    allowCredentials: attributes.get('allow-credentials')?.text === 'true',
  };
}

function checkFolder(location: Word, { planning }: Wiring): void {
  const path = planning.guarded(() => planning.input.locator.pathOf(location));
  if (path === undefined || existsSync(path)) return;
  planning.report({
    code: 'missing-file',
    message: `the folder '${location.text}' does not exist (looked for ${displayPath(path)})`,
    remedy: 'Correct the location, which is relative to the document.',
    position: location.position,
  });
}

/** Each of its methods is optional, so any bean has the declared type. */
function checkInterceptor(value: Value, { planning }: Wiring): void {
  const typed = planning.catalog.types.ofValue(value);
  if (!isClosed(typed) || INTERCEPTOR.some((name) => findMethod(typed.type, name))) return;
  planning.report({
    code: 'type-mismatch',
    message: `${describeType(typed.type)} is given as an interceptor, but has none of its methods`,
    remedy: 'Give it preHandle, postHandle or afterCompletion.',
    position: value.position,
  });
}
