import { errorOf } from '../diagnostics/errors.js';
import { Problems } from '../diagnostics/problem.js';
import type { BeanLookup } from '../factory/bean-lookup.js';
import { plan } from '../planning/passes.js';
import type { Planning } from '../planning/planning.js';
import { Workspace } from '../planning/workspace.js';
import { cached } from '../reflection/lazy.js';
import { ModuleLoader } from '../reflection/module-loader.js';
import { readingKey } from './cache-keys.js';
import type { TestOptions } from './options.js';

const readings = new Map<string, Reading>();

/** Some documents and the sources of their classes, read once for all the contexts that start from them. */
export class Reading {
  readonly workspace: Workspace;
  #survey: Planning | undefined;

  static of(files: readonly string[], options: TestOptions): Reading {
    return cached(readings, readingKey(files, options), () => new Reading(files, options));
  }

  private constructor(files: readonly string[], options: TestOptions) {
    const parent = (options.parent as BeanLookup | undefined)?.container.surroundings.environment;
    const problems = new Problems();
    this.workspace = new Workspace(options, { parent, modules: new ModuleLoader() });
    this.workspace.load(files, problems);
    if (problems.errors.length > 0) throw errorOf(problems.errors);
  }

  /** The beans and their declared types, as they are before any code has run. */
  get survey(): Planning {
    const { registry, environment, locator, reflector } = this.workspace;
    return (this.#survey ??= plan({ registry, environment, locator, reflector }));
  }
}
