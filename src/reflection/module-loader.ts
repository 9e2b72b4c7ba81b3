import { createRequire } from 'node:module';
import { types } from 'node:util';
import { errorOf } from '../diagnostics/errors.js';
import { displayPath } from '../diagnostics/position.js';
import { didYouMean, listOf } from '../diagnostics/suggest.js';
import { nativeRequire } from '../resources/libraries.js';
import type { ExportReference } from './export-reference.js';
import { isInstalled } from './file-kinds.js';
import { entryForRequire, isOwnFile } from './package-entries.js';
import { exportNames, pickExport, type PickedExport } from './pick-export.js';
import {
  importModule,
  isSandboxed,
  runnerRequires,
  runnerTransformsImports,
  wereWeRequired,
} from './runners.js';
import { withReasonFirst } from './transform-error.js';
import {
  enableTypeScriptImport,
  enableTypeScriptRequire,
  isServedByRequireHook,
} from './typescript-support.js';

/** Runs the modules that beans come from, and hands out their exports. */
export class ModuleLoader {
  readonly #namespaces = new Map<string, object>();

  /** Imports modules one after the other. Gives what each failed module threw, and never rejects. */
  async load(modules: Iterable<string>): Promise<Map<string, unknown>> {
    const pending = [...new Set(modules)].filter((module) => !this.isLoaded(module));
    const failures = new Map<string, unknown>();
    const required = new Set(pending.filter(mustBeRequired));
    try {
      // Before the first import, since Node remembers a module that it once failed to load.
      if (!runnerTransformsImports())
        await enableTypeScriptImport(pending.filter((each) => !required.has(each)));
    } catch (error) {
      return new Map(pending.map((module) => [module, error]));
    }
    for (const module of pending) {
      try {
        if (required.has(module)) this.loadSync(module);
        else this.#namespaces.set(module, await importModule(module));
      } catch (error) {
        failures.set(module, withReasonFirst(error));
      }
    }
    return failures;
  }

  isLoaded(module: string): boolean {
    return this.#namespaces.has(module);
  }

  /** Loads a module with `require`, for callers that cannot wait. Throws what the module threw. */
  loadSync(module: string): void {
    if (this.isLoaded(module)) return;
    const exports = requireModule(module);
    this.#namespaces.set(module, types.isModuleNamespaceObject(exports) ? exports! : { default: exports });
  }

  /** The exported value. A module that is not loaded yet is loaded synchronously. */
  get(reference: ExportReference): unknown {
    return this.#pick(reference).value;
  }

  /** The `this` for calling the exported value. */
  owner(reference: ExportReference): unknown {
    return this.#pick(reference).owner;
  }

  #pick(reference: ExportReference): PickedExport {
    this.loadSync(reference.module);
    const namespace = this.#namespaces.get(reference.module)!;
    const picked = pickExport(namespace, reference.path);
    if (!picked) throw missingExport(reference, namespace);
    return picked;
  }
}

/** Where a test gets its classes and mocks from `require`, so must the beans. */
function mustBeRequired(module: string): boolean {
  if (runnerTransformsImports()) return runnerRequires();
  return isOwnFile(module) ? wereWeRequired() : isServedByRequireHook(module);
}

function requireModule(module: string): unknown {
  if (isSandboxed()) {
    try {
      return createRequire(import.meta.url)(runnerRequires() ? entryForRequire(module) : module);
    } catch (error) {
      // A runner's registry cannot give an ES module synchronously, but Node can. Jest 29 only sees bad syntax.
      const { code, name } = Object(error) as NodeJS.ErrnoException;
      if (code !== 'ERR_REQUIRE_ESM' && !(name === 'SyntaxError' && isInstalled(module))) throw error;
    }
  }
  enableTypeScriptRequire([module]);
  return nativeRequire(import.meta.url)(module);
}

function missingExport(reference: ExportReference, namespace: object): Error {
  const { path } = reference;
  const module = reference.package ?? displayPath(reference.module);
  const depth = path.findIndex((_, index) => !pickExport(namespace, path.slice(0, index + 1)));
  const holder = depth > 0 ? pickExport(namespace, path.slice(0, depth))?.value : undefined;
  const names = depth > 0 ? Object.getOwnPropertyNames(Object(holder)) : exportNames(namespace);
  const known = names.length > 0 ? `Choose from ${listOf(names)}.` : 'Export it from the module.';
  const lack = depth < 0 ? 'default export and no single exported class' : `export '${path.join('.')}'`;
  return errorOf({
    code: 'unknown-export',
    message: `module '${module}' has no ${lack}`,
    remedy: didYouMean(path[depth] ?? '', names, known),
  });
}
