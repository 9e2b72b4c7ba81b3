import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadContext } from 'beanwire';
import { ROOT, ioc, xml } from '../support/project.js';
import { application } from '../tx/support.js';
import { readdirSync, symlinkSync } from 'node:fs';

const opened = [];

afterEach(async () => {
  for (const context of opened.splice(0).reverse()) await context.close();
});

export function mvc(body) {
  return xml(body, 'xmlns:mvc="http://www.springframework.org/schema/mvc"');
}

/** A project that has beanwire and the libraries of its tests installed. */
export function webProject(files) {
  const folder = application(files);
  for (const name of readdirSync(join(ROOT, 'node_modules')).filter((each) =>
    /^(?:@fastify|fastify|zod|valibot)$/.test(each),
  ))
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  return folder;
}

/** Starts the application of the first file whose name starts with `beans.`. */
export async function serve(files, { compiled, ...options } = {}) {
  const folder = webProject(files);
  const document = Object.keys(files).find((name) => name.startsWith('beans.'));
  const errors = [];
  const settings = { onError: (error) => errors.push(error), ...options };
  const context = await (compiled
    ? startCompiled(folder, document, settings)
    : loadContext([join(folder, document)], settings));
  opened.push(context);
  const url = context.containsBean('webServer') ? context.getBean('webServer').url : undefined;
  return {
    url,
    context,
    folder,
    errors,
    fetch: (path, init) => fetch(url + path, { redirect: 'manual', ...init }),
  };
}

async function startCompiled(folder, document, { profiles = [], ...options }) {
  const flags = profiles.flatMap((profile) => ['--profile', profile]);
  const { status, stdout, stderr } = await ioc(folder, [
    'compile',
    document,
    '--out',
    'compiled.js',
    ...flags,
  ]);
  if (status !== 0) throw new Error(stdout + stderr);
  return (await import(pathToFileURL(join(folder, 'compiled.js')).href)).createContext(options);
}
