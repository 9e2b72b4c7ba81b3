/** What `java.lang` and `java.util` classes make. Planning converts the argument by these declared types. */
export class JavaValues {
  static string(value: string = ''): string {
    return value;
  }

  static number(value: number): number {
    return value;
  }

  static bigint(value: bigint): bigint {
    return value;
  }

  static boolean(value: boolean): boolean {
    return value;
  }

  static object(): object {
    return {};
  }

  static url(value: URL): URL {
    return value;
  }

  /** A number is milliseconds since 1970. */
  static date(value?: number | Date): Date {
    return value === undefined ? new Date() : new Date(value);
  }

  static locale(language: string, region?: string): Intl.Locale {
    return new Intl.Locale(language.replaceAll('_', '-'), region ? { region } : {});
  }

  /** A number is Java's initial capacity, which means nothing here. */
  static list(items: unknown[] | number = []): unknown[] {
    return typeof items === 'number' ? [] : [...items];
  }

  static set(items: unknown[] | number = []): Set<unknown> {
    return new Set(JavaValues.list(items));
  }

  static sortedSet(items: unknown[] = []): Set<unknown> {
    return new Set(items.toSorted(naturalOrder));
  }

  static map(entries: Map<unknown, unknown> | number = 0): Map<unknown, unknown> {
    return new Map(typeof entries === 'number' ? [] : entries);
  }

  static sortedMap(entries: Map<unknown, unknown> = new Map()): Map<unknown, unknown> {
    return new Map([...entries].sort(([a], [b]) => naturalOrder(a, b)));
  }

  static properties(defaults: Record<string, string> = {}): Record<string, string> {
    return { ...defaults };
  }
}

function naturalOrder(a: unknown, b: unknown): number {
  return (a as string) < (b as string) ? -1 : a === b ? 0 : 1;
}
