import { ResponseStatusError } from '../errors.js';
import type { PathPattern } from './path-pattern.js';

const NEEDS_CARE = /[%;\0]|\/\./;

/** The decoded segments, without matrix variables. A path that ends in a slash ends in an empty one. */
export function segmentsOf(rawPath: string): string[] {
  if (rawPath[0] !== '/') throw new ResponseStatusError(400, 'The path does not start with a slash.');
  const segments: string[] = [];
  // For a string that V8 has not seen before, this is several times as fast as split.
  let start = 1;
  for (let end = rawPath.indexOf('/', start); end >= 0; end = rawPath.indexOf('/', start)) {
    segments.push(rawPath.slice(start, end));
    start = end + 1;
  }
  segments.push(rawPath.slice(start));
  return NEEDS_CARE.test(rawPath) ? segments.map(plainSegment) : segments;
}

/** The `;name=value` pairs of the whole path, or of the segment of one variable. Commas separate values. */
export function matrixVariablesOf(
  rawPath: string,
  pattern: PathPattern,
  pathVariable?: string,
): URLSearchParams {
  const all = rawPath.slice(1).split('/');
  const segments = pathVariable === undefined ? all : all.slice(...pattern.spanOf(pathVariable));
  const variables = new URLSearchParams();
  for (const pair of segments.flatMap((segment) => segment.split(';').slice(1))) {
    const [rawName = '', ...rest] = pair.split('=');
    if (rawName === '') continue;
    const name = decode(rawName);
    for (const value of rest.join('=').split(',')) variables.append(name, decode(value));
  }
  return variables;
}

function plainSegment(raw: string): string {
  const segment = decode(raw.split(';', 1)[0]!);
  if (segment === '.' || segment === '..')
    throw new ResponseStatusError(400, `The path has the segment '${segment}'.`);
  return segment;
}

function decode(raw: string): string {
  if (/\0|%00/.test(raw)) throw new ResponseStatusError(400, 'The path has a NUL character.');
  try {
    return decodeURIComponent(raw);
  } catch (cause) {
    throw new ResponseStatusError(400, 'The path is not percent-encoded UTF-8.', { cause });
  }
}
