/**
 * The value of a Cache-Control header. It is immutable: each method gives a changed copy. Times are in seconds.
 *
 * ```ts
 * return ResponseEntity.ok(vets).cacheControl(CacheControl.maxAge(3600).cachePublic());
 * ```
 */
export class CacheControl {
  readonly #directives: readonly string[];

  private constructor(directives: readonly string[]) {
    this.#directives = directives;
  }

  static empty(): CacheControl {
    return new CacheControl([]);
  }

  static maxAge(seconds: number): CacheControl {
    return CacheControl.empty().#withTime('max-age', seconds);
  }

  /** A copy may be kept, but must be revalidated before each use. */
  static noCache(): CacheControl {
    return new CacheControl(['no-cache']);
  }

  static noStore(): CacheControl {
    return new CacheControl(['no-store']);
  }

  mustRevalidate(): CacheControl {
    return this.#with('must-revalidate');
  }

  proxyRevalidate(): CacheControl {
    return this.#with('proxy-revalidate');
  }

  noTransform(): CacheControl {
    return this.#with('no-transform');
  }

  cachePublic(): CacheControl {
    return this.#with('public', 'private');
  }

  cachePrivate(): CacheControl {
    return this.#with('private', 'public');
  }

  immutable(): CacheControl {
    return this.#with('immutable');
  }

  sMaxAge(seconds: number): CacheControl {
    return this.#withTime('s-maxage', seconds);
  }

  staleWhileRevalidate(seconds: number): CacheControl {
    return this.#withTime('stale-while-revalidate', seconds);
  }

  staleIfError(seconds: number): CacheControl {
    return this.#withTime('stale-if-error', seconds);
  }

  toString(): string {
    return this.#directives.join(', ');
  }

  #withTime(name: string, seconds: number): CacheControl {
    if (!Number.isSafeInteger(seconds) || seconds < 0)
      throw new RangeError(`${name} cannot be ${seconds}. Give a whole number of seconds, 0 or more.`);
    return this.#with(`${name}=${seconds}`, name);
  }

  #with(directive: string, replaced?: string): CacheControl {
    const kept = this.#directives.filter((each) => each !== directive && each.split('=')[0] !== replaced);
    return new CacheControl([...kept, directive]);
  }
}
