import { ErrorCollector } from '../../../conversion/error-collector.js';
import { formatPropertyPath, leadsToPrototype, type PathStep } from '../../../conversion/property-path.js';
import type { Fault, Key } from './binding.js';
import { type Part, type Shape, withoutNull } from './shape.js';

/** A key comes from the request, and is repeated in each of an error's codes. */
const MAX_KEY_LENGTH = 100;
/** A schema's message that is a key of a bundle: `{owner.phone}`. */
const KEY = /^\{([\w.-]+)\}$/;
/** A schema's message that is an error code: `required`, `phone.digits`. */
const CODE = /^[a-z][\w-]*(?:\.[\w-]+)*$/;

/** The errors of a handler's argument. */
export class ArgumentErrors extends ErrorCollector<unknown> {
  /** A field that failed to bind holds its default, which says nothing about what was sent. */
  override rejectValue(
    field: string,
    code: string,
    args?: readonly unknown[] | string,
    message?: string,
  ): void {
    if (!this.getFieldError(field)?.bindingFailure) super.rejectValue(field, code, args, message);
  }

  addFault(fault: Fault, shape: Shape): void {
    const { keys, variant, message, limits } = fault;
    const path = formatPropertyPath(stepsOf(keys, shape));
    const text = asPattern(fault.followsName ? `${path || this.getObjectName()} ${message}` : message);
    const key = limits && KEY.exec(message)?.[1];
    const ownCode = limits && CODE.test(message) ? message : undefined;

    const scratch = new ErrorCollector(undefined, this.getObjectName());
    for (const code of [ownCode ?? fault.code, fault.code]) record(scratch, path, code, text, fault.value);
    const [first, second] = scratch.getAllErrors();
    const general = second!.codes.toSpliced(-1, 0, ...(variant ? [`${fault.code}.${variant}`] : []));
    const codes = [
      ...(key ? [key] : []),
      ...(ownCode && ownCode !== fault.code ? first!.codes : []),
      ...general,
    ];

    record(this, path, first!.code, text, fault.value);
    Object.assign(this.getAllErrors().at(-1)!, {
      codes,
      arguments: [...first!.arguments.map((label) => withDefault(label, path)), ...(limits ?? [])],
      ...(path !== '' && { bindingFailure: limits === undefined }),
    });
  }
}

function record(
  errors: ErrorCollector<unknown>,
  path: string,
  code: string,
  text: string,
  value: unknown,
): void {
  const name = errors.getObjectName();
  if (path === '') errors.reject(code, [{ codes: [name], defaultMessage: name }], text);
  else errors.failBinding(path, code, text, value);
}

/** A label is formatted too where a source always uses patterns, and a map's key may hold a brace. */
function withDefault(label: unknown, path: string): unknown {
  return /['{]/.test(path) ? { ...(label as object), arguments: [path], defaultMessage: '{0}' } : label;
}

/** A default message is a pattern, in which braces and apostrophes have a meaning. */
function asPattern(text: string): string {
  const doubled = text.replaceAll("'", "''");
  return text.includes('{') ? `'${doubled}'` : doubled;
}

/** Fields are joined with dots, and the keys of lists, maps and records are in brackets. */
function stepsOf(keys: readonly Key[], shape: Shape): PathStep[] {
  let owners = optionsAt(shape, 0);
  return keys.map((key): PathStep => {
    const name = String(key).slice(0, MAX_KEY_LENGTH);
    const isEntry = owners.length > 0 && owners.every(({ kind }) => kind === 'map' || kind === 'record');
    owners = [...new Set(owners.flatMap((owner) => partsUnder(owner, key)))].flatMap((part) =>
      optionsAt(shape, part),
    );
    const isName = typeof key === 'string' && !isEntry && /^[^.[\]]+$/.test(name) && !leadsToPrototype(name);
    return isName ? { kind: 'property', name } : { kind: 'index', key: name };
  });
}

function optionsAt(shape: Shape, index: number): Part[] {
  const part = withoutNull(shape, index);
  return part.kind === 'union' ? part.options.map((option) => shape[option]!) : [part];
}

function partsUnder(owner: Part, key: Key): readonly number[] {
  switch (owner.kind) {
    case 'array':
    case 'set':
      return [owner.element];
    case 'tuple':
      return owner.elements.filter((_, position) => position === key);
    case 'map':
    case 'record':
      return [owner.value];
    case 'object':
      return owner.fields.filter(({ name }) => name === key).map(({ part }) => part);
    default:
      return [];
  }
}
