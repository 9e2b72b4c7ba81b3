import type { Connection } from 'vscode-languageserver';
import { guarded } from './guarded.js';
import { diagnosticsOf, problemsAround } from './problems.js';
import type { Project } from './project.js';

const QUIET_MILLISECONDS = 150;

/** Keeps the editor's problems in step with the open documents and with the disk. */
export class Checker {
  readonly #connection: Connection;
  readonly #project: Project;
  #reported: ReadonlySet<string> = new Set();
  #timer: NodeJS.Timeout | undefined;
  #isStopped = false;

  constructor(connection: Connection, project: Project) {
    this.#connection = connection;
    this.#project = project;
  }

  textChanged(): void {
    this.#project.forgetTexts();
    clearTimeout(this.#timer);
    if (!this.#isStopped) this.#timer = setTimeout(() => this.#check(), QUIET_MILLISECONDS);
  }

  diskChanged(): void {
    this.#project.forgetDisk();
    this.textChanged();
  }

  async followDisk(): Promise<void> {
    while (!this.#isStopped) {
      await this.#project.changeOnDisk();
      this.textChanged();
    }
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
  }

  #check(): void {
    const project = this.#project;
    const { texts } = project;
    const open = texts.openBeanDocuments;
    const problems = open.flatMap((source) =>
      guarded(this.#connection, project, () => problemsAround(source, project)),
    );
    const diagnostics = diagnosticsOf(problems, texts);
    const uris = new Set([...open.map(({ file }) => texts.uriOf(file)), ...diagnostics.keys()]);
    for (const uri of new Set([...this.#reported, ...uris]))
      void this.#connection.sendDiagnostics({ uri, diagnostics: diagnostics.get(uri) ?? [] });
    this.#reported = uris;
  }
}
