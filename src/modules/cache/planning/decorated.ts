import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import { rewriteDefinitions } from '../../../definitions/rewrite.js';
import type { Word } from '../../../definitions/value.js';
import { findMethod } from '../../../planning/members.js';
import { resolveInWord } from '../../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../../planning/planning.js';
import { findInheritedAnnotation, lineageOf, mayBeDecorated } from '../../../reflection/annotations.js';
import type { Annotated, Annotation, StaticValue } from '../../../reflection/type.js';
import { directoryOf } from '../../../resources/locator.js';
import type { Candidate, DeclaredMethod } from '../../aop/pointcut/join-points.js';
import { DecoratorReader } from '../../context/decorator-reader.js';
import { type WrittenOperation, isEveryday } from './written-operation.js';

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
    const holders = [
      ...lineageOf(type).map(({ members }) => members.get(method.member.name)),
      ...(isEveryday(method) ? lineageOf(method.owner) : []),
    ];
    const decorators = holders.map(operationsOn).find((found) => found.length > 0);
    if (!decorators) return [];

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

  /** Reports the decorators that stand where no advice can reach. */
  checkPlacement(): void {
    const { definitions, catalog, input } = this.#planning;
    for (const outermost of definitions.values()) {
      if (outermost.abstract) continue;
      rewriteDefinitions(outermost, (definition) => {
        const { type } = catalog.types.productOf(definition);
        if (!mayBeDecorated(type)) return definition;
        for (const { name, annotations } of type.hiddenMembers ?? []) {
          const place = `'${name}', which nothing outside the class can reach`;
          this.#refuseOn({ annotations }, place, `Declare it as private ${name.slice(1)}.`);
        }
        for (const member of type.members.values()) {
          if (member.kind === 'accessor' || !findMethod(type, member.name))
            this.#refuseOn(member, `'${member.name}', which is no method`, 'Put it on a method.');
          for (const config of member.annotations?.filter(({ id }) => id === CONFIG) ?? [])
            this.#reader.refuse(config, `cannot stand on '${member.name}'`, 'Put it on the class.');
        }
        const written = definition.class;
        const resolved = written && input.reflector.resolve(written.text, directoryOf(written.position));
        if (!resolved?.found || resolved.type.kind !== 'class') return definition;
        for (const member of resolved.type.statics.members.values())
          this.#refuseOn(member, `the static '${member.name}'`, 'Make it a method of the instance.');
        return definition;
      });
    }
  }

  #refuseOn(holder: Annotated, place: string, remedy: string): void {
    for (const decorator of operationsOn(holder))
      this.#reader.refuse(decorator, `cannot stand on ${place}`, remedy);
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

function operationsOn(holder: Annotated | undefined): Annotation[] {
  return holder?.annotations?.filter(({ id }) => OPERATIONS.has(id)) ?? [];
}
