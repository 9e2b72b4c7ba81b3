import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { setTimeout as delay } from 'node:timers/promises';
import { loadContext } from 'beanwire';
import { beans } from '../docs/support.js';
import { ioc } from '../support/project.js';
import { application } from '../tx/support.js';

const opened = [];

/** The classes of a test push to this, as `log(…)`. */
export const events = [];
globalThis.log = (...parts) => void events.push(parts.join(' '));
beforeEach(() => void (events.length = 0));
afterEach(async () => {
  for (const context of opened.splice(0)) await context.close();
});

/** A project with a document, which is XML for the inside of `<beans>`, or YAML. */
export function projectOf(document, files) {
  const isXml = document.trimStart().startsWith('<');
  const name = isXml ? 'beans.xml' : 'beans.yaml';
  return { name, folder: application({ ...files, [name]: isXml ? beans(document) : document }) };
}

export async function launch(document, files, { compiled, ...options } = {}) {
  const { name, folder } = projectOf(document, files);
  const errors = [];
  const settings = { onError: (error) => errors.push(error.message), ...options };
  if (compiled) expect(await ioc(folder, ['compile', name, '--out', 'app.js'])).toMatchObject({ status: 0 });
  const context = await (compiled
    ? (await import(pathToFileURL(join(folder, 'app.js')).href)).createContext(settings)
    : loadContext([join(folder, name)], settings));
  opened.push(context);
  return { context, errors };
}

export async function until(condition) {
  while (!(await condition())) await delay(5);
}
