/** What a property must be for a bean to exist. */
export interface PropertyCondition {
  /** Without it, any value but `false` will do. Case does not count. */
  readonly havingValue?: string;
  readonly matchIfMissing?: boolean;
}

/** The default of the placeholder that asks for such a property. */
export const NOT_SET = '(not set)';

export function meetsCondition(
  text: string,
  { havingValue, matchIfMissing = false }: PropertyCondition,
): boolean {
  if (text === NOT_SET) return matchIfMissing;
  const value = text.trim().toLowerCase();
  return havingValue === undefined ? value !== 'false' : value === havingValue.toLowerCase();
}
