const RESERVED =
  `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof var void while with yield
  undefined NaN Infinity Map Set process application createContext createCompiledContext run runCompiled pick`.split(
    /\s+/,
  );

/** Hands out identifiers that clash with nothing else in a compiled module. */
export class Names {
  readonly #taken = new Set<string>();
  readonly #outer: Names | undefined;

  constructor(outer?: Names) {
    this.#outer = outer;
  }

  /** As near to the wish as may be: `order-service` becomes `orderService`. */
  take(wish: string): string {
    const camel = wish
      .replace(/^[^\w$]+/, '')
      .replace(/[^\w$]+(.?)/g, (_, next: string) => next.toUpperCase());
    const stem = camel
      .replace(/[^\w$]/g, '')
      .replace(/^(?=\d|$)/, '_')
      .slice(0, 40);
    let name = stem;
    for (let count = 2; this.#has(name); count++) name = `${stem}${/\d$/.test(stem) ? '_' : ''}${count}`;
    this.#taken.add(name);
    return name;
  }

  #has(name: string): boolean {
    return this.#taken.has(name) || (this.#outer ? this.#outer.#has(name) : RESERVED.includes(name));
  }
}
