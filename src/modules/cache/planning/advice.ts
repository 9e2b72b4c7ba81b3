import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import { didYouMean } from '../../../diagnostics/suggest.js';
import { isOwnType } from '../../../planning/beans/own-types.js';
import { partsOf } from '../../../planning/module-values.js';
import { resolveInWord } from '../../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../../planning/planning.js';
import type { DeclaredMethod } from '../../aop/pointcut/join-points.js';
import { ruleFor } from '../../tx/method-patterns.js';
import { type WrittenOperation, reaches } from './written-operation.js';

const KINDS = { cacheable: 'cacheable', 'cache-put': 'put', 'cache-evict': 'evict' } as const;

/** The operations for the methods of one name or pattern. */
interface Rule {
  readonly name: string;
  readonly written: Word;
  readonly operations: WrittenOperation[];
}

/** One `<cache:advice>`. */
export class Advice {
  readonly #id: string;
  readonly #planning: Planning;
  readonly #rules: Rule[] = [];
  /** The names of the methods that its advisors offered it. */
  readonly #offered = new Set<string>();

  constructor(id: string, advice: NamespaceElement, planning: Planning) {
    this.#id = id;
    this.#planning = planning;
    for (const caching of advice.children)
      for (const operation of caching.children) this.#read(operation, caching, advice);
  }

  operationsOf(method: DeclaredMethod): readonly WrittenOperation[] {
    const { name } = method.member;
    // A wide pointcut also takes in the manager itself.
    if (isOwnType(method.owner)) return [];
    this.#offered.add(name);
    const rule = ruleFor(name, this.#rules);
    return rule?.operations.filter(({ kind }) => reaches(rule.name, kind, method)) ?? [];
  }

  /** A misspelt eviction would otherwise show only as stale data. */
  warnOfIdleRules(): void {
    if (this.#offered.size === 0) return;
    for (const rule of this.#rules) {
      if ([...this.#offered].some((name) => ruleFor(name, [rule]))) continue;
      this.#planning.reportOn(this.#id, {
        code: 'unknown-method',
        severity: 'warning',
        message: `names the method '${rule.name}', which its pointcut does not reach`,
        remedy: didYouMean(rule.name, this.#offered, 'Correct the name, or widen the pointcut.'),
        position: rule.written.position,
      });
    }
  }

  #read(element: NamespaceElement, caching: NamespaceElement, advice: NamespaceElement): void {
    const word = (name: string, ...holders: NamespaceElement[]): Word | undefined => {
      const written = holders.map(({ attributes }) => attributes.get(name)).find((each) => each?.text.trim());
      return written && resolveInWord(written, this.#id, this.#planning);
    };
    const { position } = element;
    const method = word('method', element, caching);
    if (!method) {
      const remedy = 'Give it, or the <cache:caching> around it, a method such as method="find*".';
      const message = 'has an operation that names no method';
      return this.#planning.reportOn(this.#id, { code: 'invalid-cache', message, remedy, position });
    }
    const cache = word('cache', element, caching);
    const allEntries = this.#flag(word('all-entries', element));
    // The nearest element that says how to make a key decides.
    const keyed = [element, caching, advice].find((each) => word('key', each) ?? word('key-generator', each));
    const keyHolder = allEntries || !keyed ? element : keyed;
    const operation = {
      kind: KINDS[element.name as keyof typeof KINDS],
      caches: partsOf(cache?.text).map((text) => ({ text, position: cache!.position })),
      manager: word('cache-manager', element, caching, advice),
      keyGenerator: word('key-generator', keyHolder),
      key: word('key', keyHolder),
      condition: word('condition', element, caching),
      unless: word('unless', element),
      allEntries,
      beforeInvocation: this.#flag(word('before-invocation', element)),
      position,
    };
    const rule = this.#rules.find(({ name }) => name === method.text);
    if (rule) rule.operations.push(operation);
    else this.#rules.push({ name: method.text, written: method, operations: [operation] });
  }

  #flag(word: Word | undefined): boolean | undefined {
    if (!word || word.text === 'true' || word.text === 'false') return word && word.text === 'true';
    const message = `has '${word.text}' where true or false belongs`;
    const { position } = word;
    this.#planning.reportOn(this.#id, {
      code: 'invalid-value',
      message,
      remedy: 'Write true or false.',
      position,
    });
    return undefined;
  }
}
