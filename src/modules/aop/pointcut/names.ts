import { realpathSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { isPath } from '../../../reflection/locating/class-reference.js';
import type { Reflector } from '../../../reflection/reflector.js';
import type { Type } from '../../../reflection/type.js';
import { PointcutError } from './syntax.js';

/** A type or a decorator. */
export interface Named {
  readonly id?: string;
  readonly name: string;
}

/** What the names in a pointcut are looked up in. */
export interface Surroundings {
  readonly reflector: Reflector;
  readonly classpath: readonly string[];
  /** That of the document or source file where the pointcut is written. */
  readonly directory: string;
}

export interface NameTest {
  matches(named: Named): boolean;
  /** The one type that the pattern names, if it does. */
  readonly type?: Type;
  /** A regular expression for the name of a class, where that is all the pattern asks. */
  readonly className?: string;
}

const SPRING_ANNOTATION = /^org\.springframework\.(?:\w+\.)+(\w+)$/;
const EXTENSION = /(?:\.d)?\.[cm]?[jt]sx?$/;

/** `*` stands for any run of characters. */
export function wildcard(pattern: string): string {
  return `^${pattern.split(/\*+/).map(escaped).join('.*')}$`;
}

export function wildcardTest(pattern: string): (text: string) => boolean {
  const expression = new RegExp(wildcard(pattern), 'u');
  return (text) => expression.test(text);
}

/** Throws for a qualified name without wildcards that leads nowhere. */
export function nameTest(pattern: string, what: 'type' | 'decorator', surroundings: Surroundings): NameTest {
  const [, ours] = (what === 'decorator' && SPRING_ANNOTATION.exec(pattern)) || [];
  if (ours) return { matches: ({ id, name }) => name === ours && /^beanwire[/#]/.test(id ?? '') };
  const simple = pattern.replace(/^\*\.\.(?=[^./#]+$)/, '');
  if (!/[./#]/.test(simple)) {
    const test = wildcardTest(simple);
    return { matches: ({ name }) => test(name), className: wildcard(simple) };
  }
  if (isPath(pattern) && (pattern.includes('*') || !pattern.includes('#')))
    return byFile(pattern, surroundings);
  if (!pattern.includes('*')) return exactly(asEmitted(pattern, surroundings), what, surroundings);
  return /[/#]/.test(pattern) ? byModule(pattern, surroundings) : byDottedName(pattern, surroundings);
}

/** A decorator that says `./shop.ts#Orders` still says so in the output of tsc, where there is only `shop.js`. */
export function asEmitted(
  reference: string,
  { reflector, directory }: Omit<Surroundings, 'classpath'>,
): string {
  const emitted = reference.replace(/\.([cm]?)tsx?#/, '.$1js#');
  return !reflector.sourceOf(reference, directory) && reflector.sourceOf(emitted, directory)
    ? emitted
    : reference;
}

/** Resolved as `class=` is, so re-exports and aliases count. */
function exactly(pattern: string, what: 'type' | 'decorator', surroundings: Surroundings): NameTest {
  const { reflector, directory } = surroundings;
  const type = what === 'type' ? reflector.resolveType(pattern, directory) : undefined;
  if (type?.kind === 'object' && type.id !== undefined) return { type, matches: ({ id }) => id === type.id };
  if (type && type.kind !== 'unknown') return { type, matches: () => false };

  const value = reflector.resolve(pattern, directory);
  if (!value.found) {
    const cause = value.message.replace(/^names the class '.*?', /, '');
    throw new PointcutError(`names the ${what} '${pattern}', ${cause}`, value.remedy);
  }
  const name = value.reference.path.at(-1) ?? 'default';
  const files = [value.position?.file, value.reference.module, value.reference.package].map(
    (file) => file && stemOf(file),
  );
  return {
    matches: (named) =>
      (named.name === name || named.id?.endsWith(`#${name}`) === true) && files.includes(fileOf(named) ?? ''),
  };
}

/** `./services/*` and `./src/**#*Service`. Extensions do not count, as `./a.js` also finds `a.ts`. */
function byFile(pattern: string, { directory }: Surroundings): NameTest {
  const [path, isName] = split(pattern);
  const steps = stemOf(path).replace(/\.\*$/, '').split('/');
  const firstWild = steps.findIndex((step) => step.includes('*'));
  const fixed = firstWild < 0 ? steps.length - 1 : firstWild;
  const base = real(resolve(directory, steps.slice(0, fixed).join('/')));
  const glob = steps.slice(fixed).map((step, index, all) => {
    const isLast = index === all.length - 1;
    if (step === '**') return isLast ? '.+' : '(?:[^/]+/)*';
    return step.split(/\*+/).map(escaped).join('[^/]*') + (isLast ? '' : '/');
  });
  const expression = new RegExp(`^${glob.join('')}$`, 'u');
  return {
    matches(named) {
      const below = pathBelow(base, fileOf(named));
      return below !== undefined && isName(named.name) && expression.test(below);
    },
  };
}

/** `pg#*`: what a module exports. */
function byModule(pattern: string, { reflector, directory }: Surroundings): NameTest {
  const [module, isName] = split(pattern);
  const ids = reflector
    .exportsOf(module, directory)
    .flatMap(({ name, type }) => (type.kind === 'class' && isName(name) ? (type.instance.id ?? []) : []));
  return {
    matches: (named) => ids.includes(named.id ?? '') || (fileOf(named) === module && isName(named.name)),
  };
}

/** A folder under a classpath root is a package, and so is a file: `shop/orders.ts#Cart` is in both. */
function byDottedName(pattern: string, { classpath }: Surroundings): NameTest {
  const source = pattern
    .split('..')
    .map((part) => part.split(/\*+/).map(escaped).join('[^.]*'))
    .join('\\.(?:[^.]+\\.)*');
  const expression = new RegExp(`^${source}$`, 'u');
  const roots = classpath.map(real);
  return {
    matches: (named) =>
      roots.some((root) => {
        const steps = pathBelow(root, fileOf(named))?.split('/');
        const packages = !steps
          ? []
          : steps.at(-1) === named.name
            ? [steps.slice(0, -1)]
            : [steps.slice(0, -1), steps];
        return packages.some((folders) => expression.test([...folders, named.name].join('.')));
      }),
  };
}

function split(pattern: string): [module: string, isName: (name: string) => boolean] {
  const [, module = pattern, name = '*'] = /^(.+)#([^/#]+)$/.exec(pattern) ?? [];
  return [module, wildcardTest(name)];
}

/** Nothing that is installed lies below a folder of the application. */
function pathBelow(folder: string, file: string | undefined): string | undefined {
  if (file === undefined || !isAbsolute(file)) return undefined;
  const steps = relative(folder, file).split(sep);
  return steps[0] === '..' || steps.includes('node_modules') ? undefined : steps.join('/');
}

function fileOf({ id }: Named): string | undefined {
  return id && stemOf(id.slice(0, id.lastIndexOf('#')));
}

function stemOf(file: string): string {
  return file.replace(EXTENSION, '');
}

/** Types know their files by real paths. */
function real(folder: string): string {
  try {
    return realpathSync(folder);
  } catch {
    return folder;
  }
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}
