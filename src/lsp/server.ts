import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import {
  CodeActionKind,
  type Connection,
  type InitializeParams,
  type Location,
  MessageType,
  type ServerCapabilities,
  ShowMessageNotification,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
  createConnection,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Position } from '../diagnostics/position.js';
import { Checker } from './checker.js';
import { complete } from './completion.js';
import { guarded } from './guarded.js';
import { hoverAt } from './hover.js';
import type { Model } from './model.js';
import { definitionsAt, referencesAt } from './navigation.js';
import { offsetAt, rangeOf } from './places.js';
import { Project } from './project.js';
import { quickFixes } from './quick-fixes.js';
import { type Settings, combineSettings, readSettings } from './settings.js';
import { pathOfUri } from './texts.js';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['"', "'", '#', '/', '.', ':', '{'] },
  definitionProvider: true,
  referencesProvider: true,
  hoverProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
};

/** `ioc lsp`. It serves over stdin and stdout until the client tells it to exit, or goes away. */
export function serve(flags: Settings): void {
  const connection = createConnection(process.stdin, process.stdout);
  connection.onInitialize((params) => {
    const folders = foldersOf(params);
    const client = readSettings(params.initializationOptions, (message) => {
      void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
    });
    const project = new Project(combineSettings(flags, client, folders[0] ?? '.'), folders);
    // Messages name files from the working directory.
    if (folders[0] !== undefined) process.chdir(folders[0]);
    followChanges(connection, project, new Checker(connection, project));
    answerRequests(connection, project);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'beanwire' } };
  });
  connection.listen();
}

function foldersOf({ workspaceFolders, rootUri }: InitializeParams): string[] {
  const uris = workspaceFolders?.length ? workspaceFolders.map(({ uri }) => uri) : [rootUri ?? ''];
  return uris
    .flatMap((uri) => pathOfUri(uri) ?? [])
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory())
    .map((path) => resolve(path));
}

function followChanges(connection: Connection, { texts }: Project, checker: Checker): void {
  const documents = new TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => {
    if (texts.set(document.uri, document.getText())) checker.textChanged();
  });
  documents.onDidClose(({ document }) => {
    texts.close(document.uri);
    checker.textChanged();
  });
  // The files may be new, and so not watched yet.
  documents.onDidOpen(() => checker.diskChanged());
  documents.onDidSave(() => checker.diskChanged());
  documents.listen(connection);
  connection.onDidChangeWatchedFiles(() => checker.diskChanged());
  connection.onShutdown(() => checker.stop());
  void checker.followDisk();
}

function answerRequests(connection: Connection, project: Project): void {
  const { texts } = project;

  /** Asks each application that the document is part of. */
  function ask<Answer>(
    { textDocument, position }: TextDocumentPositionParams,
    question: (offset: number, model: Model) => Answer | Answer[],
  ): Answer[] {
    const source = texts.beanDocumentAt(textDocument.uri);
    if (!source) return [];
    const offset = offsetAt(source, position);
    return guarded(connection, project, () =>
      project.modelsOf(source).flatMap((model) => question(offset, model)),
    );
  }

  function locationsOf(positions: readonly Position[]): Location[] {
    const locations = positions.map((position) => ({
      uri: texts.uriOf(position.file),
      range: rangeOf(position),
    }));
    return distinct(locations, (location) => JSON.stringify(location));
  }

  connection.onCompletion((params) => distinct(ask(params, complete), ({ label }) => label));
  connection.onHover((params) => ask(params, hoverAt).find((hover) => hover !== null) ?? null);
  connection.onDefinition((params) => locationsOf(ask(params, definitionsAt)));
  connection.onReferences((params) =>
    locationsOf(
      ask(params, (offset, model) => referencesAt(offset, model, params.context.includeDeclaration)),
    ),
  );
  connection.onCodeAction(({ textDocument, range }) => {
    const source = texts.beanDocumentAt(textDocument.uri);
    return source ? guarded(connection, project, () => quickFixes(source, range, project)) : [];
  });
}

function distinct<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}
