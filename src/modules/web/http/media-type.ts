import { isUtf8 } from 'node:buffer';
import { encodingNamed } from '../../../resources/encodings.js';
import { ResponseStatusError } from '../errors.js';

/** All but the values of parameters is in lower case. */
export interface MediaType {
  readonly type: string;
  readonly subtype: string;
  /** Such as `text/html`. */
  readonly essence: string;
  readonly parameters: Readonly<Record<string, string>>;
}

interface Range {
  readonly type: MediaType;
  readonly parameters: readonly (readonly [string, string])[];
  readonly quality: number;
}

/** How well a client likes a type, and how specific the range is that says so. */
interface Liking {
  readonly quality: number;
  readonly precision: number;
}

const TOKEN = "[\\w!#$%&'*+.^`|~-]+";
const ESSENCE = new RegExp(`^\\s*(${TOKEN})/(${TOKEN})\\s*`);
const PARAMETER = new RegExp(`;\\s*(?:(${TOKEN})=(?:"((?:[^"\\\\]|\\\\.)*)"|([^\\s;,"]+))\\s*)?`, 'gy');
const LIST_MEMBER = /(?:[^,"]|"(?:[^"\\]|\\.?)*"?)+/g;
const MAX_RANGES = 64;
const MAX_CACHED_TEXTS = 256;
const MAX_CACHED_LENGTH = 512;
const UNWANTED: Liking = { quality: 0, precision: -Infinity };

/** Clients choose the texts, so the memory for them is bounded. */
function cached<Result>(parse: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    const known = results.get(text);
    if (known !== undefined) return known;
    const result = parse(text);
    if (results.size >= MAX_CACHED_TEXTS) results.clear();
    if (text.length <= MAX_CACHED_LENGTH) results.set(text, result);
    return result;
  };
}

export const parseMediaType: (text: string) => MediaType | undefined = cached((text) => {
  const start = ESSENCE.exec(text);
  if (!start) return undefined;
  const [type, subtype] = [start[1]!.toLowerCase(), start[2]!.toLowerCase()];
  const parameters = Object.create(null) as Record<string, string>;
  let end = start[0].length;
  for (const [whole, name, quoted, plain] of text.slice(end).matchAll(PARAMETER)) {
    if (name) parameters[name.toLowerCase()] ??= plain ?? quoted!.replace(/\\(.)/g, '$1');
    end += whole.length;
  }
  if (end < text.length || (type === '*' && subtype !== '*')) return undefined;
  return { type, subtype, essence: `${type}/${subtype}`, parameters };
});

/** What cannot be read is passed over. A header with nothing else accepts anything, as a missing one does. */
const rangesOf: (accept: string) => readonly Range[] = cached((accept) => {
  const ranges = (accept.match(LIST_MEMBER) ?? []).slice(0, MAX_RANGES).flatMap((text) => {
    const type = parseMediaType(text.replace(/^\s*\*(?=\s*(?:;|$))/, '*/*'));
    const { q = '1', ...parameters } = type?.parameters ?? {};
    const quality = Number(q);
    return type && quality >= 0 && quality <= 1
      ? { type, parameters: Object.entries(parameters), quality }
      : [];
  });
  return ranges.length > 0 ? ranges : rangesOf('*/*');
});

/** Parameters are left aside. `application/*+json` includes `application/problem+json`. */
export function includes(range: MediaType, type: MediaType): boolean {
  if (range.type === '*' || range.essence === type.essence) return true;
  return range.type === type.type && isWildcard(range) && type.subtype.endsWith(range.subtype.slice(1));
}

/**
 * The offered type that the client likes best. Ties go to the more specific range, and then to the first offered.
 * For an offered wildcard it is a type that the client has named.
 */
export function negotiate(accept: string | undefined, offered: readonly string[]): string | undefined {
  const ranges = rangesOf(accept ?? '*/*');
  let choice: string | undefined;
  let best = UNWANTED;
  for (const offer of offered) {
    for (const text of concreteTypes(offer, ranges)) {
      const liking = likingOf(ranges, text);
      if (liking.quality > 0 && (liking.quality - best.quality || liking.precision - best.precision) > 0) {
        choice = text;
        best = liking;
      }
    }
  }
  return choice;
}

/** From 0, for a type that the client does not take, to 1. */
export function qualityOf(accept: string | undefined, type: string): number {
  return likingOf(rangesOf(accept ?? '*/*'), type).quality;
}

function isWildcard({ subtype }: MediaType): boolean {
  return subtype[0] === '*';
}

function concreteTypes(offer: string, ranges: readonly Range[]): string[] {
  const offered = parseMediaType(offer);
  if (!offered || !isWildcard(offered)) return [offer];
  return [...ranges.map(({ type }) => type), parseMediaType('application/octet-stream')!]
    .filter((type) => !isWildcard(type) && includes(offered, type))
    .map(({ essence }) => offer.replace(/^[^;]*/, () => essence));
}

function likingOf(ranges: readonly Range[], text: string): Liking {
  const type = parseMediaType(text);
  if (!type) return UNWANTED;
  let liking = UNWANTED;
  for (const range of ranges) {
    const precision = precisionOf(range, type);
    if (precision > liking.precision) liking = { quality: range.quality, precision };
  }
  return liking;
}

/** A parameter that the type lacks, as JSON lacks a charset, makes a range fit less well. Another value rules it out. */
function precisionOf({ type: range, parameters }: Range, type: MediaType): number {
  if (!includes(range, type)) return -Infinity;
  let precision =
    [range.type !== '*', range.subtype !== '*', !isWildcard(range)].filter(Boolean).length * 100;
  for (const [name, value] of parameters) {
    const own = type.parameters[name];
    if (own !== undefined && own.toLowerCase() !== value.toLowerCase()) return -Infinity;
    precision += own === undefined ? -1 : 1;
  }
  return precision;
}

/** The text of a body in the charset that its type names, or else in UTF-8, without a byte order mark. */
export function decodeText(body: Buffer, contentType: string | undefined): string {
  const charset = parseMediaType(contentType ?? '')?.parameters.charset ?? 'UTF-8';
  const text = /^utf-?8$/i.test(charset) && isUtf8(body) ? body.toString() : decodeAs(body, charset);
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}

function decodeAs(body: Buffer, charset: string): string {
  // Without a mark that says otherwise, UTF-16 and UTF-32 are big-endian.
  const byteOrder = body[0] === 0xff && body[1] === 0xfe ? 'le' : 'be';
  const encoding = encodingNamed(/^utf-?(?:16|32)$/i.test(charset) ? charset + byteOrder : charset);
  if (!encoding) throw new ResponseStatusError(415, `The charset '${charset}' is not supported.`);
  if (!encoding.accepts(body)) throw new ResponseStatusError(400, `The body is not valid ${charset}.`);
  return encoding.decode(body);
}
