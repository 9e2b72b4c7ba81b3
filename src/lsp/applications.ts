import { dirname, sep } from 'node:path';
import { type Application, applicationsOf } from '../check/applications.js';
import { ImportGraph } from '../check/import-graph.js';
import { candidatesIn, holdsBeans } from '../check/targets.js';
import { environmentOf } from '../environment/env-files.js';
import { cached } from '../reflection/lazy.js';
import { Directories } from '../reflection/locating/directories.js';
import { expandGlob } from '../resources/glob.js';
import type { Settings } from './settings.js';
import { identityOf, unlessFaulty } from './texts.js';

/** The applications on disk, found as `ioc check` finds those of a folder. */
export class Applications {
  /** Without the env files if one cannot be read, which checking reports. */
  readonly settings: Settings;
  readonly #folders: readonly string[];
  readonly #byFolder = new Map<string, { files: Application; reach: ReadonlySet<string> }[]>();

  constructor(settings: Settings, folders: readonly string[]) {
    this.settings = unlessFaulty(() => environmentOf(settings)) ? settings : { ...settings, envFiles: [] };
    this.#folders = folders;
  }

  /** Those that a document is part of, under whatever profile. */
  of(file: string): Application[] {
    const { settings } = this;
    const root = this.#rootOf(file);
    const all = cached(this.#byFolder, root ?? dirname(file), () => {
      // A stray document may lie in a home folder, which is too large to search.
      const candidates = root
        ? candidatesIn(root)
        : ['*.xml', '*.y*ml'].flatMap((glob) => expandGlob(dirname(file), glob));
      const graph = new ImportGraph(settings);
      return applicationsOf(settings.files ?? [], candidates.filter(holdsBeans), settings).map((files) => ({
        files,
        reach: graph.reach(files),
      }));
    });
    const identity = identityOf(file);
    const own = all.filter(({ reach }) => reach.has(identity)).map(({ files }) => files);
    return own.length > 0 ? own : [[file]];
  }

  /** The editor's folder or, outside any, the package. */
  #rootOf(file: string): string | undefined {
    const folder = this.#folders.find((each) => file.startsWith(each + sep));
    const manifest = folder ? undefined : new Directories().nearest(dirname(file), 'package.json');
    return manifest ? dirname(manifest) : folder;
  }
}
