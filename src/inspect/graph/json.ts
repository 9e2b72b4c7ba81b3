import { type Position, displayPath } from '../../diagnostics/position.js';
import type { Graph } from './graph.js';

export function toJson({ beans, links }: Graph): string {
  const graph = {
    beans: beans.map(({ name, aliases, type, scope, definition, anonymous, builtIn, problems }) => ({
      name,
      aliases,
      type,
      scope,
      lazyInit: definition.lazyInit,
      scopedProxy: definition.scopedProxy ?? false,
      anonymous,
      builtIn,
      errors: problems.filter(({ severity }) => severity === 'error').map(({ code }) => code),
      ...fieldsOf(definition.position),
    })),
    edges: links.map(({ position, ...link }) => ({ ...link, ...fieldsOf(position) })),
  };
  return `${JSON.stringify(graph, null, 2)}\n`;
}

function fieldsOf({ file, line }: Position): { file?: string; line?: number } {
  return file === '' ? {} : { file: displayPath(file), line };
}
