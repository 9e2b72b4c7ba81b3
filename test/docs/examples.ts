import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { open } from '../support/context.js';
import { ROOT, ioc, project, start, write } from '../support/project.js';
import { beans } from './support.js';

/** A statement whose comment is its value: `large.getValue(root); // ['B2']`. */
const RESULT = /^(?!const |await )(\w.*); \/\/ ((?:['[\d]|\w+ \{).*)$/gm;

/** A project with beanwire and some packages installed. */
export function installed(files, ...packages) {
  const folder = project(files);
  mkdirSync(join(folder, 'node_modules/@types'), { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/beanwire'), 'junction');
  for (const name of ['@types/node', ...packages])
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  return folder;
}

/** Loads a YAML document or some XML elements in a project. The context is closed after the test. */
export function load(folder, text, options) {
  const [name, document] = text.startsWith('<') ? ['example.xml', beans(text)] : ['example.yaml', text];
  write(folder, { [name]: document });
  return open(join(folder, name), options);
}

/**
 * Runs a block as a module that sees the variables of `scope`, and expects the values that its comments show.
 * Gives its exports, and `shown`, the number of those comments.
 */
export async function expectResults(block, scope = {}) {
  const results = [];
  globalThis.exampleScope = { ...scope, show: (value, comment) => results.push([value, comment]) };
  const code = block.replace(RESULT, (_, value, comment) => `show(${value}, ${JSON.stringify(comment)});`);
  const folder = installed({
    'example.ts': `const { ${Object.keys(globalThis.exampleScope)} } = exampleScope;\n${code}`,
  });
  const exported = await import(pathToFileURL(join(folder, 'example.ts')).href);
  const print = (value) => inspect(value, { breakLength: Infinity }).replace(/(?<=\[) | (?=\])/g, '');
  expect(results.map(([value]) => print(value))).toEqual(results.map(([, comment]) => comment));
  return { ...exported, shown: results.length };
}

/** Runs a block as a program of its own, under tsx. */
export function runProgram(folder, block) {
  write(folder, { 'main.ts': block });
  const tsx = pathToFileURL(join(ROOT, 'node_modules/tsx/dist/loader.mjs')).href;
  return start(folder, ['--import', tsx, 'main.ts']).ended;
}

/** Runs the `ioc` command of each line, up to a pipe or a comment, and gives what each printed. */
export async function runCommands(folder, block) {
  const printed = [];
  for (const [, command] of block.matchAll(/\bioc ([^|#\n]*)/g)) {
    const { stdout, ...rest } = await ioc(folder, command.trim().split(' '));
    expect(rest).toEqual({ status: 0, stderr: expect.stringMatching(/^(?:Wrote .*\n)?$/) });
    printed.push(stdout);
  }
  return printed;
}

/** What the TypeScript compiler has against the sources of a project. */
export async function typeErrors(folder) {
  const compilerOptions = { module: 'nodenext', target: 'esnext', types: ['node'], skipLibCheck: true };
  write(folder, { 'tsconfig.types.json': JSON.stringify({ compilerOptions }) });
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const { stdout, stderr } = await start(folder, [tsc, '-p', 'tsconfig.types.json', '--strict', '--noEmit'])
    .ended;
  return stdout + stderr;
}

/** The rows of the first table under a heading. Each cell is the list of its pieces of code. */
export function tableOf(path, heading) {
  const section = readFileSync(join(ROOT, path), 'utf8').split(`# ${heading}\n`)[1];
  const rows = /(?:^\|.*\n)+/m.exec(section)[0].trim().split('\n').slice(2);
  const codeOf = (cell) => Array.from(cell.matchAll(/`(.*?)`/g), ([, code]) => code.replaceAll('\\|', '|'));
  return rows.map((row) =>
    row
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map(codeOf),
  );
}
