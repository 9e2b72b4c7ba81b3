import { ConversionError, convert } from '../../../conversion/convert.js';
import type { Target } from '../../../conversion/target.js';
import { checkValue } from '../binding/checks.js';
import type { TextArgument, TextSource } from '../declarations.js';
import type { Toolkit } from '../dispatch/toolkit.js';
import { BindError, ResponseStatusError } from '../errors.js';
import { matrixVariablesOf } from '../http/segments.js';
import type { Argument, Call } from './call.js';

type Texts = string | readonly string[] | undefined;

const NOUNS: Readonly<Record<TextSource, string>> = {
  path: 'path variable',
  query: 'parameter',
  header: 'header',
  cookie: 'cookie',
  matrix: 'matrix variable',
};
const HTTP_DATE = /^[A-Z][a-z]{2}, \d\d [A-Z][a-z]{2} \d{4} \d\d:\d\d:\d\d GMT$/;
const PLAIN_INTEGER = /^[1-9]\d{0,14}$/;

/** An argument that is converted from text in the path, the parameters or the headers. */
export async function textArgument(declared: TextArgument, toolkit: Toolkit): Promise<Argument> {
  const { from, key, required, defaultValue, converter, target } = declared;
  const label = key === undefined ? `A ${NOUNS[from]}` : `The ${NOUNS[from]} '${key}'`;
  if (key === undefined) return { resolve: (call) => converted(allOf(declared, call), target, label) };

  const read = readerOf(declared, key);
  const takesMany = isList(target);
  const keepsBlank = defaultValue === undefined && (target.kind === 'string' || target.kind === 'any');
  function textsIn(call: Call): Texts {
    const found = read(call);
    const texts = typeof found === 'object' && (found.length < 2 || !takesMany) ? found[0] : found;
    if (texts !== undefined && (texts !== '' || keepsBlank)) return texts;
    if (required && defaultValue === undefined && !(takesMany && texts === ''))
      throw new ResponseStatusError(400, `${label} is required.`);
    return defaultValue ?? (takesMany ? texts : undefined);
  }
  function resolve(call: Call): unknown {
    const texts = textsIn(call);
    const value = converted(texts, target, label);
    if (value === null && required) throw new ResponseStatusError(400, `${label} is required.`);
    return value ?? undefined;
  }

  const checks = await toolkit.checksOf(declared.checks);
  if (converter === undefined && checks.length === 0) return { resolve };
  async function convertWithBean(call: Call): Promise<unknown> {
    const text = textsIn(call) as string | undefined;
    const service = await toolkit.context.getBeanAsync<{ convertWith(index: number, text: string): unknown }>(
      'conversionService',
    );
    try {
      return text === undefined ? undefined : await service.convertWith(converter!, text);
    } catch (cause) {
      throw cause instanceof ResponseStatusError
        ? cause
        : new ResponseStatusError(400, `${label} is not valid.`, { cause });
    }
  }
  return {
    isAsync: true,
    async resolve(call) {
      const given = converter === undefined ? resolve(call) : await convertWithBean(call);
      if (given === undefined || checks.length === 0) return given;
      const { value, errors } = await checkValue(given, key, checks);
      if (errors.hasErrors()) throw new BindError(errors);
      return value;
    },
  };
}

function isList(target: Target): boolean {
  return target.kind === 'union'
    ? target.options.some(isList)
    : ['array', 'set', 'tuple'].includes(target.kind);
}

function readerOf({ from, pathVariable }: TextArgument, key: string): (call: Call) => Texts {
  const own = (values: Readonly<Record<string, string | undefined>>): Texts =>
    Object.hasOwn(values, key) ? values[key] : undefined;
  switch (from) {
    case 'path':
      return ({ request }) => own(request.pathVariables);
    case 'query':
      return ({ request }) => request.parameters.getAll(key);
    case 'header':
      return ({ request }) => request.getHeader(key);
    case 'cookie':
      return ({ request }) => own(request.cookies);
    case 'matrix':
      return (call) => matrixOf(call, pathVariable).getAll(key);
  }
}

function matrixOf({ request, pattern }: Call, pathVariable: string | undefined): URLSearchParams {
  return pattern ? matrixVariablesOf(request.path, pattern, pathVariable) : new URLSearchParams();
}

/** For a Map or a record. Unless it holds lists, the first value of each name counts. */
function allOf({ from, target, pathVariable }: TextArgument, call: Call): Map<string, Texts> {
  const { request } = call;
  const pairs = {
    path: () => Object.entries(request.pathVariables),
    query: () => request.parameters,
    header: () => Object.keys(request.headers).map((name) => [name, request.getHeader(name)]),
    cookie: () => Object.entries(request.cookies),
    matrix: () => matrixOf(call, pathVariable),
  }[from]() as Iterable<[string, string]>;
  const lists = new Map<string, string[]>();
  for (const [name, text] of pairs)
    if (name !== '__proto__' && !lists.get(name)?.push(text)) lists.set(name, [text]);
  const takesMany = 'value' in target && isList(target.value);
  return new Map(
    Array.from(lists, ([name, texts]) => [name, takesMany && texts.length > 1 ? texts : texts[0]]),
  );
}

function converted(given: Texts | Map<string, Texts>, target: Target, label: string): unknown {
  if (target.kind === 'number' && typeof given === 'string' && PLAIN_INTEGER.test(given))
    return Number(given);
  if (target.kind === 'date' && typeof given === 'string' && isHttpDate(given)) return new Date(given);
  try {
    // No browser sends one, and not every database can hold one.
    if ([given].flat().some((text) => typeof text === 'string' && text.includes('\0')))
      throw new ConversionError('text without a NUL character', '');
    const value = convert(given, target);
    // A document may mean Infinity, but no client does.
    if ([value].flat().some((item) => item === Infinity || item === -Infinity))
      throw new ConversionError('a finite number', '');
    return value;
  } catch (cause) {
    if (!(cause instanceof ConversionError)) throw cause;
    throw new ResponseStatusError(400, `${label} must be ${cause.expected}.`, { cause });
  }
}

/** As headers have it. `Date` would take the 31st of February too, but not give it back. */
function isHttpDate(text: string): boolean {
  return HTTP_DATE.test(text) && new Date(text).toUTCString() === text;
}
