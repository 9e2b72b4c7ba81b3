import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import protocol from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { IOC } from '../support/project.js';

const CURSOR = '‸';
const children = [];

afterAll(() => {
  for (const child of children) child.kill('SIGKILL');
});

/** Starts `ioc lsp` on a folder, and plays the editor. Files go by their names in that folder. */
export async function openEditor(folder, { args = [], options, env } = {}) {
  const child = spawn(process.execPath, [IOC, 'lsp', ...args], { env: { ...process.env, ...env } });
  children.push(child);
  const connection = protocol.createProtocolConnection(child.stdout, child.stdin);
  const texts = new Map();
  const published = new Map();
  /** Whatever a sound server never gives: faults in its log, stray output. */
  const faults = [];
  const shown = [];
  let version = 0;
  let onPublished = () => {};

  const uriOf = (name) => pathToFileURL(join(folder, name)).href;
  const nameOf = (uri) => relative(folder, fileURLToPath(uri));
  const documentOf = (name) =>
    TextDocument.create(uriOf(name), '', 0, texts.get(name) ?? readFileSync(join(folder, name), 'utf8'));

  child.stderr.on('data', (text) => faults.push(String(text)));
  connection.onError(([error]) => faults.push(error.message));
  connection.onNotification('window/logMessage', ({ message }) => faults.push(message));
  connection.onNotification('window/showMessage', ({ message }) => shown.push(message));
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => {
    published.set(nameOf(uri), diagnostics);
    onPublished();
  });
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: pathToFileURL(folder).href,
    capabilities: {},
    initializationOptions: options,
  });
  await connection.sendNotification('initialized', {});

  const editor = {
    connection,
    shown,
    published,

    /** Opens a file or replaces its text, and gives the place that `‸` marks. */
    type(name, marked = readFileSync(join(folder, name), 'utf8')) {
      const text = marked.replace(CURSOR, '');
      const textDocument = { uri: uriOf(name), version: ++version };
      if (texts.has(name))
        connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
      else
        connection.sendNotification('textDocument/didOpen', {
          textDocument: { ...textDocument, languageId: '', text },
        });
      texts.set(name, text);
      published.delete(name);
      return { textDocument, position: documentOf(name).positionAt(marked.indexOf(CURSOR)) };
    },

    close(name) {
      texts.delete(name);
      connection.sendNotification('textDocument/didClose', { textDocument: { uri: uriOf(name) } });
    },

    async ask(method, name, marked, more) {
      const answer = await connection.sendRequest(`textDocument/${method}`, {
        ...editor.type(name, marked),
        ...more,
      });
      if (faults.length > 0) throw new Error(faults.join('\n'));
      return answer;
    },

    /** Waits until a file has problems with just these codes, and gives them with the text that they mark. */
    problems: (name, codes) =>
      new Promise((resolve, reject) => {
        const fail = () => reject(new Error(`${name} has ${JSON.stringify(published.get(name))} ${faults}`));
        const timer = setTimeout(fail, 20_000);
        onPublished = () => {
          const found = published.get(name);
          if (found?.map(({ code }) => code).join() !== codes.join()) return;
          clearTimeout(timer);
          resolve(found.map((each) => ({ ...each, marked: documentOf(name).getText(each.range) })));
        };
        onPublished();
      }),

    /** A location as `file:line text`. */
    describe: ({ uri, range }) =>
      `${nameOf(uri)}:${range.start.line + 1} ${documentOf(nameOf(uri)).getText(range)}`.trim(),

    edited: (name, edits) => TextDocument.applyEdits(documentOf(name), edits),

    async quit() {
      await connection.sendRequest('shutdown');
      const ended = once(child, 'close');
      await connection.sendNotification('exit');
      const [status] = await ended;
      connection.dispose();
      return { status, faults };
    },
  };
  return editor;
}
