import { isGlob } from '../../resources/glob.js';
import type { ResourceLoader } from '../../resources/resource.js';
import { DataSource, required } from './data-source.js';
import { type IgnoredFailures, runScripts } from './run-script.js';

// These two are what the elements of the jdbc namespace stand for.

export interface ScriptLocation {
  /** A file or a pattern, whose files run in name order. */
  readonly location: string;
  readonly separator?: string;
  readonly encoding?: string;
  /** DESTROY runs it when the context closes. */
  readonly execution?: 'INIT' | 'DESTROY';
}

export interface InitializerOptions {
  readonly enabled?: boolean;
  readonly ignoreFailures?: IgnoredFailures;
}

/** Runs scripts when the context starts, and when it closes. */
export class DataSourceInitializer {
  readonly #dataSource: DataSource;
  readonly #scripts: readonly ScriptLocation[];
  readonly #ignoreFailures: IgnoredFailures | undefined;
  #loader: ResourceLoader | undefined;

  constructor(dataSource: DataSource, scripts: readonly ScriptLocation[], options: InitializerOptions = {}) {
    this.#dataSource = required(dataSource, 'DataSourceInitializer');
    this.#scripts = options.enabled === false ? [] : scripts;
    this.#ignoreFailures = options.ignoreFailures;
  }

  setResourceLoader(loader: ResourceLoader): void {
    this.#loader = loader;
  }

  afterPropertiesSet(): Promise<void> {
    return this.#run('INIT');
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#run('DESTROY');
  }

  async #run(phase: 'INIT' | 'DESTROY'): Promise<void> {
    const scripts = this.#scripts
      .filter(({ execution = 'INIT' }) => execution === phase)
      .flatMap((script) => this.#filesAt(script.location).map((file) => ({ ...script, file })));
    await runScripts(this.#dataSource.pool, scripts, this.#ignoreFailures);
  }

  #filesAt(location: string): string[] {
    if (!this.#loader) return [location];
    const mayBeNone = isGlob(location) || location.startsWith('optional:');
    const resources = mayBeNone ? this.#loader.getResources(location) : [this.#loader.getResource(location)];
    return resources.map((resource) => resource.getFile());
  }
}

/** A SQLite database that lasts until it is closed. Its scripts have run before any bean is given it. */
export class EmbeddedDatabase extends DataSource {
  readonly #initializer: DataSourceInitializer;

  constructor(scripts: readonly ScriptLocation[] = []) {
    super('sqlite::memory:');
    this.#initializer = new DataSourceInitializer(this, scripts);
  }

  setResourceLoader(loader: ResourceLoader): void {
    this.#initializer.setResourceLoader(loader);
  }

  override async afterPropertiesSet(): Promise<void> {
    try {
      await super.afterPropertiesSet();
      await this.#initializer.afterPropertiesSet();
    } catch (error) {
      // A bean that fails to start is not destroyed.
      await this.close();
      throw error;
    }
  }

  override [Symbol.asyncDispose](): Promise<void> {
    return this.#initializer[Symbol.asyncDispose]().finally(() => this.close());
  }
}
