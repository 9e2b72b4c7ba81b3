import { partsOf } from './key-cursor.js';

/**
 * Which fields may be bound. Paths are compared with dots only, so that `a.b`, `a[b]` and `a['b']` are one
 * field, and a pattern covers all that lies under what it matches.
 */
export class FieldFilter {
  #allowed: readonly string[] = [];
  #disallowed: readonly string[] = [];

  allow(patterns: readonly string[]): void {
    this.#allowed = patterns.map(dottedPath);
  }

  /** Case is ignored, since `Admin` reaches `setAdmin` as well as `admin` does. */
  disallow(patterns: readonly string[]): void {
    this.#disallowed = patterns.map((pattern) => dottedPath(pattern).toLowerCase());
  }

  permits(path: string): boolean {
    const lowerCase = path.toLowerCase();
    // Replacing an object would replace the disallowed fields in it.
    if (this.#disallowed.some((pattern) => covers(pattern, lowerCase) || pattern.startsWith(`${lowerCase}.`)))
      return false;
    return this.#allowed.length === 0 || this.#allowed.some((pattern) => covers(pattern, path));
  }
}

/** `items.0.name` for `items[0].name`. */
export function dottedPath(path: string): string {
  return partsOf(path.replace(/\[(["'])(.*?)\1\]/g, '[$2]')).join('.');
}

function covers(pattern: string, path: string): boolean {
  return matches(pattern, path) || matches(`${pattern}.*`, path);
}

/** Not a regular expression, which a long path from a request could keep busy. */
function matches(pattern: string, path: string): boolean {
  const [head, ...others] = pattern.split('*') as [string, ...string[]];
  const tail = others.pop();
  if (tail === undefined) return path === head;
  if (!path.startsWith(head) || !path.endsWith(tail)) return false;
  let offset = head.length;
  for (const piece of others) {
    const found = path.indexOf(piece, offset);
    if (found < 0) return false;
    offset = found + piece.length;
  }
  return offset <= path.length - tail.length;
}
