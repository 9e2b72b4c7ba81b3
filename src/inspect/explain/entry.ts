/** One line of an explanation. All its text is masked, and none of it is escaped. */
export interface Entry {
  readonly label: string;
  readonly value: string;
  /** The bean that the value stands for. */
  readonly bean?: string;
  /** A file and line. */
  readonly place?: string;
  readonly notes?: readonly string[];
  readonly children?: readonly Entry[];
}

export function withNotes(entry: Entry, notes: readonly string[]): Entry {
  return { ...entry, notes: [...notes, ...(entry.notes ?? [])] };
}
