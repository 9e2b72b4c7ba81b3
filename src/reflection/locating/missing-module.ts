import { readdirSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { basename, dirname, extname, join } from 'node:path';
import { displayPath } from '../../diagnostics/position.js';
import { closest, didYouMean, listOf } from '../../diagnostics/suggest.js';
import { ownFile } from '../../resources/own-files.js';
import { isDeclarationFile, isJavaScript, isTypeScript } from '../file-kinds.js';
import { isDottedName, isPath, packageNameOf, type ClassReference } from './class-reference.js';
import { pathOf, type ModuleLocator } from './module-locator.js';

export interface Explanation {
  readonly cause: string;
  readonly remedy: string;
}

const PACKAGE_NAME = /^(?:@[\w.~-]+\/)?[a-z\d][\w.~-]*$/i;

/** Why a class reference leads to no module, and what its author may have meant. */
export function explainMissingModule(
  reference: ClassReference,
  directory: string,
  locator: ModuleLocator,
): Explanation {
  const { specifier } = reference;
  if (isPath(specifier)) return missingFile(reference, directory, locator);
  if (specifier.startsWith('node:')) {
    const modules = builtinModules.map((name) => `node:${name}`);
    return {
      cause: `Node ${process.versions.node} has no module '${specifier}'`,
      remedy: didYouMean(specifier, modules, 'Check the name, and the version of Node that it needs.'),
    };
  }
  if (specifier.startsWith('#')) {
    return {
      cause: `'${specifier}' leads to no file`,
      remedy: "Map it under 'imports' in the nearest package.json, to a file that exists.",
    };
  }
  if (isDottedName(specifier) && /(?:^|\.)\p{Lu}[^.]*$/u.test(specifier) && reference.path.length === 0) {
    return missingOnClasspath(specifier, locator);
  }
  return missingPackage(reference, directory, locator);
}

function missingFile(
  { specifier, text }: ClassReference,
  directory: string,
  locator: ModuleLocator,
): Explanation {
  const path = pathOf(specifier, directory);
  if (locator.locate(specifier, directory)) {
    return {
      cause: `'${specifier}' has only type declarations`,
      remedy: 'Name the file that holds the code.',
    };
  }
  const stem = stemOf(basename(path));
  const siblings = sourcesIn(dirname(path), locator);
  const match = siblings.find((name) => stemOf(name) === stem) ?? closestFile(stem, siblings);
  const at = text.lastIndexOf(
    basename(path),
    text.indexOf(specifier) + specifier.length - basename(path).length,
  );
  return {
    cause: `there is no file '${displayPath(path)}'`,
    remedy:
      match === undefined || at < 0
        ? 'Check the path: it is relative to the document.'
        : `Did you mean '${text.slice(0, at)}${match}${text.slice(at + basename(path).length)}'?`,
  };
}

function missingOnClasspath(name: string, locator: ModuleLocator): Explanation {
  const folders = name.replace(/(?<=[^.])\$.*/, '').split('.');
  const stem = folders.pop()!;
  const siblings = locator.classpath.flatMap((root) => sourcesIn(join(root, ...folders), locator));
  const match = closestFile(stem, siblings);
  const roots = locator.classpath.length > 0 ? ` (${listOf(locator.classpath.map(displayPath))})` : '';
  return {
    cause: `there is no '${[...folders, stem].join('/')}.ts' or '.js' on the classpath${roots}`,
    remedy:
      match === undefined
        ? `Add its root folder with --classpath, or name the file, as in './${stem}.js#${stem}'.`
        : `Did you mean '${[...folders, stemOf(match)].join('.')}'?`,
  };
}

function missingPackage(
  { specifier, text }: ClassReference,
  directory: string,
  locator: ModuleLocator,
): Explanation {
  const name = packageNameOf(specifier);
  if (name === 'beanwire') {
    const entries = sourcesIn(ownFile('dist'), locator).map((file) => `beanwire/${stemOf(file)}`);
    return {
      cause: `beanwire has no module '${specifier}'`,
      remedy: didYouMean(specifier, entries, 'Check the name against the exports of the beanwire package.'),
    };
  }
  if (locator.directories.nearest(directory, join('node_modules', name, 'package.json'))) {
    return {
      cause: `the package '${name}' offers no module '${specifier}' to import`,
      remedy: "Check the name against the 'exports' and 'main' of its package.json.",
    };
  }
  if (specifier !== '' && locator.locate(`./${specifier}`, directory)) {
    return { cause: `no package '${name}' is installed`, remedy: `Did you mean './${text.trim()}'?` };
  }
  const installed = locator.directories.nearest(directory, 'node_modules/.package-lock.json');
  const near = installed && closest(name, readdirSync(dirname(installed)));
  if (near)
    return {
      cause: `no package '${name}' is installed`,
      remedy: `Did you mean '${near}'? If not: npm install ${name}`,
    };
  return PACKAGE_NAME.test(name)
    ? { cause: `no package '${name}' is installed`, remedy: `Install it: npm install ${name}` }
    : {
        cause: 'that is no file, package, path alias or name on the classpath',
        remedy: "Write it like './users.js#UserService', 'pg#Pool' or 'com.acme.Users'.",
      };
}

function sourcesIn(directory: string, locator: ModuleLocator): string[] {
  const names = locator.directories.namesIn(directory);
  return names.filter((name) => isJavaScript(name) || (isTypeScript(name) && !isDeclarationFile(name)));
}

function closestFile(stem: string, files: readonly string[]): string | undefined {
  const match = closest(stem, files.map(stemOf));
  return files.find((file) => stemOf(file) === match);
}

function stemOf(file: string): string {
  return isJavaScript(file) || isTypeScript(file) ? basename(file, extname(file)) : file;
}
