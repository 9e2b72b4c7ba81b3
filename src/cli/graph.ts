import { extname } from 'node:path';
import { beanNamed, inspect, writeReport } from '../inspect/command.js';
import { toDot } from '../inspect/graph/dot.js';
import { type Graph, focusOn, graphOf } from '../inspect/graph/graph.js';
import { toJson } from '../inspect/graph/json.js';
import { toMermaid } from '../inspect/graph/mermaid.js';
import type { DocumentFlags } from './options.js';

type Format = 'mermaid' | 'dot' | 'json' | 'html';

export interface GraphFlags extends DocumentFlags {
  readonly format?: Format;
  readonly out?: string;
  readonly focus?: string;
}

const WRITERS: Readonly<Record<Format, (graph: Graph) => string | Promise<string>>> = {
  mermaid: toMermaid,
  dot: toDot,
  json: toJson,
  html: async (graph) => (await import('../inspect/graph/html.js')).toHtml(graph),
};

const EXTENSIONS: Readonly<Record<string, Format>> = {
  '.dot': 'dot',
  '.gv': 'dot',
  '.json': 'json',
  '.html': 'html',
  '.htm': 'html',
};

/** `ioc graph`. Returns the exit code. */
export function drawGraph(files: readonly string[], flags: GraphFlags): Promise<number> {
  const { out = '-', focus, format = EXTENSIONS[extname(out).toLowerCase()] ?? 'mermaid' } = flags;
  return inspect(files, flags, async (application) => {
    const whole = graphOf(application);
    const graph = focus === undefined ? whole : focusOn(beanNamed(focus, application), whole);
    writeReport(out, await WRITERS[format](graph), application);
  });
}
