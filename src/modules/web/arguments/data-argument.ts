import { ErrorCollector } from '../../../conversion/error-collector.js';
import { type BindOptions, type Bound, createBinder } from '../binding/binder.js';
import { type Shape, withoutNull } from '../binding/shape.js';
import type { Converters } from '../converters/converters.js';
import { unsupportedType } from '../converters/negotiation.js';
import type { DataArgument } from '../declarations.js';
import type { Toolkit } from '../dispatch/toolkit.js';
import { BindError, ResponseStatusError } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';
import type { MultipartFile } from '../multipart/multipart-file.js';
import { BINDING_RESULT } from '../views/model.js';
import type { Argument, Call } from './call.js';

type Fields = Iterable<[string, string | MultipartFile]>;

const UNSPECIFIC = /^(?:text\/plain|application\/octet-stream)/;

/** An argument that is bound from a body, a part of an upload, or the parameters. */
export async function dataArgument(declared: DataArgument, toolkit: Toolkit): Promise<Argument> {
  const { from, key: name, required, keepsErrors, binds } = declared;
  const converters = isStructure(declared.shape) ? toolkit.structureReaders : toolkit.converters;
  const binder = createBinder(declared.shape, toolkit.exports);
  const checks = await toolkit.checksOf(declared.checks);
  // A schema is about what was sent, so it has nothing to say of an attribute that is not bound.
  const validators = checks.filter(({ kind }) => kind === 'validator');

  function absent(what: string): Bound {
    if (required) throw new ResponseStatusError(400, `${what} is required.`);
    return { value: undefined, errors: new ErrorCollector(undefined, name) };
  }

  async function bindPart(request: WebRequest, options: BindOptions): Promise<Bound> {
    const [file] = request.getFiles(name);
    const bytes = file ? await file.getBytes() : request.form?.get(name);
    if (!bytes) return absent(`The part '${name}'`);
    // Clients send JSON in a field, or in a file whose type they leave at a default.
    const type = !file || UNSPECIFIC.test(file.contentType) ? 'application/json' : file.contentType;
    return binder.bindData(await read(Buffer.from(bytes), type, converters), options);
  }

  async function bindBody(request: WebRequest, options: BindOptions): Promise<Bound> {
    if (request.form) return binder.bindForm([...request.form, ...filesOf(request)], options);
    if (!request.hasBody) return absent('A body');
    const { 'content-type': contentType = 'application/octet-stream' } = request.headers;
    if (!converters.readerOf(contentType)) throw unsupportedType(converters.readable);
    const body = await request.readBody();
    if (body.length === 0) return absent('A body');
    return binder.bindData(await read(body, contentType, converters), options);
  }

  async function bindAttribute({ request, model }: Call, options: BindOptions): Promise<Bound> {
    const target = model.getAttribute<object>(name) ?? undefined;
    const bound = await (binds
      ? binder.bindForm(fieldsOf(request), { ...options, target })
      : binder.bindForm([], { ...options, target, checks: validators }));
    model.addAttribute(name, bound.value).addAttribute(BINDING_RESULT + name, bound.errors);
    return bound;
  }

  function bind(call: Call): Promise<Bound> {
    const { request, advice } = call;
    const options = { name, checks, customise: advice.customiserOf(name, call) };
    if (from === 'part') return bindPart(request, options);
    const isBody = from === 'body' || (from === 'data' && request.hasBody && !request.form);
    return isBody ? bindBody(request, options) : bindAttribute(call, options);
  }

  return {
    isAsync: true,
    async resolve(call) {
      const { value, errors } = await bind(call);
      if (errors.hasErrors() && !keepsErrors) throw new BindError(errors);
      call.errors = errors;
      return value;
    },
  };
}

/** Whether mere text or bytes could never be one. */
function isStructure(shape: Shape, index: number = 0): boolean {
  const part = withoutNull(shape, index);
  if (part.kind === 'union') return part.options.every((option) => isStructure(shape, option));
  return part.kind !== 'any' && part.kind !== 'scalar';
}

async function read(body: Buffer, contentType: string, converters: Converters): Promise<unknown> {
  const reader = converters.readerOf(contentType);
  if (!reader) throw unsupportedType(converters.readable);
  try {
    return await reader.read!(body, contentType);
  } catch (cause) {
    if (cause instanceof ResponseStatusError) throw cause;
    // A parser's own words may quote the body, and so a password.
    const detail = `The body is not valid ${contentType.split(';', 1)[0]}${placeIn(cause)}.`;
    throw new ResponseStatusError(400, detail, { cause });
  }
}

function placeIn(error: unknown): string {
  const { message, line, column } = Object(error) as Partial<Error & { line: number; column: number }>;
  if (Number.isInteger(line) && Number.isInteger(column)) return ` at line ${line}, column ${column}`;
  const [position] = /position \d+/.exec(String(message)) ?? [];
  return position ? ` at ${position}` : '';
}

function filesOf(request: WebRequest): [string, MultipartFile][] {
  return request.getFiles().map((file) => [file.name, file]);
}

/** The path wins, since that is what any check of access will have looked at. */
function fieldsOf(request: WebRequest): Fields {
  const { pathVariables, parameters } = request;
  const others = [...parameters].filter(([name]) => !Object.hasOwn(pathVariables, name));
  return [...others, ...filesOf(request), ...Object.entries(pathVariables)];
}
