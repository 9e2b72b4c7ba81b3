import { inspect } from 'node:util';
import type { Connection } from 'vscode-languageserver';
import type { Project } from './project.js';

/** Looks into the project. A fault of ours costs one answer and goes to the editor's log. */
export function guarded<Item>(connection: Connection, project: Project, find: () => Item[]): Item[] {
  try {
    return project.watching(find);
  } catch (error) {
    connection.console.error(inspect(error));
    return [];
  }
}
