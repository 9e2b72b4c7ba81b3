const MAX_LENGTH = 500;

/** Text that an editor shows as it is: no link, image, HTML or emphasis comes of it. */
export function prose(text: string): string {
  return oneLine(text)
    .trim()
    .replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

export function code(text: string): string {
  const line = oneLine(text);
  const longest = Math.max(0, ...(line.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longest + 1);
  return longest > 0 ? `${fence} ${line} ${fence}` : fence + line + fence;
}

function oneLine(text: string): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, (blanks) => (/^ +$/.test(blanks) ? blanks : ' '));
  return line.length > MAX_LENGTH ? `${line.slice(0, MAX_LENGTH)}…` : line;
}
