import { ConversionError, convert } from '../../../conversion/convert.js';
import { createBinder } from '../../web/binding/binder.js';
import { type Bound, type Check, checkValue } from '../../web/binding/checks.js';
import { hasKind } from '../../web/binding/scalars.js';
import { type Shape, withoutNull } from '../../web/binding/shape.js';
import { fromJson } from '../../web/converters/json.js';
import type { CheckDeclaration } from '../../web/declarations.js';
import { InvalidMessageError, StompError } from '../failures.js';
import type { StompMessage } from '../roles.js';
import type { ArgumentDeclaration, PayloadArgument, TextArgument } from './declarations.js';

export interface Call {
  readonly message: StompMessage;
  readonly variables: Readonly<Record<string, string>>;
  readonly error?: unknown;
}

export interface Toolkit {
  readonly exports: readonly unknown[];
  checkOf(declared: CheckDeclaration): Promise<Check>;
}

/** That of the payload gives a promise. */
export type Argument = (call: Call) => unknown;

const JSON_TYPE = /^[^;]*[/+]json\b/i;

export async function argumentOf(declared: ArgumentDeclaration, toolkit: Toolkit): Promise<Argument> {
  switch (declared.from) {
    case 'destination':
      return ({ variables }) => converted(variables[declared.key], declared);
    case 'header':
      return ({ message }) => converted(message.headers[declared.key], declared);
    case 'payload':
      return payloadArgument(declared, toolkit);
    case 'user':
      return ({ message: { session } }) => {
        if (declared.required && !session.user) throw new StompError('Access is denied.');
        return session.user;
      };
    case 'session':
      return ({ message }) => message.session;
    case 'headers':
      return ({ message }) => message.headers;
    case 'message':
      return ({ message }) => message;
    case 'error':
      return ({ error }) => error;
  }
}

function converted(
  given: string | undefined,
  { from, key, target, required, defaultValue }: TextArgument,
): unknown {
  const subject = `The ${from === 'header' ? 'header' : 'destination variable'} '${key}'`;
  const text = given ?? defaultValue;
  if (text === undefined && !required) return undefined;
  if (text === undefined) throw new InvalidMessageError(`${subject} is required.`);
  try {
    const value = convert(text, target);
    if (value != null && (typeof value !== 'number' || Number.isFinite(value))) return value;
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
  }
  throw new InvalidMessageError(`${subject} is not valid.`);
}

async function payloadArgument(declared: PayloadArgument, toolkit: Toolkit): Promise<Argument> {
  const { key: name, shape, required } = declared;
  const checks = await Promise.all(declared.checks.map(toolkit.checkOf));
  const binder = shape && createBinder(shape, toolkit.exports);
  const bind = (message: StompMessage): Bound | Promise<Bound> =>
    binder
      ? binder.bindData(dataIn(message, shape), { name, checks })
      : checkValue(message.body, name, checks);
  return async ({ message }) => {
    if (message.body.length === 0 && !required) return undefined;
    if (message.body.length === 0) throw new InvalidMessageError('A payload is required.');
    const { value, errors } = await bind(message);
    if (errors.hasErrors()) throw new InvalidMessageError('The payload is not valid.', errors);
    return value;
  };
}

/** Clients seldom give a content-type, so the declared type decides first. */
function dataIn({ body, headers }: StompMessage, shape: Shape): unknown {
  const text = body.toString().replace(/^\ufeff/, '');
  const type = headers['content-type'];
  const part = withoutNull(shape, 0);
  if (part.kind === 'scalar' && hasKind(part.target, 'string')) return text;
  const mayBeText = (part.kind === 'scalar' || part.kind === 'any') && !JSON_TYPE.test(type ?? '');
  if (mayBeText && (type !== undefined || !/^\s*[{["]/.test(text))) return text;
  try {
    return fromJson(text);
  } catch {
    if (mayBeText) return text;
    throw new InvalidMessageError('The payload is not valid JSON.');
  }
}
