import { parse as parseQuery } from 'node:querystring';
import { isDeepStrictEqual, types } from 'node:util';
import { toJson } from '../../modules/web/converters/json.js';

export function parsed(bytes: Buffer, type: string): unknown {
  const text = bytes.toString();
  if (/x-www-form-urlencoded/i.test(type)) return formOf(text);
  try {
    if (/[/+]json\s*(?:;|$)/i.test(type)) return JSON.parse(text);
  } catch {
    return text;
  }
  return /^text\/|xml|json/i.test(type) ? text : bytes;
}

/** Undefined if the body that came is the one that is wanted. */
export function bodyDifference(actual: unknown, wanted: unknown): string | undefined {
  if (actual === undefined) return wanted === null ? undefined : 'the body is missing';
  if (types.isUint8Array(actual) && types.isUint8Array(wanted))
    return Buffer.compare(actual, wanted) === 0 ? undefined : 'the bytes of the body differ';
  const [came, expected] = [plainly(actual), plainly(wanted)];
  return isDeepStrictEqual(came, expected)
    ? undefined
    : `the body is ${toJson(came)}, not ${toJson(expected)}`;
}

function formOf(text: string): object {
  return { ...parseQuery(text, '&', '=', { maxKeys: 0 }) };
}

/** As JSON, all forms would be alike. */
function plainly(body: unknown): unknown {
  if (types.isUint8Array(body)) return Buffer.from(body).toString();
  if (body instanceof URLSearchParams) return formOf(String(body));
  return JSON.parse(toJson(body instanceof FormData ? partsOf(body) : body));
}

/** A file counts by its name and size, since its content cannot be read at once. */
function partsOf(form: FormData): object {
  return Object.fromEntries(
    [...form.keys()].map((name) => {
      const parts = form
        .getAll(name)
        .map((part) => (typeof part === 'string' ? part : { name: part.name, size: part.size }));
      return [name, parts.length === 1 ? parts[0] : parts];
    }),
  );
}
