import type { PropertySource } from './property-source.js';

/** The sources of an environment, in order of precedence. Adding a name again moves it. */
export class PropertySources implements Iterable<PropertySource> {
  #sources: PropertySource[] = [];

  get(name: string): PropertySource | undefined {
    return this.#sources.find((source) => source.name === name);
  }

  contains(name: string): boolean {
    return this.get(name) !== undefined;
  }

  addFirst(source: PropertySource): void {
    this.remove(source.name);
    this.#sources.unshift(source);
  }

  addLast(source: PropertySource): void {
    this.remove(source.name);
    this.#sources.push(source);
  }

  addBefore(name: string, source: PropertySource): void {
    this.#insert(name, 0, source);
  }

  addAfter(name: string, source: PropertySource): void {
    this.#insert(name, 1, source);
  }

  remove(name: string): PropertySource | undefined {
    const removed = this.get(name);
    this.#sources = this.#sources.filter((source) => source !== removed);
    return removed;
  }

  [Symbol.iterator](): Iterator<PropertySource> {
    return this.#sources.values();
  }

  #insert(neighbour: string, offset: number, source: PropertySource): void {
    if (neighbour === source.name || !this.contains(neighbour)) {
      throw new Error(
        `There is no other property source named '${neighbour}' to put '${source.name}' beside.`,
      );
    }
    this.remove(source.name);
    this.#sources.splice(this.#sources.findIndex(({ name }) => name === neighbour) + offset, 0, source);
  }
}
