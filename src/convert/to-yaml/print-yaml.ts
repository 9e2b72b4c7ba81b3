import type { Layout } from '../comments/layout.js';
import { BLANK, Margins, type Note, hasComments, withoutExtraBlanks } from '../comments/margins.js';
import { inlineScalar, literalBlock } from './scalars.js';
import type { Member, Yaml } from './tree.js';

const INDENT = '  ';
const WIDTH = 100;

/** Lays out the members of a document, with the comments of the file that they come from. */
export function printYaml(members: readonly Member[], layout: Layout): string[] {
  const margins = new Margins(layout, members, ({ value }) => (value.kind === 'text' ? [] : value.members));

  function printMembers(all: readonly Member[], indent: string): string[] {
    return all.flatMap((member, index) => {
      const { before = [], beside, after = [] } = margins.of(member) ?? {};
      const lines = printMember(member, indent);
      const first = lines.findIndex((line) => !isComment(line));
      if (beside !== undefined) lines[first] += ` ${comment(beside)}`;
      const isSection = indent === '' && [member, all[index - 1]].some((each) => each?.value.kind !== 'text');
      const above = withoutExtraBlanks(isSection ? [BLANK, ...before] : before, index === 0);
      return [...printNotes(above, indent), ...lines, ...printNotes(after, indent)];
    });
  }

  function printMember({ key, value }: Member, indent: string): string[] {
    const head = `${indent}${key ? `${inlineScalar(key, false)}:` : '-'}`;
    const inner = indent + INDENT;
    if (value.kind === 'text') {
      const [header, lines = []] = literalBlock(value) ?? [inlineScalar(value, false)];
      return [`${head} ${header}`, ...lines.map((line) => line && inner + line)];
    }
    const flow = inFlow(value);
    if (flow && (value.members.length === 0 || head.length + flow.length < WIDTH)) return [`${head} ${flow}`];

    const lines = printMembers(value.members, inner);
    if (key) return [head, ...lines];
    // The first member of an item goes on the line of the dash, and its comments above that.
    const first = lines.findIndex((line) => !isComment(line));
    return lines.map((line, index) =>
      index > first
        ? line
        : index < first
          ? line.slice(INDENT.length)
          : `${head} ${line.slice(inner.length)}`,
    );
  }

  /** Undefined for what needs several lines. */
  function inFlow(value: Yaml): string | undefined {
    if (value.kind === 'text') return literalBlock(value) ? undefined : inlineScalar(value, true);
    if (value.members.length === 0) return value.kind === 'mapping' ? '{}' : '[]';
    if (value.isBlock) return undefined;
    const parts: string[] = [];
    for (const member of value.members) {
      const part = hasComments(margins.of(member)) ? undefined : inFlow(member.value);
      if (part === undefined) return undefined;
      parts.push(member.key ? `${inlineScalar(member.key, true)}: ${part}` : part);
    }
    return value.kind === 'mapping' ? `{ ${parts.join(', ')} }` : `[${parts.join(', ')}]`;
  }

  const header = margins.header.length > 0 ? withoutExtraBlanks([...margins.header, BLANK], true) : [];
  return [...printNotes(header, ''), ...printMembers(members, ''), ...printNotes(margins.footer, '')];
}

function printNotes(notes: readonly Note[], indent: string): string[] {
  return notes.flatMap((note) => (note === BLANK ? '' : note.map((line) => indent + comment(line))));
}

function comment(line: string): string {
  return `# ${line}`.trimEnd();
}

function isComment(line: string): boolean {
  return /^ *(?:#|$)/.test(line);
}
