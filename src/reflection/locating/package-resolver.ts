import type { NapiResolveOptions, ResolverFactory } from 'oxc-resolver';
import { lazyLibrary } from '../../resources/libraries.js';
import { isTypeScript } from '../file-kinds.js';
import { cached } from '../lazy.js';
import { packageNameOf } from './class-reference.js';

const oxcResolver = lazyLibrary<typeof import('oxc-resolver')>('oxc-resolver');

const AS_IMPORT: NapiResolveOptions = {
  conditionNames: ['node', 'import', 'module-sync', 'node-addons'],
  extensions: ['.js', '.ts', '.tsx', '.mjs', '.mts', '.cjs', '.cts', '.json', '.node'],
  extensionAlias: { '.js': ['.js', '.ts', '.tsx'], '.mjs': ['.mjs', '.mts'], '.cjs': ['.cjs', '.cts'] },
  nodePath: false,
};

const AS_TYPES: NapiResolveOptions = {
  conditionNames: ['types', 'node', 'import'],
  mainFields: ['types', 'typings'],
  extensions: ['.d.ts', '.ts'],
  extensionAlias: { '.js': ['.ts', '.d.ts'] },
  nodePath: false,
};

/** For a package that has `exports` but names its declarations only in the `types` field. */
const AS_TYPES_FIELD: NapiResolveOptions = { ...AS_TYPES, exportsFields: [] };

/** Resolves whatever is not a plain path. It never looks in `@types`. */
export class PackageResolver {
  readonly #resolvers = new Map<NapiResolveOptions | string, ResolverFactory>();

  /** The file that `import` would run. */
  module(specifier: string, directory: string): string | undefined {
    return this.#resolve(AS_IMPORT, specifier, directory);
  }

  /** Like `module`, but trying the `paths` and `baseUrl` of a tsconfig first. */
  aliased(specifier: string, directory: string, configFile: string): string | undefined {
    const options: NapiResolveOptions = {
      ...AS_IMPORT,
      extensions: [...AS_IMPORT.extensions!, '.d.ts'],
      tsconfig: { configFile, references: 'auto' },
    };
    return this.#resolve(options, specifier, directory, configFile);
  }

  /** The declarations that a package names in its `exports`. */
  types(specifier: string, directory: string): string | undefined {
    return onlyTypeScript(this.#resolve(AS_TYPES, specifier, directory));
  }

  typesField(specifier: string, directory: string): string | undefined {
    if (specifier !== packageNameOf(specifier)) return undefined;
    return onlyTypeScript(this.#resolve(AS_TYPES_FIELD, specifier, directory));
  }

  #resolve(
    options: NapiResolveOptions,
    specifier: string,
    directory: string,
    key: NapiResolveOptions | string = options,
  ): string | undefined {
    const resolver = cached(this.#resolvers, key, () => {
      // Clones share what they have learnt about the file system.
      const [first] = this.#resolvers.values();
      return first ? first.cloneWithOptions(options) : new (oxcResolver().ResolverFactory)(options);
    });
    // A `#` would start a fragment unless a NUL precedes it.
    return resolver.sync(directory, specifier.replace(/(?!^)#/g, '\0#')).path;
  }
}

function onlyTypeScript(file: string | undefined): string | undefined {
  return file !== undefined && isTypeScript(file) ? file : undefined;
}
