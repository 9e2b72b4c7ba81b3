import { type Stats, realpathSync, statSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';

export interface FoundFile {
  /** With no links in it. */
  readonly path: string;
  readonly stats: Stats;
}

/** On Windows, also the spellings that open a file under another name than its own. */
const UNFIT_NAME = process.platform === 'win32' ? /^\.|[/\\:]|[. ]$|~\d/ : /^\.|[/\\]/;
const ABSENCES = new Set(['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EACCES', 'EINVAL']);

/** A folder whose files are public, except those that are hidden or lie outside it. */
export class Folder {
  readonly #root: string;

  private constructor(root: string) {
    this.#root = root;
  }

  static async open(location: string, mapping: string): Promise<Folder> {
    const root = await realpath(location).catch(ignoreAbsence);
    const subject = `The location '${location}' of the resources '${mapping}'`;
    if (!root) throw new Error(`${subject} does not exist. Create that folder, or correct the location.`);
    if (!(await stat(root)).isDirectory())
      throw new Error(`${subject} is a file. Name the folder that holds it.`);
    return new Folder(root);
  }

  async find(names: readonly string[]): Promise<FoundFile | undefined> {
    if (!names.every(isFit)) return undefined;
    try {
      const path = await realpath(join(this.#root, names.join(sep)));
      return this.#admit(names, { path, stats: await stat(path) });
    } catch (error) {
      return ignoreAbsence(error);
    }
  }

  findSync(names: readonly string[]): FoundFile | undefined {
    if (!names.every(isFit)) return undefined;
    try {
      const path = realpathSync.native(join(this.#root, names.join(sep)));
      return this.#admit(names, { path, stats: statSync(path) });
    } catch (error) {
      return ignoreAbsence(error);
    }
  }

  #admit(names: readonly string[], file: FoundFile): FoundFile | undefined {
    const inside = relative(this.#root, file.path);
    const realNames = inside.split(sep);
    // Where the file system ignores case, /ADMIN/x would otherwise get round what guards /admin/**.
    const isRespelled = names.some((name, index) => differsInCaseAlone(name, realNames[index] ?? ''));
    return file.stats.isFile() && !isAbsolute(inside) && realNames.every(isFit) && !isRespelled
      ? file
      : undefined;
  }
}

function isFit(name: string): boolean {
  return name === '.well-known' || (name !== '' && !UNFIT_NAME.test(name));
}

function differsInCaseAlone(a: string, b: string): boolean {
  const [first, second] = [a.normalize(), b.normalize()];
  return first !== second && first.toUpperCase() === second.toUpperCase();
}

function ignoreAbsence(error: unknown): undefined {
  if (!ABSENCES.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
}
