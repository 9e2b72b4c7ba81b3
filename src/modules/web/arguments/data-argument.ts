import { ErrorCollector } from '../../../conversion/error-collector.js';
import { type Bound, createBinder } from '../binding/binder.js';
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
  const { converters } = toolkit;
  const binder = createBinder(declared.shape, toolkit.exports);
  const checks = await toolkit.checksOf(declared.checks);

  function absent(what: string): Bound {
    if (required) throw new ResponseStatusError(400, `${what} is required.`);
    return { value: undefined, errors: new ErrorCollector(undefined, name) };
  }

  async function bind(call: Call): Promise<Bound> {
    const { request, advice } = call;
    const options = { name, checks, customise: advice.customiserOf(name, call) };
    if (from === 'part') {
      const [file] = request.getFiles(name);
      const bytes = file ? await file.getBytes() : request.form?.get(name);
      if (!bytes) return absent(`The part '${name}'`);
      // Clients send JSON in a field, or in a file whose type they leave at a default.
      const type = !file || UNSPECIFIC.test(file.contentType) ? 'application/json' : file.contentType;
      return binder.bindData(await read(Buffer.from(bytes), type, converters), options);
    }
    if (from === 'body' && request.form)
      return binder.bindForm([...request.form, ...filesOf(request)], options);
    if (from === 'body' || (from === 'data' && request.hasBody && !request.form)) {
      const { 'content-type': contentType = 'application/octet-stream' } = request.headers;
      if (request.hasBody && !converters.readerOf(contentType)) throw unsupportedType(converters.readable);
      const body = request.hasBody ? await request.readBody() : undefined;
      return body?.length
        ? binder.bindData(await read(body, contentType, converters), options)
        : absent('A body');
    }

    const { model } = call;
    const target = model.getAttribute<object>(name) ?? undefined;
    // A schema is about what was sent, of which nothing counts here.
    const unbound = { ...options, target, checks: checks.filter(({ kind }) => kind === 'validator') };
    const bound = await (binds
      ? binder.bindForm(fieldsOf(request), { ...options, target })
      : binder.bindForm([], unbound));
    model.addAttribute(name, bound.value).addAttribute(BINDING_RESULT + name, bound.errors);
    return bound;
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

async function read(body: Buffer, contentType: string, converters: Converters): Promise<unknown> {
  const reader = converters.readerOf(contentType);
  if (!reader) throw unsupportedType(converters.readable);
  try {
    return await reader.read!(body, contentType);
  } catch (cause) {
    if (cause instanceof ResponseStatusError) throw cause;
    // A parser's own words may quote the body, and so a password.
    const place = /position (\d+)/.exec(String((cause as Error)?.message))?.[1];
    const detail = `The body is not valid ${contentType.split(';', 1)[0]}${place ? ` at position ${place}` : ''}.`;
    throw new ResponseStatusError(400, detail, { cause });
  }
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
