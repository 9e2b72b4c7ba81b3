import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { IN_CODE, type Source } from '../diagnostics/position.js';
import type { Problems } from '../diagnostics/problem.js';
import { environmentOf } from '../environment/env-files.js';
import type { PropertyEntry } from '../environment/property-source.js';
import { Environment, type EnvironmentOptions } from '../environment/environment.js';
import type { ModuleLoader } from '../reflection/module-loader.js';
import { Reflector } from '../reflection/reflector.js';
import { Locator } from '../resources/locator.js';
import { DefinitionRegistry } from './definition-registry.js';
import { type DocumentFormat, DocumentLoader } from './documents/document-loader.js';
import type { NamespaceHandler } from './documents/namespace-handler.js';
import { Namespaces } from './documents/namespaces.js';

export interface WorkspaceOptions extends EnvironmentOptions {
  /** The roots of `classpath:` and of dotted class names. The default is the first document's folder. */
  readonly classpath?: readonly string[];
  /** Handlers of your own namespaces, by URI. */
  readonly namespaces?: Readonly<Record<string, NamespaceHandler>>;
}

interface Tools {
  readonly parent?: Environment;
  /** In the place of the environment variables. */
  readonly variables?: ReadonlyMap<string, PropertyEntry>;
  /** Absent where no user code may run. */
  readonly modules?: ModuleLoader;
  /** One that has read the sources already, under the same classpath. */
  readonly reflector?: Reflector;
  /** One that has read the documents already, under the same options. It is left as it is. */
  readonly read?: Workspace;
  readonly overlay?: (file: string) => Source | undefined;
}

/** The documents of one application and what is needed to read them. Every command starts from one. */
export class Workspace {
  readonly registry: DefinitionRegistry;
  readonly environment: Environment;
  readonly locator: Locator;
  readonly reflector: Reflector;
  readonly documents: DocumentLoader;
  /** Shared with the locator and the reflector, so that the first document can still supply the default. */
  readonly #classpath: string[];

  constructor(options: WorkspaceOptions, tools: Tools = {}) {
    const { parent, variables, modules, read, reflector = read?.reflector, overlay } = tools;
    this.registry = read?.registry.copy() ?? new DefinitionRegistry();
    this.#classpath = [read?.locator.classpath ?? options.classpath ?? []]
      .flat()
      .map((root) => resolve(root));
    this.environment = variables
      ? new Environment(options, variables, parent)
      : environmentOf(options, parent);
    this.locator = new Locator(this.#classpath);
    this.reflector = reflector ?? new Reflector(this.#classpath);
    const namespaces = new Namespaces({ handlers: options.namespaces, reflector: this.reflector, modules });
    const { registry, environment, locator } = this;
    this.documents = new DocumentLoader({
      registry,
      environment,
      locator,
      reflector: this.reflector,
      namespaces,
      overlay,
    });
    for (const [file, source] of read?.documents.files ?? []) this.documents.files.set(file, source);
  }

  /** Paths are relative to the working directory. */
  load(files: readonly (string | URL)[], problems: Problems, format?: DocumentFormat): void {
    for (const file of files) {
      const text = typeof file === 'string' ? file : fileURLToPath(file);
      const location = { text, position: IN_CODE };
      if (this.#classpath.length === 0)
        this.documents.guarded(problems, () => this.#useFolderOf(this.locator.find(location)[0]));
      this.documents.load(location, problems, format);
    }
  }

  #useFolderOf(file: string | undefined): void {
    if (file !== undefined) this.#classpath.push(dirname(file));
  }
}
