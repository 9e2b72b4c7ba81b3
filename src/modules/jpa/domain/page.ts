import { misuse } from '../errors.js';
import { Sort } from './sort.js';

/** Which part of the results is wanted. */
export interface Pageable {
  /** Counts from 0. */
  readonly pageNumber: number;
  readonly pageSize: number;
  readonly offset: number;
  readonly sort: Sort;
  next(): Pageable;
  previousOrFirst(): Pageable;
}

export class PageRequest implements Pageable {
  readonly pageNumber: number;
  readonly pageSize: number;
  readonly offset: number;
  readonly sort: Sort;

  private constructor(pageNumber: number, pageSize: number, sort: Sort) {
    this.pageNumber = pageNumber;
    this.pageSize = pageSize;
    this.offset = pageNumber * pageSize;
    this.sort = sort;
  }

  static of(page: number, size: number, sort: Sort = Sort.unsorted()): PageRequest {
    if (!Number.isInteger(size) || size < 1)
      throw misuse(`A page cannot have the size ${size}. Give a whole number from 1 up.`);
    if (!Number.isInteger(page) || page < 0 || !Number.isSafeInteger((page + 1) * size))
      throw misuse(`There is no page ${page}. Give a whole number from 0 up.`);
    if (!(sort instanceof Sort)) throw misuse("The order of a page must be a Sort, as from Sort.by('name').");
    return new PageRequest(page, size, sort);
  }

  next(): PageRequest {
    return PageRequest.of(this.pageNumber + 1, this.pageSize, this.sort);
  }

  previousOrFirst(): PageRequest {
    return PageRequest.of(Math.max(0, this.pageNumber - 1), this.pageSize, this.sort);
  }
}

/** A part of the results, which knows whether more follow. */
export class Slice<Item> {
  readonly content: Item[];
  readonly number: number;
  readonly size: number;
  readonly #pageable: Pageable;
  readonly #hasNext: boolean;

  constructor(content: Item[], pageable: Pageable, hasNext: boolean) {
    this.content = content;
    this.number = pageable.pageNumber;
    this.size = pageable.pageSize;
    this.#pageable = pageable;
    this.#hasNext = hasNext;
  }

  get pageable(): Pageable {
    return this.#pageable;
  }

  hasNext(): boolean {
    return this.#hasNext;
  }

  hasPrevious(): boolean {
    return this.number > 0;
  }

  nextPageable(): Pageable | undefined {
    return this.#hasNext ? this.#pageable.next() : undefined;
  }

  map<Other>(convert: (item: Item, index: number) => Other): Slice<Other> {
    return new Slice(this.content.map(convert), this.#pageable, this.#hasNext);
  }

  [Symbol.iterator](): Iterator<Item> {
    return this.content.values();
  }
}

/** A slice that also knows how many results there are. */
export class Page<Item> extends Slice<Item> {
  readonly totalElements: number;
  readonly totalPages: number;

  constructor(content: Item[], pageable: Pageable, total: number) {
    super(content, pageable, pageable.offset + pageable.pageSize < total);
    this.totalElements = total;
    this.totalPages = Math.ceil(total / pageable.pageSize);
  }

  override map<Other>(convert: (item: Item, index: number) => Other): Page<Other> {
    return new Page(this.content.map(convert), this.pageable, this.totalElements);
  }
}
