import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { mockMvc } from 'beanwire/testing';
import * as web from 'beanwire/web';
import { write } from '../support/project.js';
import { load } from './examples.js';

const WEB_TYPES = ['Model', 'RedirectAttributes', 'WebRequest', 'WebResponse'].map((name) => `type ${name}`);
const WEB_IMPORTS = `import { ${[...Object.keys(web), ...WEB_TYPES]} } from 'beanwire/web';`;

/** A module that has imported all of `beanwire/web`. */
export const withWeb = (source) => `${WEB_IMPORTS}\n${source}`;

/** A module whose one class is a controller with some members. */
export const controller = (members, decorator = '@RestController') =>
  withWeb(`${decorator} export class Example {\n${members}\n}`);

/** A module whose default export takes some variables, runs the statements of a block, and gives a result. */
export function asFunction(block, parameters, result) {
  const [, imports, statements] = /^((?:import .*\n)*)([^]*)/.exec(block);
  return `${imports}export default async (${parameters}) => {${statements}return ${result};\n};\n`;
}

export const importFrom = (folder, name) => import(pathToFileURL(join(folder, name)).href);

/** Calls the default export of a module. */
export const call = async (folder, name, ...values) => (await importFrom(folder, name)).default(...values);

/** Loads some elements, with `<mvc:annotation-driven/>` unless they have it, and gives a visitor of that application. */
export async function visit(folder, elements, options) {
  const driver = elements.includes('<mvc:annotation-driven') ? '' : '<mvc:annotation-driven/>';
  return mockMvc(await load(folder, elements + driver, options));
}

export async function inFolder(folder, work) {
  const before = process.cwd();
  process.chdir(folder);
  try {
    return await work();
  } finally {
    process.chdir(before);
  }
}

/** Runs a block that is a test file from the folder of its project, and gives the titles of its tests. */
export function runTestFile(folder, block) {
  const [tests, endings] = [new Map(), []];
  globalThis.exampleRunner = { test: (...test) => tests.set(...test), afterAll: (end) => endings.push(end) };
  write(folder, { 'example-test.js': `const { test, afterAll } = exampleRunner;\n${block}` });
  return inFolder(folder, async () => {
    await importFrom(folder, 'example-test.js');
    try {
      for (const test of tests.values()) await test();
    } finally {
      for (const end of endings) await end();
    }
    return [...tests.keys()];
  });
}
