import { EmptyResultDataAccessError, IncorrectResultSizeDataAccessError } from '../../jdbc/errors.js';
import { Page, type Pageable, Slice } from '../domain/page.js';
import { type Order, Sort } from '../domain/sort.js';
import { misuse } from '../errors.js';
import type { MethodDeclaration, ResultKind } from '../repositories/declaration.js';

/** The results of one call, however they are fetched. */
export interface Source {
  fetch(limit?: number, offset?: number): Promise<unknown[]>;
  count(): Promise<number>;
  stream(): AsyncIterable<unknown>;
}

/** The arguments of a call, sorted by their roles. */
export interface Call {
  readonly values: unknown[];
  orders: readonly Order[];
  pageable?: Pageable;
  type?: new () => object;
}

export function callOf(args: readonly unknown[], { parameters }: MethodDeclaration, subject: string): Call {
  const call: Call = { values: [], orders: [] };
  for (const [index, { role, optional }] of parameters.entries()) {
    const argument = args[index];
    if (role === 'value') call.values.push(argument);
    else if (argument === undefined && optional) continue;
    else if (role === 'sort' && argument instanceof Sort) call.orders = argument.orders;
    else if (role === 'pageable' && isPageable(argument))
      [call.pageable, call.orders] = [argument, argument.sort.orders];
    else if (role === 'type' && typeof argument === 'function') call.type = argument as Call['type'];
    else throw misuse(`${subject} needs ${WANTED[role]} as its argument ${index + 1}.`);
  }
  return call;
}

const WANTED = { sort: 'a Sort', pageable: 'a PageRequest', type: 'a class' };

export function isPageable(value: unknown): value is Pageable {
  const { offset, pageSize, sort } = Object(value) as Partial<Pageable>;
  return Number.isSafeInteger(offset) && Number.isSafeInteger(pageSize) && sort instanceof Sort;
}

export interface Wanted {
  readonly result: ResultKind;
  readonly subject: string;
  readonly pageable?: Pageable | undefined;
  /** From First or Top. Pages divide what it leaves. */
  readonly limit?: number | undefined;
}

export async function resultOf(source: Source, wanted: Wanted): Promise<unknown> {
  const { result, subject, pageable, limit } = wanted;
  if (result === 'page' || result === 'slice') return await partOf(source, wanted);
  const items = await (pageable ? fetchPage(source, pageable, limit, 0) : source.fetch(limit));
  if (result === 'array') return items;
  if (result === 'set') return new Set(items);
  if (result === 'void') return undefined;
  if (items.length > 1)
    throw new IncorrectResultSizeDataAccessError(
      `${subject} gives one result, but found ${items.length}.`,
      1,
      items.length,
    );
  if (result !== 'one') return items[0] ?? (result === 'null' ? null : undefined);
  if (items[0] != null) return items[0];
  throw new EmptyResultDataAccessError(
    `${subject} found nothing, and its return type does not allow for null.`,
    1,
    0,
  );
}

/** Nothing runs until the first result is asked for. */
export async function* streamOf(open: () => [Source, Wanted]): AsyncGenerator<unknown> {
  const [source, wanted] = open();
  const isBounded = wanted.pageable !== undefined || wanted.limit !== undefined;
  yield* isBounded
    ? ((await resultOf(source, { ...wanted, result: 'array' })) as unknown[])
    : source.stream();
}

async function partOf(source: Source, { result, subject, pageable, limit }: Wanted): Promise<Slice<unknown>> {
  if (!pageable) throw misuse(`${subject} needs a PageRequest.`);
  const { offset, pageSize } = pageable;
  const items = await fetchPage(source, pageable, limit, result === 'slice' ? 1 : 0);
  if (result === 'slice') return new Slice(items.slice(0, pageSize), pageable, items.length > pageSize);
  const isLast = items.length < pageSize && (items.length > 0 || offset === 0);
  return new Page(
    items,
    pageable,
    isLast ? offset + items.length : Math.min(await source.count(), limit ?? Infinity),
  );
}

async function fetchPage(
  source: Source,
  { offset, pageSize }: Pageable,
  limit: number | undefined,
  extra: number,
): Promise<unknown[]> {
  const count = Math.min(pageSize + extra, (limit ?? Infinity) - offset);
  return count > 0 ? await source.fetch(count, offset) : [];
}
