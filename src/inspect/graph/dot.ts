import { type Arrow, type Graph, arrowsOf, hasErrors, linesOf } from './graph.js';
import { AUTOWIRED_COLOUR, ERROR_COLOUR, scopeColours } from './palette.js';

const STYLES: Readonly<Record<Arrow['kind'], string>> = {
  reference: '',
  autowired: `, style=bold, color="${AUTOWIRED_COLOUR}"`,
  lazy: ', style=dashed',
  'depends-on': ', style=dotted, arrowhead=odot',
  advice: ', style=dotted, color=gray60, fontcolor=gray40',
};

export function toDot(graph: Graph): string {
  const colours = scopeColours(graph.beans);
  const lines = [
    'rankdir=LR',
    'node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=11]',
    'edge [color="#667085", fontname="Helvetica", fontsize=9]',
    ...graph.beans.map((bean, place) => {
      const { line, fill } = colours.get(bean.scope)!;
      const border = hasErrors(bean) ? `color="${ERROR_COLOUR}", penwidth=3` : `color="${line}"`;
      return `b${place} [label="${linesOf(bean).map(escaped).join('\\n')}", fillcolor="${fill}", ${border}]`;
    }),
    ...arrowsOf(graph).map(
      ({ from, to, kind, label }) => `b${from} -> b${to} [label="${escaped(label)}"${STYLES[kind]}]`,
    ),
  ];
  return `digraph beans {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`;
}

/** Graphviz reads HTML entities even in a plain label. */
function escaped(text: string): string {
  return text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
}
