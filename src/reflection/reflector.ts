import { dirname } from 'node:path';
import { displayPath, type Position } from '../diagnostics/position.js';
import type { ExportReference } from './export-reference.js';
import { findExport, findInModule, findStatic, type Hit, type Miss } from './export-search.js';
import { isDeclarationFile, isInstalled } from './file-kinds.js';
import { cached } from './lazy.js';
import { isDottedName, parseClassReference, type ClassReference } from './locating/class-reference.js';
import { explainMissingModule } from './locating/missing-module.js';
import { ModuleLocator, type ModuleLocation } from './locating/module-locator.js';
import { declaredMember, memberAt, type Entity } from './names/entity.js';
import { ModuleGraph } from './names/module-graph.js';
import type { SyntaxMistake } from './syntax/source-file.js';
import { UNKNOWN, type ClassType, type Type } from './type.js';
import { callOf } from './types/builders.js';

export interface Resolved {
  readonly found: true;
  readonly reference: ExportReference;
  /** The type of the exported value: a class type for a class, and unknown when source cannot tell. */
  readonly type: Type;
  readonly position?: Position;
}

export interface Unresolved {
  readonly found: false;
  readonly code: 'unknown-module' | 'unknown-export' | 'unknown-method' | 'syntax';
  /** Continues a sentence that starts with the bean, as in `bean 'users' …`. */
  readonly message: string;
  readonly remedy: string;
  /** Where the source has a syntax error. */
  readonly position?: Position;
}

export interface Export {
  readonly name: string;
  readonly type: Type;
}

export interface DeclaredClass {
  readonly type: ClassType;
  readonly exportedAs: string | undefined;
}

/** A module, and the export that a reference names in it. */
interface Target {
  readonly location: ModuleLocation;
  readonly path: readonly string[];
  /** Whether the first step is only the name of the file, which its default export may go by too. */
  readonly isOnClasspath: boolean;
}

/** Tells what class references lead to by reading source. It never runs user code. */
export class Reflector {
  readonly #locator: ModuleLocator;
  readonly #graph: ModuleGraph;
  readonly #results = new Map<string, Resolved | Unresolved>();

  constructor(classpath: readonly string[]) {
    this.#locator = new ModuleLocator(classpath);
    this.#graph = new ModuleGraph(this.#locator);
  }

  /** Every source file that has been read so far. */
  get filesRead(): string[] {
    return this.#graph.filesRead;
  }

  /** The value that a `class` attribute names. */
  resolve(reference: string, fromDirectory: string): Resolved | Unresolved {
    return cached(this.#results, `${fromDirectory}\0${reference}`, () =>
      this.#resolve(reference, fromDirectory, findValue),
    );
  }

  /** A static member of the class or, when the reference names no export, an export of the module. */
  resolveMember(reference: string, fromDirectory: string, member: string): Resolved | Unresolved {
    return cached(this.#results, `${fromDirectory}\0${reference}\0${member}`, () => {
      const result = this.#resolve(reference, fromDirectory, (module, target) =>
        findMember(module, target, member),
      );
      return result.found && result.type.kind === 'class'
        ? { ...result, type: whenCalled(result.type) }
        : result;
    });
  }

  /** The type that a name stands for: an instance of a class, an interface, an enum or an alias. */
  resolveType(reference: string, fromDirectory: string): Type | undefined {
    const target = this.#locate(parseClassReference(reference), fromDirectory);
    if (!target) return undefined;
    const module = this.#graph.moduleAt(target.location);
    const declared = target.path.reduce<Entity | undefined>(
      (holder, name) => holder && declaredMember(holder, name),
      module,
    );
    if (declared && target.path.length > 0) return declared.type([]);
    const value = findValue(module, target);
    return value.found ? value.entity.type([]) : undefined;
  }

  /** The `id` of the annotations that an exported decorator leaves, as for `./audit.ts#Audited`. */
  resolveAnnotation(reference: string, fromDirectory: string): string | undefined {
    const target = this.#locate(parseClassReference(reference), fromDirectory);
    const value = target && findValue(this.#graph.moduleAt(target.location), target);
    return value?.found ? value.entity.definition?.id : undefined;
  }

  /** The classes that a file declares. Given `decorated`, a file that plainly has no decorators is not parsed. */
  classesIn(file: string, which: 'all' | 'decorated'): DeclaredClass[] | SyntaxMistake {
    const location = this.#locator.locate(file, dirname(file));
    if (!location?.module) return [];
    const written = isDeclarationFile(location.source) ? location.module : location.source;
    if (!this.#graph.mayHaveDecorators(written) && which === 'decorated') return [];
    const mistake = this.#graph.file(written)?.mistake;
    if (mistake) return mistake;

    const declared = this.#classesAt(location);
    if (written === location.source) return declared;
    // Declarations leave out a class that is not exported.
    const names = new Set(declared.map(({ type }) => type.instance.name));
    const omitted = this.#classesAt({ ...location, source: written }).filter(
      ({ type, exportedAs }) => exportedAs === undefined && !names.has(type.instance.name),
    );
    return [...declared, ...omitted];
  }

  /** The file that the types of a reference are read from, whether or not it has the export. */
  sourceOf(reference: string, fromDirectory: string): string | undefined {
    const source = this.#locate(parseClassReference(reference), fromDirectory)?.location.source;
    return source?.startsWith('node:') ? undefined : source;
  }

  /** The values in a module or, when the reference names an export, in that export. */
  exportsOf(reference: string, fromDirectory: string): Export[] {
    const target = this.#locate(parseClassReference(reference), fromDirectory);
    if (!target) return [];
    const holder = memberAt(this.#graph.moduleAt(target.location), target.path);
    return holder.memberNames.flatMap((name) => {
      const value = declaredMember(holder, name)?.value;
      return value ? { name, type: valueType(value) } : [];
    });
  }

  /** All that a module exports, types too. */
  exportedNames(file: string): string[] {
    const location = this.#locator.locate(file, dirname(file));
    return location ? this.#graph.moduleAt(location).memberNames : [];
  }

  #classesAt(location: ModuleLocation): DeclaredClass[] {
    const module = this.#graph.moduleAt(location);
    // Its own name first, so that the other exports are read only for a class that goes by another.
    return this.#graph.classesOf(location).map((type) => {
      const isIt = (name: string): boolean => declaredMember(module, name)?.value === type;
      return { type, exportedAs: [type.instance.name, ...module.memberNames, 'default'].find(isIt) };
    });
  }

  #resolve(
    text: string,
    directory: string,
    find: (module: Entity, target: Target) => Hit | Miss,
  ): Resolved | Unresolved {
    const reference = parseClassReference(text);
    const target = this.#locate(reference, directory);
    const module = target?.location.module;
    if (!target || module === undefined) {
      const { cause, remedy } = explainMissingModule(reference, directory, this.#locator);
      return unresolved('unknown-module', text, cause, remedy);
    }

    const { location } = target;
    const mistake =
      location.source === module && !isInstalled(module) ? this.#graph.file(module)?.mistake : undefined;
    if (mistake) {
      const cause = `'${displayPath(module)}' does not parse: ${mistake.message}`;
      return { ...unresolved('syntax', text, cause, 'Correct the source file.'), position: mistake.position };
    }

    let result = find(this.#graph.moduleAt(location), target);
    if (!result.found && location.source !== module) {
      // Declarations may lag behind the code that they describe.
      const inCode = find(this.#graph.moduleAt({ ...location, source: module }), target);
      if (inCode.found && (inCode.certain || result.match === undefined)) result = inCode;
    }
    if (!result.found)
      return unresolved(
        result.lacksMember ? 'unknown-method' : 'unknown-export',
        text,
        result.cause,
        result.remedy,
      );

    const { entity, path } = result;
    return {
      found: true,
      reference:
        location.package === undefined ? { module, path } : { module, package: location.package, path },
      type: valueType(entity.value ?? UNKNOWN),
      position: entity.position,
    };
  }

  #locate({ specifier, path }: ClassReference, directory: string): Target | undefined {
    const asModule = (): Target | undefined => {
      const location = this.#locator.locate(specifier, directory);
      return location && { location, path, isOnClasspath: false };
    };
    if (!isDottedName(specifier)) return asModule();

    const onClasspath = (): Target | undefined => {
      const entry = this.#locator.onClasspath(specifier);
      if (entry && path.length > 0) return { location: entry.location, path, isOnClasspath: false };
      return entry && { ...entry, isOnClasspath: true };
    };
    // A `redis.ts` beside the document must not hide the package of that name.
    const looksLikePackage = path.length > 0 || /^[^.\p{Lu}]+$/u.test(specifier);
    return looksLikePackage ? (asModule() ?? onClasspath()) : (onClasspath() ?? asModule());
  }
}

function findValue(module: Entity, { path, isOnClasspath }: Target): Hit | Miss {
  const named = findExport(module, path);
  if (!isOnClasspath || (named.found && named.certain) || declaredMember(module, path[0]!)) return named;
  const byDefault = findExport(module, ['default', ...path.slice(1)]);
  const isCallable =
    byDefault.found && byDefault.certain && (path.length > 1 || callOf(byDefault.entity.value ?? UNKNOWN));
  return isCallable ? byDefault : named;
}

function findMember(module: Entity, target: Target, member: string): Hit | Miss {
  if (target.path.length === 0) return findInModule(module, member);
  const owner = findValue(module, target);
  const result = owner.found ? findStatic(owner, member) : owner;
  if ((result.found && result.certain) || !target.isOnClasspath || target.path.length > 1) return result;
  // A name on the classpath is a file too, whose functions stand in for Java's static methods.
  const exported = findInModule(module, member);
  return (exported.found && exported.certain) || !owner.found ? exported : result;
}

/** What can be called is described as such, and what might be is unknown. */
function valueType(type: Type): Type {
  const mayBeCallable =
    type.kind === 'union'
      ? type.members.some(callOf)
      : type.kind === 'object' && !type.isClass && type.open && type.members.size === 0;
  return callOf(type) ?? (mayBeCallable ? UNKNOWN : type);
}

/** A constructor function may be called too, and what is only named like a class may be a plain function. */
function whenCalled(type: ClassType): Type {
  return type.statics.call ?? (type.constructors.length === 0 && type.statics.open ? UNKNOWN : type);
}

function unresolved(code: Unresolved['code'], reference: string, cause: string, remedy: string): Unresolved {
  return { found: false, code, message: `names the class '${reference}', but ${cause}`, remedy };
}
