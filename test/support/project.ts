import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const IOC = join(ROOT, 'bin/ioc.js');

const folders = [];
const children = new Set();

afterAll(() => {
  for (const child of children) child.kill('SIGKILL');
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** Writes files to a new folder, an ES-module package unless they say otherwise, and returns its path. */
export function project(files, name = 'app') {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'beanwire-')));
  folders.push(parent);
  const folder = join(parent, name);
  write(folder, { 'package.json': '{ "type": "module" }', ...files });
  return folder;
}

export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A document around some beans, with the usual prefixes declared on its first line. */
export function xml(body, attributes = '') {
  const prefixes = ['context', 'util', 'aop', 'p', 'c'].map(
    (prefix) => `xmlns:${prefix}="http://www.springframework.org/schema/${prefix}"`,
  );
  return `<beans ${prefixes.join(' ')} ${attributes}>\n${body}\n</beans>\n`;
}

/** Starts Node. `printed(text)` waits for some output, and `ended` for the exit. */
export function start(cwd, args, env = {}) {
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, NO_COLOR: '1', ...env } });
  children.add(child);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = new Promise((resolve) =>
    child.on('close', (status, signal) => {
      children.delete(child);
      resolve({ status: status ?? signal, ...output });
    }),
  );
  const printed = (text) =>
    new Promise((resolve, reject) => {
      const look = () => (output.stdout + output.stderr).includes(text) && resolve();
      child.stdout.on('data', look);
      child.stderr.on('data', look);
      ended.then(() =>
        reject(new Error(`It ended without printing ${text}:\n${output.stdout}${output.stderr}`)),
      );
      look();
    });
  return { child, output, ended, printed };
}

/** Runs `ioc` to its end, and gives `{ status, stdout, stderr }`. */
export function ioc(cwd, args, env) {
  return start(cwd, [IOC, ...args], env).ended;
}
