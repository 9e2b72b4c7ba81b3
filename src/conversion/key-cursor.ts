/** A property key, of which the start has been matched. */
export interface KeyCursor {
  readonly key: string;
  /** The parts that are left: those between dots and brackets, or the words of a variable's name. */
  readonly rest: readonly string[];
  /** In `DB_POOL_MAX_SIZE` nothing tells the end of a name from the end of a word. */
  readonly isVariable: boolean;
}

const VARIABLE = /^[A-Z\d_]+$/;
const PART = /\[([^\]]*)\]|[^.[]+/g;

export function cursorAt(key: string): KeyCursor {
  const isVariable = VARIABLE.test(key);
  return { key, isVariable, rest: isVariable ? key.toLowerCase().split('_') : partsOf(key) };
}

export function partsOf(key: string): string[] {
  return Array.from(key.matchAll(PART), ([whole, bracketed]) => bracketed ?? whole);
}

/** The cursors that go on with a name, however it is spelt, moved past it. */
export function pastName(cursors: readonly KeyCursor[], name: string): KeyCursor[] {
  const wanted = relaxed(name);
  return cursors.flatMap((cursor) => {
    const mostParts = cursor.isVariable ? cursor.rest.length : Math.min(1, cursor.rest.length);
    for (let count = 1; count <= mostParts; count++) {
      if (relaxed(cursor.rest.slice(0, count).join('')) === wanted) return [advance(cursor, count)];
    }
    return [];
  });
}

/** Groups cursors by their next part, or by all that is left, and moves them past it. */
export function groupCursors(cursors: readonly KeyCursor[], by: 'next' | 'rest'): Map<string, KeyCursor[]> {
  const going = cursors.filter(({ rest }) => rest.length > 0);
  const nameOf = ({ rest }: KeyCursor): string => (by === 'next' ? rest[0]! : rest.join('.'));
  // A variable has lost the case and the punctuation of the key that it overrides.
  const spellings = new Map(
    going.filter((cursor) => !cursor.isVariable).map((cursor) => [relaxed(nameOf(cursor)), nameOf(cursor)]),
  );
  const groups = new Map<string, KeyCursor[]>();
  for (const cursor of going) {
    const written = nameOf(cursor);
    const name = cursor.isVariable ? (spellings.get(relaxed(written)) ?? written) : written;
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)!.push(advance(cursor, by === 'next' ? 1 : cursor.rest.length));
  }
  return groups;
}

function advance(cursor: KeyCursor, count: number): KeyCursor {
  return { ...cursor, rest: cursor.rest.slice(count) };
}

function relaxed(name: string): string {
  return name.replace(/[-_.]/g, '').toLowerCase();
}
