import { existsSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { lazyLibrary, nativeRequire } from '../resources/libraries.js';
import { isInstalled, isTypeScript } from './file-kinds.js';

/** Imported, since its CommonJS build cannot find its own hooks; by a variable, so that bundlers leave it. */
const TSX_FOR_IMPORT: string = 'tsx/esm/api';
const tsxForRequire = lazyLibrary<typeof import('tsx/cjs/api')>('tsx/cjs/api');

const TYPESCRIPT_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'][^"'\n]+\.(?:[cm]?ts|tsx)["']/;
const TSX_PRELOAD = /(?:--import|--loader)[= ]\S*\btsx(?:\/esm|\/dist\/\S+)?["']?(?: |$)/;

/** On `process`, so that two copies of this package do not both hook Node's loader. */
const IMPORT_HOOK = Symbol.for('beanwire.typescript-import');
const OWN_REQUIRE_HOOK = Symbol.for('beanwire.typescript-require');
const hooks = process as { [IMPORT_HOOK]?: Promise<void>; [OWN_REQUIRE_HOOK]?: boolean };

/** Whether a module is CommonJS TypeScript in a process that was started with a hook for that, as by `--require`. */
export function isServedByRequireHook(module: string): boolean {
  if (!isTypeScript(module) || module.endsWith('.mts') || hooks[OWN_REQUIRE_HOOK]) return false;
  if (!('.ts' in nativeRequire(import.meta.url).extensions)) return false;
  return module.endsWith('.cts') || !isInModulePackage(module);
}

/** Lets `import()` load TypeScript from now on, if one of the modules needs it. */
export async function enableTypeScriptImport(modules: readonly string[]): Promise<void> {
  const first = hooks[IMPORT_HOOK] ? undefined : firstInNeed(modules);
  if (first !== undefined) {
    // In a CommonJS package, `import()` hands the file on to `require`.
    enableTypeScriptRequire([first]);
    hooks[IMPORT_HOOK] = hookImport(first);
  }
  await hooks[IMPORT_HOOK];
}

/** Lets `require` load TypeScript from now on, if one of the modules needs it. */
export function enableTypeScriptRequire(modules: readonly string[]): void {
  if ('.ts' in nativeRequire(import.meta.url).extensions) return;
  const first = firstInNeed(modules);
  if (first === undefined) return;

  // This half of tsx takes its tsconfig from the environment alone.
  const { env } = runInThisContext('process') as NodeJS.Process;
  const tsconfig = env['TSX_TSCONFIG_PATH'] ? undefined : tsconfigFor(first);
  if (tsconfig) env['TSX_TSCONFIG_PATH'] = tsconfig;
  try {
    tsxForRequire().register();
    hooks[OWN_REQUIRE_HOOK] = true;
  } finally {
    if (tsconfig) delete env['TSX_TSCONFIG_PATH'];
  }
}

async function hookImport(module: string): Promise<void> {
  if (TSX_PRELOAD.test([...process.execArgv, process.env['NODE_OPTIONS']].join(' '))) return;
  const { register } = (await import(TSX_FOR_IMPORT)) as typeof import('tsx/esm/api');
  register({ tsconfig: tsconfigFor(module) ?? false });
}

function firstInNeed(modules: readonly string[]): string | undefined {
  return modules.find(isTypeScript) ?? modules.find(importsTypeScript);
}

function importsTypeScript(module: string): boolean {
  if (!isAbsolute(module) || isInstalled(module)) return false;
  try {
    return TYPESCRIPT_IMPORT.test(readFileSync(module, 'utf8'));
  } catch {
    // Loading the module will report why it cannot be read.
    return false;
  }
}

function isInModulePackage(module: string): boolean {
  const manifest = nearest('package.json', module);
  return manifest !== undefined && /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
}

export function tsconfigFor(module: string): string | undefined {
  return process.env['TSX_TSCONFIG_PATH'] || nearest('tsconfig.json', module);
}

function nearest(name: string, path: string): string | undefined {
  const directory = dirname(path);
  if (directory === path) return undefined;
  const file = join(directory, name);
  return existsSync(file) ? file : nearest(name, directory);
}
