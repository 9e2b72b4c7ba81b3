import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { errorOf } from '../diagnostics/errors.js';
import { Source, displayPath } from '../diagnostics/position.js';
import { parseJson } from '../environment/property-files/parse-json.js';
import { ownFile } from '../resources/own-files.js';
import { insertPair } from './insert-json.js';

type Group = Readonly<Record<string, string>>;
type Manifest = Partial<Record<'scripts' | (typeof DEPENDENCY_GROUPS)[number], Group>>;

const SCRIPTS: Group = { start: 'ioc run', check: 'ioc check --strict' };
const DEPENDENCY_GROUPS = [
  'dependencies',
  'devDependencies',
  'peerDependencies',
  'optionalDependencies',
] as const;

export interface CompletedManifest {
  readonly text: string;
  /** In words. */
  readonly added: readonly string[];
  /** The names of the scripts that do what ours would. */
  readonly scripts: readonly string[];
}

/** A package.json that lacks only what `completeManifest` adds. */
export function blankManifest(folder: string): string {
  const words = basename(folder)
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g);
  const name = words?.join('-') ?? 'app';
  const manifest = { name: name === 'beanwire' ? 'beanwire-app' : name, private: true, type: 'module' };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

/** Adds our scripts and the dependency to the text of a package.json, each unless it is there. */
export function completeManifest(file: string, original: string): CompletedManifest {
  const manifest = parseManifest(file, original.replace(/^\ufeff/, ''));
  let text = original;
  const added: string[] = [];
  for (const [name, command] of Object.entries(SCRIPTS)) {
    if (manifest.scripts?.[name] !== undefined) continue;
    text = insertPair(text, 'scripts', name, command);
    added.push(`the ${name} script`);
  }
  if (DEPENDENCY_GROUPS.every((group) => manifest[group]?.['beanwire'] === undefined)) {
    const { version } = JSON.parse(readFileSync(ownFile('package.json'), 'utf8')) as { version: string };
    text = insertPair(text, 'dependencies', 'beanwire', `^${version}`);
    added.push('the beanwire dependency');
  }
  const isOurs = (name: string): boolean => /\bioc\b/.test(manifest.scripts?.[name] ?? SCRIPTS[name]!);
  return { text, added, scripts: Object.keys(SCRIPTS).filter(isOurs) };
}

function parseManifest(file: string, text: string): Manifest {
  const source = new Source(file, text);
  const [root] = parseJson(source);
  const groups = ['scripts', 'dependencies'].flatMap((key) =>
    root?.kind === 'mapping' ? (root.entries.get(key) ?? []) : [],
  );
  const misfit = [root, ...groups].findIndex((node) => node?.kind !== 'mapping');
  if (misfit < 0) return JSON.parse(text) as Manifest;
  throw errorOf({
    code: 'syntax',
    message: `'${displayPath(file)}' needs an object here`,
    remedy: 'Correct it, and run ioc init again.',
    position: [root, ...groups][misfit]?.position ?? source.span(0),
  });
}
