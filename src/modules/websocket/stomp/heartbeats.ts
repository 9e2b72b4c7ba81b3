import { MAX_INT32 } from '../sockets/limits.js';

/** How often one side can send, and how often it wants to hear, in milliseconds. 0 is never. */
export type Pace = readonly [sends: number, expects: number];

/** How many beats may be missed. */
const TOLERANCE = 3;

/** Undefined unless it is two numbers with a comma between. */
export function paceOf(text: string): Pace | undefined {
  const [, sends, expects] = /^\s*(\d+)\s*,\s*(\d+)\s*$/.exec(text) ?? [];
  return sends === undefined ? undefined : [Number(sends), Number(expects)];
}

/** The heart-beats of one connection, at the pace that both sides can keep. */
export class Heartbeats {
  readonly #sending: NodeJS.Timeout | undefined;
  readonly #listening: NodeJS.Timeout | undefined;
  #heard = 0;

  constructor(own: Pace, other: Pace, beat: () => void, onSilence: () => void) {
    this.#sending = every(agreed(own[0], other[1]), beat);
    this.#listening = every(agreed(own[1], other[0]) * TOLERANCE, () => {
      const heard = this.#heard;
      // If this process was busy, beats may be waiting to be read.
      setImmediate(() => heard === this.#heard && onSilence());
    });
  }

  hear(): void {
    this.#heard++;
    this.#listening?.refresh();
  }

  stop(): void {
    clearInterval(this.#sending);
    clearInterval(this.#listening);
  }
}

function agreed(a: number, b: number): number {
  return a > 0 && b > 0 ? Math.max(a, b) : 0;
}

function every(interval: number, action: () => void): NodeJS.Timeout | undefined {
  return interval > 0 ? setInterval(action, Math.min(interval, MAX_INT32)).unref() : undefined;
}
