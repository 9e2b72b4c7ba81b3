import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import { resolveInWord } from '../../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../../planning/planning.js';
import { findInheritedAnnotation, lineageOf, mayBeDecorated } from '../../../reflection/annotations.js';
import type { Annotated, Annotation, StaticValue } from '../../../reflection/type.js';
import { checkPlacement } from '../../aop/advisors/advisable.js';
import type { Candidate, DeclaredMethod } from '../../aop/pointcut/join-points.js';
import { DecoratorReader } from '../../context/decorator-reader.js';
import { type WrittenOperation, reaches } from './written-operation.js';

const CONFIG = 'beanwire/cache#CacheConfig';
const CONFIG_OPTIONS = ['cacheNames', 'cacheManager', 'keyGenerator'];
const OPTIONS = [...CONFIG_OPTIONS, 'key', 'condition'];
const OPERATIONS = new Map<string, { kind: WrittenOperation['kind']; options: string[] }>([
  ['beanwire/cache#Cacheable', { kind: 'cacheable', options: [...OPTIONS, 'unless', 'sync'] }],
  ['beanwire/cache#CachePut', { kind: 'put', options: [...OPTIONS, 'unless'] }],
  ['beanwire/cache#CacheEvict', { kind: 'evict', options: [...OPTIONS, 'allEntries', 'beforeInvocation'] }],
]);

type Settings = Omit<WrittenOperation, 'kind'>;

/** Reads the cache decorators, for `<cache:annotation-driven>`. */
export class Decorated {
  readonly #element: NamespaceElement;
  readonly #planning: Planning;
  readonly #reader: DecoratorReader;

  constructor(element: NamespaceElement, planning: Planning) {
    this.#element = element;
    this.#planning = planning;
    this.#reader = new DecoratorReader((finding) => planning.report(finding));
  }

  operationsOf(method: DeclaredMethod, { type, subject }: Candidate): WrittenOperation[] {
    if (!type || !mayBeDecorated(type)) return [];
    const decorators =
      nearestOperations(lineageOf(type).map(({ members }) => members.get(method.member.name))) ??
      nearestOperations(lineageOf(method.owner))?.filter(({ id }) =>
        reaches('*', OPERATIONS.get(id)!.kind, method),
      );
    if (!decorators?.length) return [];

    const config = findInheritedAnnotation(type, CONFIG);
    const usual = config && this.#read(config, CONFIG_OPTIONS, subject.name);
    const attribute = (name: string): Word | undefined =>
      this.#resolved(this.#element.attributes.get(name), subject.name);
    return decorators.map((decorator) => {
      const { kind, options } = OPERATIONS.get(decorator.id)!;
      const own = this.#read(decorator, options, subject.name);
      const needsKey = !own.key && !own.allEntries;
      return {
        ...own,
        kind,
        caches: own.caches.length > 0 ? own.caches : (usual?.caches ?? []),
        manager: own.manager ?? usual?.manager ?? attribute('cache-manager'),
        keyGenerator:
          own.keyGenerator ?? (needsKey ? (usual?.keyGenerator ?? attribute('key-generator')) : undefined),
      };
    });
  }

  checkPlacement(): void {
    checkPlacement(this.#planning, {
      ids: [...OPERATIONS.keys()],
      remedy: 'Put it on a method.',
      visit: ({ members }) => {
        for (const { name, annotations = [] } of members.values()) {
          for (const config of annotations.filter(({ id }) => id === CONFIG))
            this.#reader.refuse(config, `cannot stand on '${name}'`, 'Put it on the class.');
        }
      },
    });
  }

  #read(decorator: Annotation, keys: readonly string[], bean: string): Settings {
    const reader = this.#reader;
    const [first] = decorator.args;
    const names = first?.kind === 'object' ? undefined : first;
    const options = reader.options(decorator, names ? 1 : 0, keys);
    const word = (value: StaticValue | undefined): Word | undefined =>
      this.#resolved(reader.text(decorator, value), bean);
    return {
      caches: reader
        .texts(decorator, [names, options.cacheNames])
        .map((name) => this.#resolved(name, bean) ?? name),
      manager: word(options.cacheManager),
      keyGenerator: word(options.keyGenerator),
      key: word(options.key),
      condition: word(options.condition),
      unless: word(options.unless),
      allEntries: reader.flag(decorator, options.allEntries),
      beforeInvocation: reader.flag(decorator, options.beforeInvocation),
      position: decorator.position,
    };
  }

  #resolved(word: Word | undefined, bean: string): Word | undefined {
    return word?.text.trim() ? resolveInWord(word, bean, this.#planning) : undefined;
  }
}

function nearestOperations(holders: readonly (Annotated | undefined)[]): Annotation[] | undefined {
  return holders
    .map((holder) => holder?.annotations?.filter(({ id }) => OPERATIONS.has(id)))
    .find((found) => found?.length);
}
