import type { BeanDefinition, ConstructorArg } from '../definitions/bean-definition.js';
import type { Block } from '../definitions/block.js';
import type { MappingValue, TextValue, Value } from '../definitions/value.js';
import { errorOf } from '../diagnostics/errors.js';
import { type Position, Source } from '../diagnostics/position.js';
import { Problems } from '../diagnostics/problem.js';
import { trim } from '../readers/names.js';
import { readDocument } from '../readers/read-document.js';
import type { Format } from '../readers/report.js';
import { type Data, findDifference } from './difference.js';
import type { Spellings } from './literals/spell-literals.js';
import { offsetOf } from './written-value.js';

export interface Conversion {
  readonly source: Source;
  readonly original: Block;
  readonly to: Format;
  readonly text: string;
  readonly spellings?: Spellings;
}

/** The safety net: reads a converted document, and throws unless it defines what the original does. */
export function checkDefinitions({ source, original, to, text, spellings }: Conversion): void {
  const problems = new Problems();
  const converted = readDocument(new Source(source.file, text), problems, { format: to });
  const [problem] = problems.errors;
  if (problem) {
    const message = `as ${to.toUpperCase()}, this document would have a problem: ${problem.message}`;
    throw errorOf({ ...problem, message, position: { file: source.file, line: 1, column: 1 }, related: [] });
  }
  const position = findDifference(original, converted, source.span(0), (data) => normalised(data, spellings));
  if (position) throw changedMeaning(to, position);
}

export function changedMeaning(to: Format, position: Position): Error {
  return errorOf({
    code: 'not-convertible',
    message: `this would not mean the same in ${to.toUpperCase()}`,
    remedy: 'Write it another way, or move it to a file that stays as it is and import that.',
    position,
  });
}

/** Evens out the differences that are meant, and those that mean nothing. */
function normalised(data: Data, spellings: Spellings | undefined): Data {
  if (data['kind'] === 'text')
    return spellings ? { ...spelt(data as unknown as TextValue, spellings) } : data;
  if (data['kind'] === 'props') {
    const { entries } = data as unknown as MappingValue;
    return {
      ...data,
      entries: entries.map(({ key, value }) => ({ key, value: { ...value, scalar: undefined } })),
    };
  }
  if ('constructorArgs' in data) {
    const { description = '', meta, constructorArgs } = data as unknown as BeanDefinition;
    return {
      ...data,
      description: trim(description),
      meta: meta ?? new Map(),
      constructorArgs: constructorArgs.map((arg) => (spellings ? speltArgument(arg, spellings) : arg)),
    };
  }
  return data;
}

function spelt(value: TextValue, spellings: Spellings): TextValue {
  if (value.scalar === undefined) return value;
  const { text = value.text, type } = spellings.get(offsetOf(value)) ?? {};
  const { position } = value;
  return { kind: 'text', text, type: value.type ?? (type && { text: type, position }), position };
}

/** To planning, it is the same whether an argument or its literal has the type. */
function speltArgument(arg: ConstructorArg, spellings: Spellings): ConstructorArg {
  if (arg.value.kind !== 'text') return arg;
  const value: Value = spelt({ ...arg.value, type: arg.value.type ?? arg.type }, spellings);
  const isPinnable = arg.value.scalar !== undefined && !arg.name;
  const index = arg.index ?? (isPinnable ? spellings.get(offsetOf(value))?.index : undefined);
  return { ...arg, index, type: arg.type ?? value.type, value };
}
