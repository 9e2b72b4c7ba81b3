import type { Callback } from '../../definitions/bean-definition.js';
import { fieldsOf, flagAt, get, itemsOf, wordUnlessNull, wordAt, wordOf, type Node } from '../document.js';
import { springNamespace } from '../namespaces.js';
import type { Report } from '../report.js';

/** What a block hands down to everything inside it: its `default-*` settings and its prefixes. */
export interface Scope {
  readonly report: Report;
  readonly lazyInit: boolean;
  readonly merge: boolean;
  readonly autowire: string;
  readonly candidatePatterns?: readonly string[];
  readonly initMethod?: Callback;
  readonly destroyMethod?: Callback;
  readonly namespaceOf: (prefix: string) => string;
}

export function outermostScope(report: Report): Scope {
  return { report, lazyInit: false, merge: false, autowire: 'no', namespaceOf: springNamespace };
}

export function scopeOf(block: Node, outer: Scope): Scope {
  const namespaces = new Map<string, string | undefined>();
  for (const { key, value } of fieldsOf(get(block, 'namespaces')))
    namespaces.set(key.text, wordOf(value)?.text);
  const candidates = get(block, 'default-autowire-candidates');
  return {
    report: outer.report,
    lazyInit: flagAt(block, 'default-lazy-init') ?? outer.lazyInit,
    merge: flagAt(block, 'default-merge') ?? outer.merge,
    autowire: autowireAt(block, 'default-autowire') ?? outer.autowire,
    candidatePatterns: candidates ? patternsIn(candidates) : outer.candidatePatterns,
    initMethod: defaultCallback(block, 'default-init-method', outer.initMethod),
    destroyMethod: defaultCallback(block, 'default-destroy-method', outer.destroyMethod),
    namespaceOf: (prefix) => namespaces.get(prefix) ?? outer.namespaceOf(prefix),
  };
}

export function autowireAt(node: Node, key: string): string | undefined {
  const mode = wordAt(node, key)?.text;
  return mode === 'default' ? undefined : mode;
}

export function isCandidateByDefault(name: string, { candidatePatterns }: Scope): boolean {
  return candidatePatterns?.some((pattern) => matches(pattern, name)) ?? true;
}

function patternsIn(node: Node): string[] {
  return itemsOf(node)
    .flatMap((item) => wordOf(item)?.text.split(',') ?? [])
    .map((pattern) => pattern.trim())
    .filter((pattern) => pattern !== '');
}

/** `*` stands for any text. */
function matches(pattern: string, name: string): boolean {
  const [first = '', ...parts] = pattern.split('*');
  const last = parts.pop();
  if (last === undefined) return name === pattern;
  let offset = first.length;
  for (const part of parts) {
    const found = name.indexOf(part, offset);
    if (found < 0) return false;
    offset = found + part.length;
  }
  return name.startsWith(first) && name.endsWith(last) && offset <= name.length - last.length;
}

function defaultCallback(block: Node, key: string, inherited: Callback | undefined): Callback | undefined {
  if (!get(block, key)) return inherited;
  const word = wordUnlessNull(get(block, key));
  return !word?.text ? undefined : { ...word, optional: true };
}
