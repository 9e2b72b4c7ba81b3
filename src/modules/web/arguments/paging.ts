import { PageRequest } from '../../jpa/domain/page.js';
import { type Order, Sort } from '../../jpa/domain/sort.js';
import type { PagingArgument } from '../declarations.js';
import { ResponseStatusError } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';
import type { Argument } from './call.js';

export interface PagingSettings {
  readonly defaultSize?: number;
  readonly maxSize?: number;
  readonly pageParameter?: string;
  readonly sizeParameter?: string;
  readonly sortParameter?: string;
  readonly oneIndexed?: boolean;
}

const MAX_SORT_KEYS = 10;
const PROPERTY_PATH = /^[\p{ID_Start}_$][\p{ID_Continue}$]*(?:\.[\p{ID_Start}_$][\p{ID_Continue}$]*){0,4}$/u;

/** Reads `?page=2&size=50&sort=lastName,firstName,desc`. */
export class Paging {
  readonly #settings: Required<PagingSettings>;

  constructor(settings: PagingSettings = {}) {
    const names = { pageParameter: 'page', sizeParameter: 'size', sortParameter: 'sort' };
    this.#settings = { defaultSize: 20, maxSize: 1000, oneIndexed: false, ...names, ...settings };
    for (const size of [this.#settings.defaultSize, this.#settings.maxSize]) {
      if (!Number.isSafeInteger(size) || size < 1)
        throw new RangeError(
          `A page cannot have the size ${size}. Give <mvc:paging> a whole number from 1 up.`,
        );
    }
  }

  argument({ from, size = this.#settings.defaultSize, sort = [] }: PagingArgument): Argument {
    const { pageParameter, sizeParameter, sortParameter, maxSize, oneIndexed } = this.#settings;
    const usual = sortOf(sort, sortParameter);
    const first = oneIndexed ? 1 : 0;
    function sortIn({ parameters }: WebRequest): Sort {
      const asked = sortOf(parameters.getAll(sortParameter), sortParameter);
      return asked.isSorted() ? asked : usual;
    }
    if (from === 'sort') return { resolve: ({ request }) => sortIn(request) };
    return {
      resolve: ({ request }) =>
        PageRequest.of(
          (numberIn(request, pageParameter, first) ?? first) - first,
          Math.min(numberIn(request, sizeParameter, 1) ?? size, maxSize),
          sortIn(request),
        ),
    };
  }

  /** A repository cannot know that the key which it refuses came from a client. */
  blamed(error: unknown, { parameters }: WebRequest): unknown {
    const property = (error as { sortProperty?: unknown } | undefined)?.sortProperty;
    if (typeof property !== 'string') return error;
    const isAsked = parameters
      .getAll(this.#settings.sortParameter)
      .some((key) => partsIn(key).includes(property));
    return isAsked
      ? new ResponseStatusError(400, `The results cannot be sorted by '${property}'.`, { cause: error })
      : error;
  }
}

function numberIn(request: WebRequest, name: string, lowest: number): number | undefined {
  const text = request.getParameter(name)?.trim();
  if (!text) return undefined;
  if (/^\d{1,9}$/.test(text) && Number(text) >= lowest) return Number(text);
  throw new ResponseStatusError(
    400,
    `The parameter '${name}' must be a whole number from ${lowest} to 999999999.`,
  );
}

function partsIn(key: string): string[] {
  return key.split(',').flatMap((part) => part.trim() || []);
}

function sortOf(keys: readonly string[], parameter: string): Sort {
  const orders = keys.flatMap((key): Order[] => {
    const parts = partsIn(key);
    const written = /^(?:asc|desc)$/i.test(parts.at(-1) ?? '') ? parts.pop()!.toUpperCase() : 'ASC';
    return parts.map((property) => ({ property, direction: written as Order['direction'] }));
  });
  if (orders.length <= MAX_SORT_KEYS && orders.every(({ property }) => PROPERTY_PATH.test(property)))
    return Sort.by(...orders);
  throw new ResponseStatusError(
    400,
    `The parameter '${parameter}' must name at most ${MAX_SORT_KEYS} properties, as in name,desc.`,
  );
}
