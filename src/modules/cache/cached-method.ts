import { isThenable } from '../../conversion/values.js';
import type { MethodInvocation } from '../aop/runtime/join-point.js';
import { isPromise } from '../aop/runtime/methods.js';
import type { MethodDeclaration } from './declarations.js';
import { type Eventually, after, afterAll, attempt } from './eventually.js';
import { Load } from './loads.js';
import type { ManagedCache } from './managed-cache.js';
import type { Operation } from './operation.js';
import type { Entry } from './stores/store.js';
import { type Enclosure, currentEnclosure } from './transactions.js';

/** Where the result of a call may be. */
interface Place {
  readonly operation: Operation;
  readonly cache: ManagedCache;
  readonly key: string;
}

/** Does the operations of one method in Spring's order: early evictions, look-ups, the method, puts, evictions. */
export class CachedMethod {
  readonly #name: string;
  readonly #returns: MethodDeclaration['returns'];
  readonly #lookUps: readonly Operation[];
  readonly #puts: readonly Operation[];
  readonly #earlyEvictions: readonly Operation[];
  readonly #lateEvictions: readonly Operation[];
  readonly #onlyReads: boolean;

  constructor({ name, returns }: MethodDeclaration, operations: readonly Operation[]) {
    const ofKind = (kind: string): Operation[] => operations.filter((each) => each.declaration.kind === kind);
    this.#name = name;
    this.#returns = returns;
    this.#lookUps = ofKind('cacheable');
    this.#puts = ofKind('put');
    this.#earlyEvictions = ofKind('evict').filter((each) => each.declaration.beforeInvocation);
    this.#lateEvictions = ofKind('evict').filter((each) => !each.declaration.beforeInvocation);
    this.#onlyReads = this.#lookUps.length === operations.length;
    const remote = operations.flatMap(({ caches }) => caches).find(({ isRemote }) => isRemote);
    if (remote && returns !== 'promise') throw this.#cannotWait(remote);
  }

  invoke(call: MethodInvocation): unknown {
    const outcome = this.#onlyReads ? this.#read(call) : this.#readAndWrite(call, currentEnclosure());
    if (isPromise(outcome)) return (outcome as Promise<Entry>).then(({ value }) => value);
    return outcome.promised && this.#returns !== 'value' ? Promise.resolve(outcome.value) : outcome.value;
  }

  #read(call: MethodInvocation): Eventually<Entry> {
    const places = this.#placesOf(call);
    const found = this.#find(places, 0);
    if (found && !isPromise(found)) return found;
    const load = (): Eventually<Entry> => this.#load(call, places);
    return after(found, (entry) => entry ?? after(this.#share(places), (shared) => shared ?? load()));
  }

  #readAndWrite(call: MethodInvocation, enclosure: Enclosure | undefined): Eventually<Entry> {
    const early = this.#earlyEvictions.flatMap((operation) =>
      this.#evict(operation, call, undefined, (cache, key) => cache.removeNow(key, enclosure)),
    );
    const outcome = afterAll(early, () => {
      const mustRun = this.#lookUps.length === 0 || this.#puts.some((put) => put.mayApply(call));
      return mustRun ? this.#load(call, this.#placesOf(call)) : this.#read(call);
    });
    return after(outcome, (entry) => {
      const puts = this.#puts.flatMap((operation) => this.#put(operation, call, entry, enclosure));
      const evictions = this.#lateEvictions.flatMap((operation) =>
        this.#evict(operation, call, entry.value, (cache, key) => cache.remove(key, enclosure)),
      );
      return afterAll([...puts, ...evictions], () => entry);
    });
  }

  #placesOf(call: MethodInvocation): Place[] {
    const places: Place[] = [];
    for (const operation of this.#lookUps) {
      const key = operation.applies(call) ? operation.keyOf(call) : undefined;
      if (key === undefined) continue;
      for (const cache of operation.caches)
        places.push({ operation, cache, key: operation.keyIn(cache, key) });
    }
    return places;
  }

  #find(places: readonly Place[], index: number): Eventually<Entry | undefined> {
    const place = places[index];
    if (!place) return undefined;
    const found = this.#answerOf(place.cache, place.cache.find(place.key));
    if (!isPromise(found)) return found ?? this.#find(places, index + 1);
    return after(found, (entry) => entry ?? this.#find(places, index + 1));
  }

  #share([first]: readonly Place[]): Promise<Entry | undefined> | undefined {
    return this.#returns === 'value' ? undefined : first?.cache.join(first.key, currentEnclosure());
  }

  #load(call: MethodInvocation, places: readonly Place[]): Eventually<Entry> {
    if (places.length === 0) return proceed(call);
    const load = new Load();
    const enclosure = currentEnclosure();
    const reservations = places.map(({ cache, key }) => cache.reserve(key, load, enclosure));
    const settle = (entry?: Entry): unknown[] =>
      places.map(({ operation, cache }, index) => {
        const kept = entry && !operation.vetoes(call, entry.value) ? entry : undefined;
        if (!kept) load.isShared = false;
        return this.#answerOf(cache, cache.settle(reservations[index]!, kept));
      });
    const claims = reservations.map(({ fill }) => fill);
    const work = (): Eventually<Entry> =>
      attempt(
        () => afterAll(claims, () => after(proceed(call), (entry) => afterAll(settle(entry), () => entry))),
        (error) =>
          afterAll(settle(), () => {
            throw error;
          }),
      );
    return this.#returns === 'value' ? work() : load.run(work);
  }

  #put(
    operation: Operation,
    call: MethodInvocation,
    entry: Entry,
    enclosure: Enclosure | undefined,
  ): unknown[] {
    const isWanted = operation.applies(call, entry.value) && !operation.vetoes(call, entry.value);
    const key = isWanted ? operation.keyOf(call, entry.value) : undefined;
    if (key === undefined) return [];
    return operation.caches.map((cache) => this.#answerOf(cache, cache.write(key, entry, enclosure)));
  }

  #evict(
    operation: Operation,
    call: MethodInvocation,
    result: unknown,
    remove: (cache: ManagedCache, key: string | undefined) => unknown,
  ): unknown[] {
    if (!operation.applies(call, result)) return [];
    const { allEntries } = operation.declaration;
    const key = allEntries ? undefined : operation.keyOf(call, result);
    if (key === undefined && !allEntries) return [];
    return operation.caches.map((cache) => this.#answerOf(cache, remove(cache, key)));
  }

  /** Only its answer shows that a cache of the application's own is asynchronous. */
  #answerOf<Answer>(cache: ManagedCache, answer: Answer): Answer {
    if (this.#returns !== 'promise' && isPromise(answer)) throw this.#cannotWait(cache);
    return answer;
  }

  #cannotWait({ name }: ManagedCache): TypeError {
    return new TypeError(
      `${this.#name}() is not async, so it cannot wait for the cache '${name}'. Make it async, or give it a cache in memory.`,
    );
  }
}

function proceed(call: MethodInvocation): Eventually<Entry> {
  const result = call.proceed();
  return isThenable(result)
    ? Promise.resolve(result).then((value) => ({ value, promised: true }))
    : { value: result };
}
