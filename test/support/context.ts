import { join } from 'node:path';
import { loadContext } from 'beanwire';
import { project, xml } from './project.js';

const opened = [];

afterEach(async () => {
  for (const context of opened.splice(0).reverse()) await context.close();
});

/** The classes of a test push to this, as `log(…)`. */
export const events = [];
globalThis.log = (...parts) => void events.push(parts.join(' '));
beforeEach(() => void (events.length = 0));

export async function open(file, options) {
  const context = await loadContext([file], options);
  opened.push(context);
  return context;
}

/**
 * Gives a function that loads some beans, written in XML or as a YAML document, beside the given files.
 * Each call has a folder, and so classes, of its own.
 */
export function beansWith(files) {
  return (body, options, attributes) => {
    const isXml = body.trimStart().startsWith('<');
    const name = isXml ? 'beans.xml' : 'beans.yaml';
    return open(join(project({ ...files, [name]: isXml ? xml(body, attributes) : body }), name), options);
  };
}

/** The error that something fails with. */
export async function failure(work) {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    return error;
  }
  throw new Error('It was expected to fail.');
}

export async function codesOf(work) {
  return (await failure(work)).problems.map(({ code }) => code);
}
