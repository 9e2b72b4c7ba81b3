import type * as Yaml from 'yaml';
import type { Source } from '../../diagnostics/position.js';
import { Report } from '../../readers/report.js';
import { compose } from '../../readers/yaml/compose.js';
import { yaml } from '../../readers/yaml/library.js';
import { type Comment, type Layout, type Region, indentAt, isDirective, startsLine } from './layout.js';

/** The comment that points an editor to a schema. */
export const SCHEMA_COMMENT = /^\s*yaml-language-server:\s*\$schema=(.*)/;

export function yamlLayout(source: Source): Layout {
  const children = compose(source, new Report('yaml', false)).flatMap(({ contents }) =>
    regionsIn(contents, source),
  );
  const root = { start: children[0]?.start ?? 0, end: children.at(-1)?.end ?? 0, indent: 0, children };
  return { source, root, comments: inParagraphs(commentsIn(source), source) };
}

function regionsIn(node: Yaml.ParsedNode | null, source: Source): Region[] {
  const region = (start: number, indent: number, content: Yaml.ParsedNode): Region => {
    const children = regionsIn(content, source);
    // The range of a block takes in the comments and the line end after it.
    const isBlock = yaml().isCollection(content) && !content.flow;
    const written = source.text.slice(start, content.range[1]);
    return {
      start,
      end: isBlock ? children.at(-1)!.end : start + written.trimEnd().length,
      indent,
      children,
    };
  };
  if (yaml().isMap(node)) {
    return (node as Yaml.YAMLMap.Parsed).items.map(({ key, value }) =>
      region(key.range[0], indentAt(source, key.range[0]), value && !isEmpty(value) ? value : key),
    );
  }
  if (!yaml().isSeq(node)) return [];
  const { items, range } = node as Yaml.YAMLSeq.Parsed;
  return items.map((item) => region(item.range[0], indentAt(source, range[0]), item));
}

function isEmpty({ range }: Yaml.ParsedNode): boolean {
  return range[0] === range[1];
}

function* commentsIn(source: Source): Generator<Comment> {
  const { Lexer, CST } = yaml();
  const marks: readonly string[] = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR];
  let offset = 0;
  let previous = '';
  for (const token of new Lexer().lex(source.text)) {
    if (token.startsWith('#') && previous !== CST.SCALAR) {
      yield { start: offset, end: offset + token.length, lines: [token.replace(/^# ?/, '').trimEnd()] };
    }
    if (!marks.includes(token)) offset += token.length;
    previous = token;
  }
}

/** Joins comments that stand directly under each other, unless a tool reads one of them line by line. */
function inParagraphs(comments: Iterable<Comment>, source: Source): Comment[] {
  const runs: Comment[][] = [];
  for (const comment of comments) {
    const last = runs.at(-1)?.at(-1);
    const continues =
      last &&
      startsLine(source, last.start) &&
      source.text.slice(last.end, comment.start) === `\n${' '.repeat(indentAt(source, last.start))}`;
    if (continues) runs.at(-1)!.push(comment);
    else runs.push([comment]);
  }
  const isForTools = ({ lines }: Comment): boolean =>
    isDirective(lines) || lines[0]!.includes('ioc-ignore-file') || SCHEMA_COMMENT.test(lines[0]!);
  return runs.flatMap((run) =>
    run.some(isForTools)
      ? run
      : { start: run[0]!.start, end: run.at(-1)!.end, lines: run.flatMap(({ lines }) => lines) },
  );
}
