import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { isIdentifier, literal, memberAccess } from '../factory/emit.js';
import type { ExportReference } from '../reflection/export-reference.js';
import type { Reflector } from '../reflection/reflector.js';
import { lazyLibrary } from '../resources/libraries.js';
import type { Names } from './names.js';

const oxc = lazyLibrary<typeof import('oxc-parser')>('oxc-parser');

interface Imported {
  readonly specifier: string;
  /** What an ES module exports by name. Nothing is certain of CommonJS. */
  readonly exports: ReadonlySet<string>;
  /** Local names by exported name, with `*` for the namespace. */
  readonly bindings: Map<string, string>;
}

/** The import statements of a compiled module. */
export class Imports {
  readonly #folder: string;
  readonly #reflector: Reflector;
  readonly #names: Names;
  readonly #modules = new Map<string, Imported>();
  /** Constants for the exports that are picked at run time, by the call that picks them. */
  readonly #picked = new Map<string, string>();

  constructor(folder: string, reflector: Reflector, names: Names) {
    this.#folder = folder;
    this.#reflector = reflector;
    this.#names = names;
  }

  get picks(): boolean {
    return this.#picked.size > 0;
  }

  /** Expressions for an export, and for the `this` of calling it. `direct` says that they are all the same call. */
  use(reference: ExportReference): { value: string; owner: string; direct: boolean } {
    const imported = this.#importOf(reference);
    const [first = this.#mainExportOf(reference, imported), ...members] = reference.path;
    const stem = basename(reference.package ?? reference.module, extname(reference.module));
    if (first !== undefined && imported.exports.has(first)) {
      const root = this.#bind(imported, first, first === 'default' ? stem : first);
      const owner = members.length === 0 ? 'undefined' : members.slice(0, -1).reduce(memberAccess, root);
      return { value: members.reduce(memberAccess, root), owner, direct: true };
    }
    const call = `pick(${[this.#bind(imported, '*', stem), ...reference.path.map(literal)].join(', ')})`;
    if (!this.#picked.has(call))
      this.#picked.set(call, this.#names.take(reference.path.at(-1) ?? `${stem} export`));
    const picked = this.#picked.get(call)!;
    return { value: `${picked}.value`, owner: `${picked}.owner`, direct: false };
  }

  lines(): string[] {
    const statements = [...this.#modules.values()].flatMap(({ specifier, bindings }) => {
      const from = `from ${literal(specifier)};`;
      const named = [...bindings]
        .filter(([name]) => name !== '*')
        .map(([name, local]) =>
          name === local ? name : `${isIdentifier(name) ? name : literal(name)} as ${local}`,
        );
      return [
        ...(bindings.has('*') ? [`import * as ${bindings.get('*')} ${from}`] : []),
        ...(named.length > 0 ? [`import { ${named.join(', ')} } ${from}`] : []),
      ];
    });
    const constants = Array.from(this.#picked, ([call, local]) => `const ${local} = ${call};`);
    return [...statements, ...(constants.length > 0 ? ['', ...constants] : [])];
  }

  #bind({ bindings }: Imported, name: string, wish: string): string {
    if (!bindings.has(name)) bindings.set(name, this.#names.take(wish));
    return bindings.get(name)!;
  }

  #importOf(reference: ExportReference): Imported {
    const { module } = reference;
    if (!this.#modules.has(module)) {
      this.#modules.set(module, {
        specifier: this.#specifierOf(reference),
        exports: namedExportsOf(module),
        bindings: new Map(),
      });
    }
    return this.#modules.get(module)!;
  }

  /** The name of the export that a reference without one stands for, if source leaves no doubt. */
  #mainExportOf({ module }: ExportReference, { exports }: Imported): string | undefined {
    const typeOf = (name: string): unknown => {
      const resolved = this.#reflector.resolve(`${module}${name && `#${name}`}`, this.#folder);
      return resolved.found && resolved.type.kind === 'class' ? resolved.type.instance.id : undefined;
    };
    const main = exports.size > 0 ? typeOf('') : undefined;
    // Tools disagree on the default export of TypeScript that may become CommonJS.
    return main === undefined ? undefined : [...exports].find((name) => typeOf(name) === main);
  }

  #specifierOf({ module, package: name }: ExportReference): string {
    if (!isAbsolute(module)) return module;
    if (name !== undefined) {
      const fromHere = this.#reflector.resolve(`${name}#default`, this.#folder);
      const isReachable = fromHere.found
        ? fromHere.reference.module === module
        : fromHere.code !== 'unknown-module';
      if (isReachable) return name;
    }
    const file = emittedFile(module, this.#folder).replace(/\.([cm]?)tsx?$/, '.$1js');
    const path = relative(this.#folder, file).split(sep).join('/').replace(/[%#?]/g, encodeURIComponent);
    return path.startsWith('../') ? path : `./${path}`;
  }
}

function namedExportsOf(module: string): Set<string> {
  if (!isAbsolute(module) || /\.(?:c[jt]s|json|node)$/.test(module)) return new Set();
  const { staticExports } = oxc().parseSync(module, readFileSync(module, 'utf8')).module;
  const entries = staticExports.flatMap((statement) => statement.entries).filter((entry) => !entry.isType);
  const names = entries.flatMap(({ exportName }) =>
    exportName.kind === 'Default' ? 'default' : (exportName.name ?? []),
  );
  return new Set(names.filter((name) => name !== 'default' || isSurelyEsm(module)));
}

function isSurelyEsm(module: string): boolean {
  if (!/\.tsx?$/.test(module)) return true;
  const manifest = nearest('package.json', dirname(module));
  return manifest !== undefined && /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
}

/** A module that is written into the `outDir` of a TypeScript project imports what tsc puts there. */
function emittedFile(module: string, folder: string): string {
  const config = nearest('tsconfig.json', dirname(module));
  if (!config) return module;
  const text = readFileSync(config, 'utf8');
  const [outDir, rootDir] = ['outDir', 'rootDir'].map((name) => {
    const written = new RegExp(`^(?:(?!//).)*"${name}"\\s*:\\s*"([^"]*)"`, 'm').exec(text)?.[1];
    return written === undefined ? undefined : resolve(dirname(config), written);
  });
  const isSource = /\.[cm]?tsx?$/.test(module);
  if (!isSource || !outDir || relative(outDir, folder).startsWith('..')) return module;
  // Without a rootDir, TypeScript 5 drops the folders that all sources share, and later versions keep them.
  const steps = relative(rootDir ?? dirname(config), module).split(sep);
  const guesses = (rootDir ? [0] : [...steps.keys()]).map((start) => join(outDir, ...steps.slice(start)));
  return guesses.find((guess) => existsSync(guess.replace(/\.([cm]?)tsx?$/, '.$1js'))) ?? guesses[0]!;
}

function nearest(name: string, folder: string): string | undefined {
  const file = join(folder, name);
  return existsSync(file) ? file : dirname(folder) === folder ? undefined : nearest(name, dirname(folder));
}
