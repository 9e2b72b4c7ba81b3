import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import type { Format } from '../readers/report.js';
import { type Step, scaffold } from '../scaffold/scaffold.js';

export interface InitFlags {
  readonly format: Format;
}

const LOCK_FILES = { 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn', 'bun.lock': 'bun' };

/** `ioc init`. */
export function init(written: string, { format }: InitFlags): void {
  const folder = resolve(written);
  const { steps, scripts } = scaffold(folder, format);
  const manager = Object.entries(LOCK_FILES).find(([file]) => existsSync(join(folder, file)))?.[1] ?? 'npm';
  const commands = [
    ...(relative('.', folder) === '' ? [] : [`cd ${quoted(written)}`]),
    `${manager} install`,
    scripts.includes('check') ? `${manager} run check` : 'npx ioc check',
    scripts.includes('start') ? `${manager} start` : 'npx ioc run',
  ];
  const lines = [...steps.map(describe), '', 'Next:', ...commands.map((command) => `  ${command}`)];
  process.stdout.write(`${lines.join('\n')}\n`);
}

function describe({ action, file, added }: Step): string {
  return `${action.padEnd('created'.length)} ${file}${added ? ` (added ${added.join(', ')})` : ''}`;
}

/** As a shell needs it. */
function quoted(path: string): string {
  if (/^[\w./][\w./@+-]*$/.test(path)) return path;
  if (process.platform === 'win32') return `"${path}"`;
  return `'${path.replace(/^-/, './-').replaceAll("'", String.raw`'\''`)}'`;
}
