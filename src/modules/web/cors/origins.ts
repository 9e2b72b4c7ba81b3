const ORIGIN = /^[a-z][a-z\d+.-]*:\/\/(?:[\w.-]+|\[[\da-f:.]+\])(?::\d+)?$/;
const PATTERN = /^([a-z*][a-z\d+.*-]*:\/\/)([\w.*-]+|\[[\da-f:.]+\])(?::(\d+|\*|\[\*\]|\[\d+(?:,\d+)*\]))?$/;
/** No host name is longer, and a bound keeps patterns with several stars quick. */
const MAX_ORIGIN_LENGTH = 300;

/** As a browser writes it: in lower case, without a final slash or the scheme's own port. */
export function normalOrigin(origin: string): string {
  return origin
    .toLowerCase()
    .replace(/\/$/, '')
    .replace(/^(http:.*):80$|^(https:.*):443$/, '$1$2');
}

export function isOrigin(text: string): boolean {
  return text === '*' || text === 'null' || ORIGIN.test(normalOrigin(text));
}

/** Mends the lists of ports, as in `[8080,8081]`, that splitting an attribute at its commas has cut. */
export function wholePatterns(patterns: readonly string[] = []): string[] {
  return patterns
    .join(',')
    .split(/\s*,\s*(?![\d\s,]*\])/)
    .filter(Boolean);
}

/** Undefined if it is no pattern. */
export function originTest(pattern: string): ((origin: string) => boolean) | undefined {
  if (pattern === '*') return () => true;
  const [, scheme, host, ports] = PATTERN.exec(normalOrigin(pattern).replaceAll(' ', '')) ?? [];
  if (!scheme) return undefined;
  const name = (scheme + host).replace(/[.+[\]]/g, '\\$&').replaceAll('*', '[\\w.-]*');
  const numbers = ports?.includes('*') ? '\\d+' : (ports?.match(/\d+/g)?.join('|') ?? '');
  const regex = new RegExp(`^${name}${numbers && `:(?:${numbers})`}$`);
  return (origin) =>
    origin.length <= MAX_ORIGIN_LENGTH && (regex.test(origin) || regex.test(withPort(origin)));
}

/** Whether anybody could have a page at an origin that this stands for. Sandboxed frames have the origin `null`. */
export function isAnybody(originOrPattern: string): boolean {
  return /^(?:\*|null)$|:\/\/[*.]+(?::|$)/.test(normalOrigin(originOrPattern));
}

function withPort(origin: string): string {
  return `${origin}:${origin.startsWith('https:') ? 443 : 80}`;
}
