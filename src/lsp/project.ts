import { dirname } from 'node:path';
import { type Analysis, analyse } from '../check/analysis.js';
import type { Application } from '../check/applications.js';
import { watchReading, watchSources } from '../cli/watch-inputs.js';
import { WatchList } from '../cli/watch-list.js';
import type { Source } from '../diagnostics/position.js';
import { Workspace } from '../planning/workspace.js';
import { isInstalled } from '../reflection/file-kinds.js';
import { cached } from '../reflection/lazy.js';
import { Reflector } from '../reflection/reflector.js';
import { Locator } from '../resources/locator.js';
import { Applications } from './applications.js';
import { Model } from './model.js';
import { outlineOf } from './outline/outline.js';
import type { Settings } from './settings.js';
import { Texts, identityOf, unlessFaulty } from './texts.js';

/** All that the server knows, kept until a change makes it stale. Typing parses no source file again. */
export class Project {
  readonly texts = new Texts();
  readonly #settings: Settings;
  readonly #folders: readonly string[];
  readonly #reflectors = new Map<string, Reflector>();
  readonly #analyses = new Map<string, Analysis>();
  readonly #models = new Map<Source, Model[]>();
  #applications: Applications | undefined;
  #watched = new WatchList();

  constructor(settings: Settings, folders: readonly string[]) {
    this.#settings = settings;
    this.#folders = folders;
  }

  get #saved(): Applications {
    return (this.#applications ??= new Applications(this.#settings, this.#folders));
  }

  forgetTexts(): void {
    this.#analyses.clear();
    this.#models.clear();
  }

  forgetDisk(): void {
    this.#applications = undefined;
    this.#reflectors.clear();
    this.forgetTexts();
  }

  /** Runs an action, and watches the files that it reads or looks for. Not every editor reports changes. */
  watching<Result>(action: () => Result): Result {
    let result!: Result;
    watchReading(this.#watched, () => (result = action()));
    for (const { filesRead } of this.#reflectors.values())
      for (const file of filesRead) if (!isInstalled(file)) this.#watched.addFile(file);
    return result;
  }

  /** Waits until a watched file changes, and forgets what was read. */
  async changeOnDisk(): Promise<void> {
    await this.#watched.changes();
    this.#watched = new WatchList(this.#watched);
    this.forgetDisk();
  }

  /** The applications that a document is part of: on disk, or by an import that is not saved yet. */
  applicationsOf({ file }: Source): Application[] {
    const identity = identityOf(file);
    const ofImporters = this.texts.openBeanDocuments.flatMap((importer) =>
      this.#saved.of(importer.file).filter((files) => this.#importsOf(importer, files).includes(identity)),
    );
    const all = [
      ...new Map(
        [...this.#saved.of(file), ...ofImporters].map((files) => [files.join('\0'), files]),
      ).values(),
    ];
    const wider = all.filter((files) => files.length > 1 || identityOf(files[0]!) !== identity);
    return wider.length > 0 ? wider : all;
  }

  analysisOf(files: Application): Analysis {
    return cached(this.#analyses, files.join('\0'), () => {
      const tools = { overlay: this.texts.unsaved, reflector: this.#reflectorOf(files) };
      const analysis = analyse(files, { ...this.#settings, ...tools, allowUnset: true });
      watchSources(this.#watched, analysis);
      return analysis;
    });
  }

  /** One for each application that a document is part of. */
  modelsOf(source: Source): Model[] {
    return cached(this.#models, source, () =>
      this.applicationsOf(source).map((files) => {
        const options = { ...this.#saved.settings, classpath: this.#classpathOf(files) };
        const tools = { overlay: this.texts.unsaved, reflector: this.#reflectorOf(files) };
        return new Model(new Workspace(options, tools), files, source);
      }),
    );
  }

  #importsOf(source: Source, files: Application): string[] {
    const locator = new Locator(this.#classpathOf(files));
    return outlineOf(source)
      .mentions.filter(({ kind }) => kind === 'import')
      .flatMap(
        ({ token: { text } }) => unlessFaulty(() => locator.find({ text, position: source.span(0) })) ?? [],
      )
      .map(identityOf);
  }

  #classpathOf(files: Application): readonly string[] {
    const { classpath = [] } = this.#settings;
    return classpath.length > 0 ? classpath : [dirname(files[0]!)];
  }

  #reflectorOf(files: Application): Reflector {
    const classpath = this.#classpathOf(files);
    return cached(this.#reflectors, classpath.join('\0'), () => new Reflector(classpath));
  }
}
