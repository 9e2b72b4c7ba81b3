import { type Stats, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { printable } from '../check/formats/shared.js';
import { displayPath } from '../diagnostics/position.js';
import { paintFor } from './output.js';

/** In milliseconds. A change counts once nothing more has changed for one interval. */
const INTERVAL = 120;
/** However large the project, looking takes no more than about this share of the time. */
const MAX_LOAD = 0.05;

/** Gives the files that are somewhere now, such as the matches of a glob. */
type Lookup = () => readonly string[];

/** A stamp for each file that exists. */
type Snapshot = Map<string, string>;

/**
 * The files that one check or run depends on. They are polled by path, which also works across
 * container mounts, for folders that do not exist yet, and for editors that save by renaming.
 */
export class WatchList {
  readonly #startedAt = Date.now();
  readonly #files = new Set<string>();
  readonly #lookups = new Map<string, Lookup>();
  readonly #previous: Snapshot | undefined;
  #known: Snapshot = new Map();

  /** `earlier` is the list of the round before, which saw the files just before this round read them. */
  constructor(earlier?: WatchList) {
    this.#previous = earlier && earlier.#known;
  }

  /** The file need not exist. */
  addFile(path: string): void {
    const file = resolve(path);
    if (this.#files.has(file)) return;
    this.#files.add(file);
    this.#remember(file);
  }

  addLookup(key: string, lookup: Lookup): void {
    if (this.#lookups.has(key)) return;
    this.#lookups.set(key, lookup);
    for (const file of lookup()) this.#remember(resolve(file));
  }

  /** Waits until some files have been written, created or removed, and gives them. */
  async changes(): Promise<string[]> {
    const changed = new Set<string>();
    for (let pause = INTERVAL; ;) {
      await sleep(pause);
      const before = performance.now();
      const fresh = this.#look();
      if (fresh.length === 0 && changed.size > 0) return [...changed];
      for (const file of fresh) changed.add(file);
      pause = changed.size > 0 ? INTERVAL : Math.max(INTERVAL, (performance.now() - before) / MAX_LOAD);
    }
  }

  #look(): string[] {
    const found = [...this.#lookups.values()].flatMap((lookup) => lookup().map((file) => resolve(file)));
    const known = this.#known;
    this.#known = new Map();
    for (const file of new Set([...this.#files, ...found])) {
      const stamp = stampOf(file);
      if (stamp !== undefined) this.#known.set(file, stamp);
    }
    const files = new Set([...known.keys(), ...this.#known.keys()]);
    return [...files].filter((file) => known.get(file) !== this.#known.get(file));
  }

  /** A file may have changed between being read and being listed, and then the first look must notice. */
  #remember(file: string): void {
    const stats = statsOf(file);
    if (!stats || this.#known.has(file)) return;
    const isNewer = stats.ctimeMs > this.#startedAt + 1 && stats.ctimeMs <= Date.now() + 1;
    this.#known.set(file, this.#previous?.get(file) ?? (isNewer ? '' : describe(stats)));
  }
}

/** Text that differs whenever the file has been written or replaced. */
export function stampOf(file: string): string | undefined {
  const stats = statsOf(file);
  return stats && describe(stats);
}

export function describeChanges([first, ...others]: readonly string[]): string {
  return `${printable(displayPath(first!))}${others.length > 0 ? ` and ${others.length} more` : ''} changed`;
}

export function printStatus(text: string): void {
  process.stderr.write(`${paintFor(process.stderr)('note', '[watch]')} ${text}\n`);
}

function describe({ ino, size, mtimeMs }: Stats): string {
  return [ino, size, mtimeMs].join();
}

function statsOf(file: string): Stats | undefined {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats?.isFile() ? stats : undefined;
  } catch {
    return undefined;
  }
}
