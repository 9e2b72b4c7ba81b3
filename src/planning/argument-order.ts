/** Arguments in the order that they are fetched. */
export function asFetched<Item>(
  args: readonly Item[],
  order: readonly number[] | undefined,
): readonly Item[] {
  return order ? order.map((index) => args[index]!) : args;
}

/** Puts them back in the order of their parameters. */
export function asPassed<Item>(
  fetched: readonly Item[],
  order: readonly number[] | undefined,
): readonly Item[] {
  return order ? fetched.map((_, index) => fetched[order.indexOf(index)]!) : fetched;
}
