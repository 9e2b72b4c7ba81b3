import type { Value, Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { didYouMean } from '../../../diagnostics/suggest.js';
import type { KnownBean } from '../../../planning/catalog.js';
import { findMethod, isClosed, isGenerator } from '../../../planning/members.js';
import { jsonValue, listValue, refTo, textValue } from '../../../planning/module-values.js';
import type { Planning } from '../../../planning/planning.js';
import type { Type } from '../../../reflection/type.js';
import {
  type Candidate,
  type DeclaredMethod,
  isSurelySync,
  returnsPromise,
} from '../../aop/pointcut/join-points.js';
import type { MethodDeclaration, OperationDeclaration } from '../declarations.js';
import { seesResult } from '../variables.js';
import { checkExpression } from './check-expression.js';
import { USUAL_MANAGER, outlineOf } from './managers.js';
import type { WrittenOperation } from './written-operation.js';

/** Checks the operations of the methods that one interceptor advises, and makes its arguments of them. */
export class CachedMethods {
  readonly #planning: Planning;
  readonly #methods: MethodDeclaration[] = [];
  /** The managers and key generators. */
  readonly #beans: Word[] = [];

  constructor(planning: Planning) {
    this.#planning = planning;
  }

  /** Gives what tells the interceptor which method is being called. */
  add(method: DeclaredMethod, bean: Candidate, written: readonly WrittenOperation[]): Value | false {
    const operations = written.flatMap((operation) => this.#declare(operation, method) ?? []);
    if (operations.length === 0) return false;
    const sync = isSurelySync(method) ? 'value' : undefined;
    const count = this.#methods.push({
      name: `${bean.names[0] ?? this.#innerName(bean, method)}.${method.member.name}`,
      returns: returnsPromise(method) ? 'promise' : sync,
      parameters: parametersOf(method) ?? [],
      operations,
    });
    return textValue({ text: String(count - 1), position: written[0]!.position });
  }

  argumentsAt(position: Position): Value[] {
    return [
      jsonValue(this.#methods, position),
      listValue(
        this.#beans.map((name) => refTo(name)),
        position,
      ),
    ];
  }

  /** Inner beans need have no name, and one bean may hold several of a class. */
  #innerName({ subject }: Candidate, { member }: DeclaredMethod): string {
    const start = `${subject.name}/`;
    const earlier = this.#methods.filter(
      ({ name }) => name.startsWith(start) && name.endsWith(`.${member.name}`),
    );
    return start + (earlier.length + 1);
  }

  #declare(operation: WrittenOperation, method: DeclaredMethod): OperationDeclaration | undefined {
    const { kind, caches, key, condition, unless, allEntries, beforeInvocation, position } = operation;
    const label = `${method.owner.name}.${method.member.name}()`;
    for (const role of ['key', 'condition', 'unless'] as const) {
      const text = operation[role];
      const subject = `the cache's '${role}' on ${label}`;
      const hasResult = seesResult(operation, role);
      const site = {
        subject,
        parameters: parametersOf(method),
        hasResult,
        types: typesOf(method, hasResult),
      };
      if (text) checkExpression(text, site, this.#planning);
    }
    const mistake = mistakeIn(operation, method);
    if (mistake) return this.#refuse(`${label} ${mistake[0]}`, mistake[1], position);

    const managerName = operation.manager ?? { text: USUAL_MANAGER, position };
    if (!operation.manager && !this.#planning.catalog.find(USUAL_MANAGER)) {
      const message = `${label} is cached, but there is no bean '${USUAL_MANAGER}'`;
      this.#planning.report({
        code: 'unknown-bean',
        message,
        remedy: 'Add <cache:manager/> to a document.',
        position,
      });
      return undefined;
    }
    const manager = this.#require(managerName, `the cache manager of ${label}`, 'getCache');
    const generator = operation.keyGenerator;
    if (!manager || (generator && !this.#require(generator, `the key generator of ${label}`, 'generate')))
      return undefined;
    this.#checkCaches(operation, manager, method, label);
    return {
      kind,
      caches: caches.map(({ text }) => text),
      manager: this.#indexOf(managerName),
      keyGenerator: generator && this.#indexOf(generator),
      key: key?.text,
      condition: condition?.text,
      unless: unless?.text,
      allEntries,
      beforeInvocation,
    };
  }

  #checkCaches(operation: WrittenOperation, manager: KnownBean, method: DeclaredMethod, label: string): void {
    const { isRemote, onlyCaches } = outlineOf(manager.definition);
    if (isRemote && !returnsPromise(method)) {
      const remedy = 'Make it async, or give it a cache manager without Redis.';
      this.#refuse(`${label} is not async, so it cannot wait for Redis`, remedy, operation.position);
    }
    for (const { text, position } of operation.caches) {
      if (!onlyCaches || onlyCaches.includes(text)) continue;
      const remedy = didYouMean(text, onlyCaches, 'Declare it there, or give the manager dynamic="true".');
      this.#refuse(`${label} uses the cache '${text}', which '${manager.name}' lacks`, remedy, position);
    }
  }

  #require(name: Word, role: string, method: string): KnownBean | undefined {
    const bean = this.#planning.requireBean(name, role);
    const typed = bean?.home.types.productOf(bean.definition);
    if (!typed || !isClosed(typed) || findMethod(typed.type, method)) return bean;
    const message = `${role} is '${name.text}', which has no method ${method}()`;
    return this.#refuse(message, 'Name another bean, or give it the method.', name.position);
  }

  #indexOf(name: Word): number {
    const index = this.#beans.findIndex(({ text }) => text === name.text);
    return index >= 0 ? index : this.#beans.push(name) - 1;
  }

  #refuse(message: string, remedy: string, position: Position): undefined {
    this.#planning.report({ code: 'invalid-cache', message, remedy, position });
    return undefined;
  }
}

function mistakeIn(
  { kind, caches, key, keyGenerator, allEntries }: WrittenOperation,
  method: DeclaredMethod,
): [message: string, remedy: string] | undefined {
  if (caches.length === 0 || caches.some(({ text }) => text === ''))
    return [
      'has a cache operation that names no cache',
      'Name one there, or in @CacheConfig or <cache:caching>.',
    ];
  if (key && keyGenerator) return ['has both a key and a key generator', 'Keep one.'];
  if (key && allEntries) return ['evicts all entries, and yet has a key', 'Keep one of the two.'];
  if (isGenerator(method.member) && kind !== 'evict')
    return ['is a generator, which can be read only once', 'Return an array.'];
  return undefined;
}

/** Of overloads, the longest. */
function parametersOf({ signatures }: DeclaredMethod): string[] | undefined {
  const [longest] = signatures.toSorted((a, b) => b.parameters.length - a.parameters.length);
  return longest?.parameters.map(({ name = '', rest }) => (rest ? `...${name}` : name));
}

function typesOf({ signatures: [only, overload] }: DeclaredMethod, hasResult: boolean): Map<string, Type> {
  if (!only || overload) return new Map();
  const types = new Map(
    only.parameters.flatMap(({ name = '', type, rest }, index) =>
      rest ? [] : [`p${index}`, `a${index}`, name].map((variable) => [variable, type] as const),
    ),
  );
  return hasResult ? types.set('result', only.returns) : types;
}
