import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import { partsOf } from '../../../planning/module-values.js';
import { resolveInWord } from '../../../planning/passes/resolve-placeholders.js';
import type { Exports } from './exports.js';

/** Reads one `<management:export>`. */
export function readWrittenExport({ attributes, position }: NamespaceElement, exports: Exports): void {
  const { planning } = exports;
  const resolved = (name: string): Word | undefined => {
    const word = attributes.get(name);
    return word && resolveInWord(word, { subject: 'an export' }, planning);
  };
  const namesIn = (name: string): Word[] => {
    const word = resolved(name);
    return word ? partsOf(word.text).map((text) => ({ text, position: word.position })) : [];
  };

  const ref = resolved('ref');
  const bean = ref && planning.requireBean(ref, "'management:export'");
  if (!bean) return;
  const exported = exports.of(bean.name, bean.home.types.productOf(bean.definition));
  const scope = bean.definition.scope?.text || 'singleton';
  if (scope !== 'singleton' && scope !== 'application')
    return exported.refuse(`is exported, but has the scope '${scope}'`, 'Export a singleton.', ref.position);
  if (!['attributes', 'read-only', 'operations'].some((name) => attributes.has(name)))
    return exported.refuse('is exported without any member', 'Name its attributes or operations.', position);

  exported.writtenDescription ??= attributes.get('description');
  for (const name of namesIn('read-only')) exported.addAttribute(name, true);
  for (const name of namesIn('attributes')) exported.addAttribute(name, false);
  for (const name of namesIn('operations')) exported.addOperation(name);
}
