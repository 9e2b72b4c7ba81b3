import { symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadContext } from 'beanwire';
import { ROOT, ioc } from '../support/project.js';
import { application } from '../tx/support.js';

export { beans } from '../docs/support.js';

export const TOKEN = 'a-token-that-is-long-enough';
export const SERVER = `<management:server port="0" quiet="true" token="${TOKEN}"/>`;

const opened = [];

afterEach(async () => {
  for (const context of opened.splice(0).reverse()) await context.close();
});

export function managedProject(files) {
  const folder = application(files);
  symlinkSync(join(ROOT, 'node_modules/prom-client'), join(folder, 'node_modules/prom-client'), 'junction');
  return folder;
}

/** On node:http, since fetch does not let the Host header be set. A body that is no string is sent as JSON. */
export function client(url) {
  const ask = (method, path, { body, token, headers } = {}) =>
    new Promise((resolve, reject) => {
      const all = { ...(token && { authorization: `Bearer ${token}` }), ...headers };
      request(url + path, { method, headers: all, agent: false }, async (response) => {
        const text = Buffer.concat(await response.toArray()).toString();
        const isJson = text && response.headers['content-type'].includes('json');
        resolve({
          status: response.statusCode,
          headers: response.headers,
          text,
          body: isJson ? JSON.parse(text) : text,
        });
      })
        .on('error', reject)
        .end(typeof body === 'string' ? body : JSON.stringify(body));
    });
  return {
    ask,
    get: (path, options) => ask('GET', path, options),
    put: (path, body) => ask('PUT', path, { body, token: TOKEN }),
    post: (path, body) => ask('POST', path, { body, token: TOKEN }),
  };
}

/** Starts the application of the first file whose name starts with `beans.`. */
export async function manage(files, { compiled, ...options } = {}) {
  const folder = managedProject(files);
  const document = Object.keys(files).find((name) => name.startsWith('beans.'));
  if (compiled) {
    const { status, stdout, stderr } = await ioc(folder, ['compile', document, '--out', 'compiled.js']);
    if (status !== 0) throw new Error(stdout + stderr);
  }
  const context = await (compiled
    ? (await import(pathToFileURL(join(folder, 'compiled.js')).href)).createContext(options)
    : loadContext([join(folder, document)], options));
  opened.push(context);
  return { context, folder, ...client(`http://127.0.0.1:${context.getBean('managementServer').port}`) };
}

/** The same application in each format, and compiled. */
export function variants(xml, yaml) {
  return [
    ['XML', { 'beans.xml': xml }, {}],
    ['YAML', { 'beans.yaml': yaml }, {}],
    ['a compiled module', { 'beans.xml': xml }, { compiled: true }],
  ];
}
