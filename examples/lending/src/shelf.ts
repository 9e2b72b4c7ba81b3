export class Shelf {
  readonly #titles: Set<string>;

  constructor(titles: string[]) {
    this.#titles = new Set(titles);
  }

  take(title: string): void {
    if (!this.#titles.delete(title)) throw new Error(`${title} is not on the shelf`);
  }
}
