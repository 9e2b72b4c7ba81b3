import type { Source } from './position.js';
import { looksSecret } from './secrets.js';

type Range = [from: number, to: number];

/** Each has a `value` group, and a `key` group unless the value is secret under any name. */
const ANYWHERE = [
  // In the URL of a server, whatever comes before an @ is no path, even if it is mistyped to look like one.
  /\b(?:amqps?|rediss?|smtps?|postgres(?:ql)?|mysql|mariadb):\/*[^\s:/@]*:(?<value>[^\s"']+)@/dg,
  /:\/\/[^\s:/@]*:(?!\d+\/)(?<value>\S+)@/dg,
  /\$\{(?<key>[^:{}]+):(?<value>[^}]+)/dg,
];
const IN_XML = [
  /(?<![\w.:-])(?<key>[\w.:-]+)\s*=\s*(?<quote>["'])(?<value>.*?)(?:\k<quote>|$)/dg,
  /[?&;](?<key>[\w.-]+)=(?<value>[^\s&;"']+)/dg,
  /\b(?:name|key|id)\s*=\s*["'](?<key>[^"']*)["'][^<>]*?\bvalue\s*=\s*(?<quote>["']?)(?<value>[^]*?)(?:\k<quote>(?=[\s/>])|$)/dg,
  /\bvalue\s*=\s*(?<quote>["'])(?<value>(?:(?!\k<quote>)[^])*)\k<quote>[^<>]*?\b(?:name|key)\s*=\s*["'](?<key>[^"']*)/dg,
  /\b(?:name|key|id)\s*=\s*["'](?<key>[^"']*)["'][^<>]*(?<!\/)>(?:\s*<value[^<>]*>)?(?:\s*<!\[CDATA\[)?(?<value>[^<]+)/dg,
];
const IN_KEY_VALUE_TEXT = [
  /(?<![\w.-])(?=(?<key>[\w.-]+)["']?[ \t]*[:=][ \t]*(?<value>[|>][+-]?(?:\n[ \t]+.*)+|(?:.*\\\n)*.+))/dg,
  /(?<![\w.-])(?=(?<key>[\w.-]+):\s*\n\s+value:[ \t]*(?<value>.+))/dg,
  /\b(?:name|key):\s*["']?(?<key>[\w.-]+)["']?[,\s]+value:[ \t]*(?<value>.+)/dg,
  /^[ \t]*(?<key>[\w.-]+)[ \t]+(?<value>[^\s:=].*)/dgm,
];

/** Names of beans, classes and placeholders say nothing secret, and are what the reader needs to see. */
const HARMLESS = /^\s*(?:["']?\$\{[^:{}]*\}["']?|\{\s*(?:ref|idref|class):[^,}]*\})?[\s}]*$/;
const CONTEXT_LINES = 30;
const CONTEXT_LENGTH = 4000;

/**
 * The stretches of a line that hold the value of a secret-looking key, sorted and apart. This goes by the
 * look of the text, since the file may not parse. The key may stand on an earlier line.
 */
export function secretRanges(source: Source, line: number): Range[] {
  const lineStart = source.lineStart(line);
  const length = source.lineText(line).length;
  const start = Math.max(source.lineStart(Math.max(1, line - CONTEXT_LINES)), lineStart - CONTEXT_LENGTH);
  const text = source.text.slice(
    start,
    Math.min(source.lineStart(line + 3), lineStart + length + CONTEXT_LENGTH),
  );
  const isXml = /^\s*</.test(source.text);

  const ranges: Range[] = [];
  for (const pattern of [...ANYWHERE, ...(isXml ? IN_XML : IN_KEY_VALUE_TEXT)]) {
    for (const { groups, indices } of text.matchAll(pattern)) {
      const { key, value = '' } = groups!;
      if ((key !== undefined && (!looksSecret(key) || key.endsWith('-ref'))) || HARMLESS.test(value))
        continue;
      const [from, to] = indices!.groups!['value']!.map((offset) => offset + start - lineStart) as Range;
      if (to > 0 && from < length) ranges.push([Math.max(from, 0), Math.min(to, length)]);
    }
  }
  return joinOverlapping(ranges);
}

function joinOverlapping(ranges: Range[]): Range[] {
  const joined: Range[] = [];
  for (const range of ranges.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && range[0] <= last[1]) last[1] = Math.max(last[1], range[1]);
    else joined.push(range);
  }
  return joined;
}
