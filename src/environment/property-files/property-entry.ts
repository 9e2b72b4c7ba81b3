import type { Position } from '../../diagnostics/position.js';

/** The value of one key in a property file, and where that value stands. */
export interface PropertyEntry {
  readonly text: string;
  readonly position: Position;
}

export type PropertyEntries = Map<string, PropertyEntry>;
