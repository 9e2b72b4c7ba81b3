import { ConversionError, convert, describeTarget } from '../../conversion/convert.js';
import { ANY, type Target } from '../../conversion/target.js';
import { isObject, isPlainObject } from '../../conversion/values.js';
import { didYouMean, listOf } from '../../diagnostics/suggest.js';
import type { OperationDeclaration, ParameterDeclaration } from './declarations.js';
import { Refusal } from './exchange.js';

/** The arguments in a body, which has them in a list or by their names. */
export function argumentsFor({ name, parameters }: OperationDeclaration, body: unknown = []): unknown[] {
  const given = Array.isArray(body) ? (body as unknown[]) : inOrder(body, parameters);
  const rest = parameters.find((parameter) => parameter.rest);
  const fixed = parameters.filter((parameter) => parameter !== rest);
  if (!rest && given.length > fixed.length)
    throw new Refusal(
      400,
      `Too many arguments: ${name}() takes ${fixed.length}, and was given ${given.length}.`,
    );
  return Array.from({ length: Math.max(fixed.length, given.length) }, (_, index) => {
    const parameter = fixed[index] ?? rest!;
    const value = given[index];
    const mayBeLeftOut =
      parameter.optional && (value === undefined || (value === null && !takesNull(parameter.target)));
    return mayBeLeftOut ? undefined : converted(value, parameter.target, `The argument '${parameter.name}'`);
  });
}

/** The value is never quoted: it may be a secret. */
export function converted(value: unknown, target: Target, subject: string): unknown {
  if (value === undefined) throw new Refusal(400, `${subject} is missing. Give ${describeTarget(target)}.`);
  try {
    refuseNull(value, target, '');
    return convert(value, target);
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    throw new Refusal(
      400,
      `${subject}${error.at && ` at ${error.at}`} is not ${error.expected}. ${error.remedy}`,
    );
  }
}

function inOrder(body: unknown, parameters: readonly ParameterDeclaration[]): unknown[] {
  if (!isPlainObject(body))
    throw new Refusal(400, 'Give the arguments as a JSON array, or as an object by their names.');
  const names = parameters.map(({ name }) => name);
  const stray = Object.keys(body).find((key) => !names.includes(key));
  if (stray !== undefined) {
    const remedy = didYouMean(stray, names, `It takes ${listOf(names) || 'none'}.`);
    throw new Refusal(400, `The operation has no parameter '${stray}'. ${remedy}`);
  }
  return parameters.flatMap(({ name, rest }) => {
    const value = Object.hasOwn(body, name) ? body[name] : undefined;
    return rest ? (value ?? []) : [value];
  });
}

/** Conversion lets null pass anywhere, since a document has it only where its author asks for it. */
function refuseNull(value: unknown, target: Target, at: string): void {
  if (value === null && !takesNull(target))
    throw new ConversionError(describeTarget(target), 'It cannot be null.', at);
  if (!isObject(value) || target.kind === 'any') return;
  for (const [key, part] of Object.entries(value))
    refuseNull(part, targetAt(key, target), at + (Array.isArray(value) ? `[${key}]` : `.${key}`));
}

function takesNull({ kind, nullable = false }: Target): boolean {
  return nullable || kind === 'any';
}

function targetAt(key: string, target: Target): Target {
  switch (target.kind) {
    case 'array':
    case 'set':
      return target.element;
    case 'map':
    case 'record':
      return target.value;
    case 'tuple':
      return target.elements[Number(key)] ?? ANY;
    case 'object':
      return target.fields?.find(([name]) => name === key)?.[1] ?? ANY;
    default:
      return ANY;
  }
}
