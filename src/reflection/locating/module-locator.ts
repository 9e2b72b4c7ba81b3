import { isBuiltin } from 'node:module';
import { extname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ownFile } from '../../resources/own-files.js';
import { isDeclarationFile, isInstalled, isJavaScript } from '../file-kinds.js';
import { cached } from '../lazy.js';
import { isPath, packageNameOf } from './class-reference.js';
import { Directories, realFile } from './directories.js';
import { PackageResolver } from './package-resolver.js';

export interface ModuleLocation {
  /** What runs: a real path or a `node:` specifier. Absent when there are only declarations. */
  readonly module?: string;
  /** Where its types are read from. */
  readonly source: string;
  readonly package?: string;
}

export interface ClasspathEntry {
  readonly location: ModuleLocation;
  /** The class that the file is named after, then any classes nested in it. */
  readonly path: readonly string[];
}

const EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.mjs', '.cjs', '.jsx', '.json'];

/** The files that may hold the types of a JavaScript file, best first. */
const TYPED_TWINS: Readonly<Record<string, readonly string[]>> = {
  '.js': ['.ts', '.tsx', '.d.ts'],
  '.jsx': ['.tsx', '.d.ts'],
  '.mjs': ['.mts', '.d.mts'],
  '.cjs': ['.cts', '.d.cts'],
};

/** Finds the file behind a specifier, both for a document's class references and for imports in source. */
export class ModuleLocator {
  readonly directories = new Directories();
  /** Absolute. Not a copy, since the first document may yet supply the default root. */
  readonly classpath: readonly string[];
  readonly #packages = new PackageResolver();
  readonly #located = new Map<string, ModuleLocation | undefined>();

  constructor(classpath: readonly string[]) {
    this.classpath = classpath;
  }

  locate(specifier: string, directory: string): ModuleLocation | undefined {
    return cached(this.#located, `${directory}\0${specifier}`, () => {
      if (isPath(specifier)) return this.#atPath(pathOf(specifier, directory));
      if (isBuiltin(specifier)) {
        const module = specifier.replace(/^(?:node:)?/, 'node:');
        return { module, source: module };
      }
      if (specifier === '' || specifier.startsWith('node:')) return undefined;
      return packageNameOf(specifier) === 'beanwire'
        ? this.#own(specifier)
        : this.#bare(specifier, directory);
    });
  }

  /** Finds `com.acme.Users`, `com.acme.Outer$Inner` or `com.acme.Outer.Inner` under the classpath roots. */
  onClasspath(name: string): ClasspathEntry | undefined {
    const steps = name.split('.');
    const readings = [steps, name.split(/\.|(?<=[^.$])\$(?=[^.])/)];
    for (const segments of name.includes('$') ? readings : [steps]) {
      for (let length = Math.min(steps.length, segments.length); length > 0; length--) {
        // Only a capitalised name can be an outer class: `chart.js` is no member of `chart`.
        if (length < steps.length && !/^\p{Lu}/u.test(segments[length - 1]!)) break;
        const stems = this.classpath.map((root) => join(root, ...segments.slice(0, length)));
        const file = this.directories.firstFile(stems.flatMap((stem) => withExtensions(stem).slice(0, -1)));
        if (file !== undefined) return { location: this.#ofFile(file), path: segments.slice(length - 1) };
      }
    }
    return undefined;
  }

  #atPath(path: string): ModuleLocation | undefined {
    const { directories } = this;
    const file =
      directories.file(path) ??
      directories.firstFile([...twinsOf(path), ...withExtensions(path), `${path}.d.ts`]) ??
      (directories.file(join(path, 'package.json')) && this.#packages.module('./', path)) ??
      directories.firstFile([...withExtensions(join(path, 'index')), join(path, 'index.d.ts')]) ??
      realFile(path);
    return file === undefined ? undefined : this.#ofFile(file);
  }

  #ofFile(file: string): ModuleLocation {
    if (!isDeclarationFile(file))
      return { module: file, source: this.directories.firstFile(twinsOf(file)) ?? file };
    return { source: file };
  }

  #own(specifier: string): ModuleLocation | undefined {
    const file = this.directories.file(
      ownFile('dist', `${specifier.slice('beanwire/'.length) || 'index'}.js`),
    );
    return file === undefined ? undefined : { ...this.#ofFile(file), package: specifier };
  }

  #bare(specifier: string, directory: string): ModuleLocation | undefined {
    const module = this.#packages.module(specifier, directory);
    const tsconfig = isInstalled(directory)
      ? undefined
      : this.directories.nearest(directory, 'tsconfig.json');
    const aliased =
      tsconfig === undefined ? undefined : this.#packages.aliased(specifier, directory, tsconfig);
    if (
      aliased !== undefined &&
      aliased !== module &&
      !(isInstalled(aliased) && isDeclarationFile(aliased))
    ) {
      return this.#ofFile(aliased);
    }

    const beside = module === undefined ? undefined : this.#ofFile(module).source;
    const source =
      module !== undefined && !isJavaScript(module)
        ? module
        : (this.#packages.types(specifier, directory) ??
          (beside === module ? this.#packages.typesField(specifier, directory) : undefined) ??
          beside);
    if (source === undefined) return undefined;
    return specifier.startsWith('#') ? { module, source } : { module, source, package: specifier };
  }
}

/** The absolute path that a relative path or a `file:` URL stands for. */
export function pathOf(specifier: string, directory: string): string {
  if (!specifier.startsWith('file:')) return resolve(directory, specifier);
  const rest = specifier.slice('file:'.length);
  try {
    // The export has been split off already, so any `#` that is left belongs to a name.
    if (rest.startsWith('/'))
      return fileURLToPath(specifier.replace(/[#?]|%(?![\da-f]{2})/gi, encodeURIComponent));
  } catch {
    // Not a URL after all: read it as a path.
  }
  return resolve(directory, rest);
}

function withExtensions(stem: string): string[] {
  return EXTENSIONS.map((extension) => stem + extension);
}

function twinsOf(file: string): string[] {
  const extension = extname(file);
  return (TYPED_TWINS[extension] ?? []).map((twin) => file.slice(0, -extension.length) + twin);
}
