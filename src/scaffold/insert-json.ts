const TOKEN = /"(?:[^"\\]|\\.)*"|[{}[\]:]/g;

/** The offsets of an object's braces. */
type Braces = readonly [open: number, close: number];

/**
 * Adds a pair to the object under a top-level key of some JSON, and that object too if it is missing.
 * Every character of the text stays, and the new lines are laid out like the old.
 */
export function insertPair(json: string, group: string, key: string, value: string): string {
  const root: Braces = [json.indexOf('{'), json.lastIndexOf('}')];
  const braces = bracesOf(json, group);
  if (!braces) return insertPair(append(json, root, 1, group, '{}'), group, key, value);
  return append(json, braces, 2, key, JSON.stringify(value));
}

function append(json: string, [open, close]: Braces, depth: number, key: string, value: string): string {
  const content = json.slice(open + 1, close);
  const end = open + 1 + content.trimEnd().length;
  const pair = `${JSON.stringify(key)}${/"(\s*:[ \t]*)/.exec(json)?.[1] ?? ': '}${value}`;
  if (content.trim() !== '') {
    const space = /^\s*/.exec(content)![0];
    return `${json.slice(0, end)},${space}${pair}${json.slice(end)}`;
  }
  const isOnOneLine = json.includes('"') && !json.trim().includes('\n');
  if (isOnOneLine) return json.slice(0, end) + pair + json.slice(end);
  const [, newline = '\n', indent = '  '] = /(\r?\n)([ \t]*)"/.exec(json) ?? [];
  const closing = content.includes('\n') ? '' : newline + indent.repeat(depth - 1);
  return json.slice(0, end) + newline + indent.repeat(depth) + pair + closing + json.slice(end);
}

/** As in `JSON.parse`, the last of a repeated key counts. */
function bracesOf(json: string, group: string): Braces | undefined {
  let found: Braces | undefined;
  let depth = 0;
  let open = 0;
  let lastText = '';
  let key = '';
  for (const { 0: token, index } of json.matchAll(TOKEN)) {
    if (token.startsWith('"')) lastText = token;
    else if (token === ':') key = depth === 1 ? (JSON.parse(lastText) as string) : key;
    else if ('{['.includes(token)) open = ++depth === 2 ? index : open;
    else if (--depth === 1 && key === group) found = [open, index];
  }
  return found;
}
