import type { Position } from '../diagnostics/position.js';
import type { Place } from './format.js';

/** A place that is taken apart only when an error needs it. */
export class CompiledPosition implements Position {
  readonly #place: Place;

  constructor(place: Place) {
    this.#place = place;
  }

  get file(): string {
    return this.#place.split(':').slice(0, -2).join(':');
  }

  get line(): number {
    return Number(this.#place.split(':').at(-2));
  }

  get column(): number {
    return Number(this.#place.split(':').at(-1));
  }

  toJSON(): Position {
    return { file: this.file, line: this.line, column: this.column };
  }
}
