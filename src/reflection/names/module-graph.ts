import { dirname } from 'node:path';
import type { Statement } from 'oxc-parser';
import { scriptOf } from '../file-kinds.js';
import { cached, lazy } from '../lazy.js';
import { isPath } from '../locating/class-reference.js';
import { pathOf, type ModuleLocation, type ModuleLocator } from '../locating/module-locator.js';
import { declarationsOf } from '../syntax/jsdoc-types.js';
import { hasCompiledDecorators } from '../syntax/compiled-decorators.js';
import { SourceFile, readText } from '../syntax/source-file.js';
import type { ClassType } from '../type.js';
import { readCommonJsExports } from './commonjs-exports.js';
import { declareAll } from './declare.js';
import { DeclaredEntity } from './declared-entity.js';
import type { Entity } from './entity.js';
import { isExport, readEsExports } from './es-exports.js';
import { ImportedEntity } from './imported-entity.js';
import { ModuleEntity, type Exports } from './module-entity.js';
import { builtInModule } from './runtime-entity.js';
import { Scope, type Home } from './scope.js';

/** An `@` that starts a word, and is neither in quotes nor a tag at the start of a doc comment's line. */
const DECORATOR = /(?<![\w'"`]|^\s*\/?\*+ *)@[\p{ID_Start}_$(]/mu;

/** The modules that have been looked at. Each file is parsed once, and only when something in it is needed. */
export class ModuleGraph {
  readonly #locator: ModuleLocator;
  readonly #files = new Map<string, SourceFile | undefined>();
  readonly #scopes = new Map<string, Scope>();
  /** Files whose text was enough to tell that they need no parsing. */
  readonly #skimmed = new Set<string>();
  readonly #modules = new Map<string, Entity | undefined>();

  constructor(locator: ModuleLocator) {
    this.#locator = locator;
  }

  get filesRead(): string[] {
    const parsed = [...this.#files].flatMap(([path, file]) => (file ? [path] : []));
    return [...new Set([...parsed, ...this.#skimmed])];
  }

  /** Goes by the text, so it errs towards yes. */
  mayHaveDecorators(path: string): boolean {
    this.#skimmed.add(path);
    const text = readText(path) ?? '';
    return /\bclass\b/.test(text) && (DECORATOR.test(text) || hasCompiledDecorators(text));
  }

  /** The classes that a module declares at its top level, exported or not. */
  classesOf(location: ModuleLocation): ClassType[] {
    this.moduleAt(location);
    const scope = this.#scopes.get(location.source);
    return (scope?.ownNames ?? []).flatMap((name) => {
      const entity = scope!.own(name);
      const isOwn =
        entity instanceof DeclaredEntity && entity.all('ClassDeclaration', 'ClassExpression').length > 0;
      const type = isOwn ? entity.value : undefined;
      return type?.kind === 'class' ? type : [];
    });
  }

  file(path: string): SourceFile | undefined {
    return cached(this.#files, path, () => SourceFile.read(path));
  }

  /** A module as its importers see it. */
  moduleAt({ source, module, package: specifier }: ModuleLocation): Entity {
    if (source.startsWith('node:')) return builtInModule(source);
    const declared = cached(this.#modules, source, () => this.#read(source, module));
    return new ImportedEntity(declared, {
      module: specifier ?? source,
      isPackage: specifier !== undefined,
      runs: module,
    });
  }

  #import(specifier: string, directory: string): Entity {
    const location = this.#locator.locate(specifier, directory);
    if (location) return this.moduleAt(location);
    const isPackage = !isPath(specifier);
    return new ImportedEntity(undefined, {
      module: isPackage ? specifier : pathOf(specifier, directory),
      isPackage,
    });
  }

  #read(path: string, runs: string | undefined): Entity | undefined {
    const file = this.file(path);
    if (!file || file.mistake) return undefined;
    const script = (): string | undefined => this.#locator.directories.file(scriptOf(path)) ?? runs;
    const emitted = lazy(() => this.#readEmitted(script(), scope, module), undefined);
    const scope: Scope = new Scope({
      file,
      import: (specifier) => this.#import(specifier, dirname(path)),
      ...(file.isDeclarations && {
        emitted: (name) => emitted()?.(name),
        emitsDecorators: lazy(() => hasCompiledDecorators(readText(script()) ?? ''), false),
      }),
    });
    const statements = file.isDeclarations ? withoutAmbientWrapper(file.statements) : file.statements;
    const documented = file.declaringDocs.flatMap(declarationsOf);
    declareAll([...documented, ...statements], scope);
    this.#scopes.set(path, scope);

    const isEsModule = file.isDeclarations || statements.some(isExport) || /\.m[jt]s$/.test(path);
    const exports = isEsModule
      ? readEsExports(statements, scope, file.isDeclarations)
      : readCommonJsExports(statements, scope);
    exportTypedefs(documented, scope, exports);
    const module: Entity = new ModuleEntity(exports);
    if (!isEsModule && !scope.own('exports')) scope.bind('exports', module);
    return module;
  }

  /** The names of the JavaScript behind some declarations. Among themselves they keep their declared types. */
  #readEmitted(script: string | undefined, declared: Scope, module: Entity): Home['emitted'] {
    const file = script === undefined ? undefined : this.file(script);
    if (!file || file.mistake) return undefined;
    const scope = new Scope({
      file,
      import: (specifier) => this.#import(specifier, dirname(file.path)),
      declaredIn: declared.file.path,
    });
    declareAll(file.statements, scope);
    const names = new Map(scope.ownNames.map((name) => [name, scope.own(name)!]));
    const exported = file.statements.some(isExport)
      ? readEsExports(file.statements, scope, false)
      : readCommonJsExports(file.statements, scope);
    for (const name of declared.ownNames) {
      const entity = declared.own(name);
      const isType =
        entity instanceof DeclaredEntity && entity.all('ClassDeclaration', 'TSEnumDeclaration').length > 0;
      if (isType && names.has(name)) scope.bind(name, entity);
    }
    if (!names.has('exports')) scope.bind('exports', module);
    return (name) => names.get(name) ?? exported.named.get(name)?.();
  }
}

/** Older packages put all their declarations inside one `declare module 'name' { … }`. */
function withoutAmbientWrapper(statements: readonly Statement[]): readonly Statement[] {
  const wrappers = statements.flatMap((statement) =>
    statement.type === 'TSModuleDeclaration' && statement.id.type === 'Literal' ? (statement.body ?? []) : [],
  );
  return wrappers.length === 1 && !statements.some(isExport)
    ? [...statements, ...wrappers[0]!.body]
    : statements;
}

/** A `@typedef` is exported without saying so. */
function exportTypedefs(documented: readonly Statement[], scope: Scope, { named }: Exports): void {
  for (const statement of documented) {
    if (statement.type !== 'TSTypeAliasDeclaration' || named.has(statement.id.name)) continue;
    named.set(statement.id.name, () => scope.lookup(statement.id.name));
  }
}
