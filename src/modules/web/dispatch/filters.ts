import type { RunningContext } from '../../../context/running-context.js';
import { callIfPresent } from '../../../factory/methods.js';
import { sortByOrder } from '../../../factory/questions.js';
import type { FilterDeclaration } from '../declarations.js';
import type { WebRequest } from '../exchange/request.js';
import { pathTest } from '../http/path-pattern.js';
import type { Filter } from '../roles.js';

export interface MappedFilter {
  readonly name: string;
  readonly sees: (segments: readonly string[]) => boolean;
  fetch(): Filter | Promise<Filter>;
}

export async function filtersOf(
  declared: readonly FilterDeclaration[],
  context: RunningContext,
): Promise<MappedFilter[]> {
  const filters = [];
  for (const { bean: name, order, paths, excludes } of declared) {
    const singleton = context.isSingleton(name) ? await context.getBeanAsync<Filter>(name) : undefined;
    filters.push({
      name,
      order: (singleton && callIfPresent(singleton, 'getOrder')) ?? order,
      sees: pathTest(paths, excludes),
      fetch: () => singleton ?? context.getBeanAsync<Filter>(name),
    });
  }
  return sortByOrder(filters, ({ order }) => order);
}

/** Runs the filters from `start` on, each around the rest, and `innermost` within them all. */
export async function runFilters(
  filters: readonly MappedFilter[],
  request: WebRequest,
  innermost: () => unknown,
  start: number = 0,
): Promise<void> {
  const index = filters.findIndex(({ sees }, place) => place >= start && sees(request.segments));
  if (index < 0) return void (await innermost());
  const { name, fetch } = filters[index]!;
  let rest: Promise<void> | undefined;
  let [isWatched, hasReturned] = [false, false];

  function doFilter(): Promise<void> {
    if (hasReturned) {
      // This comes from a callback, where throwing would end the process.
      request.services.report(
        new Error(
          `The filter '${name}' continued the chain after it had returned. Make it async, and await the chain.`,
        ),
        request,
      );
      return Promise.resolve();
    }
    if (rest)
      throw new Error(`The filter '${name}' continued the chain twice. Call chain.doFilter() at most once.`);
    const running = (rest = runFilters(filters, request, innermost, index + 1));
    running.catch(() => {});
    return watched(running, () => (isWatched = true));
  }

  try {
    await (await fetch()).doFilter(request, request.response, { doFilter });
  } finally {
    hasReturned = true;
    await rest?.catch(() => {});
  }
  // A filter that did not await the chain cannot have dealt with its error.
  if (!isWatched) await rest;
}

/** `await` goes round the `then` of a real promise, so this is none. */
function watched(promise: Promise<void>, notice: () => void): Promise<void> {
  const seen = (): Promise<void> => (notice(), promise);
  return {
    then: (onValue, onError) => seen().then(onValue, onError),
    catch: (onError) => seen().catch(onError),
    finally: (action) => seen().finally(action),
    [Symbol.toStringTag]: 'Promise',
  };
}
