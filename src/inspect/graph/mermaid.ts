import { groupBy } from '../../definitions/group-by.js';
import { type Arrow, type Graph, arrowsOf, hasErrors, linesOf } from './graph.js';
import { ERROR_COLOUR, scopeColours } from './palette.js';

const ARROWS: Readonly<Record<Arrow['kind'], string>> = {
  reference: '-->',
  autowired: '==>',
  lazy: '-.->',
  'depends-on': '--o',
  advice: '-.-o',
};

export function toMermaid(graph: Graph): string {
  const { beans } = graph;
  const byScope = groupBy(beans.keys(), (place) => beans[place]!.scope);
  const lines = [
    ...beans.map((bean, place) => `b${place}["${linesOf(bean).map(escaped).join('<br>')}"]`),
    ...arrowsOf(graph).map(
      ({ from, to, kind, label }) => `b${from} ${ARROWS[kind]}|"${escaped(label)}"| b${to}`,
    ),
    ...[...scopeColours(beans)].flatMap(([scope, { line, fill }], index) => [
      `classDef scope${index} fill:${fill},stroke:${line},color:#1c2430`,
      `class ${byScope
        .get(scope)!
        .map((place) => `b${place}`)
        .join(',')} scope${index}`,
    ]),
    ...beans.flatMap((bean, place) =>
      hasErrors(bean) ? `style b${place} stroke:${ERROR_COLOUR},stroke-width:3px` : [],
    ),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

/** Even inside quotes Mermaid reads HTML, Markdown, icons, maths and `direction`, so little is let through. */
function escaped(text: string): string {
  // It looks for maths and icons after it has decoded the text, so those need an invisible character to part them.
  const parted = text.replace(/(?<=\$)(?=\$)|(?=:fa-)/g, '\u2060');
  return parted.replace(
    /[^\p{L}\p{N} ,.()«»…-]|^[ -]|(?<=^\d+)[.)]|(?<=direction|www)[ .]/gu,
    (character) => `#${character.codePointAt(0)};`,
  );
}
