import type { Ajv, Options } from 'ajv';
import type { Position } from '../../../diagnostics/position.js';
import { lazyLibrary } from '../../../resources/libraries.js';
import type { CheckDeclaration } from '../declarations.js';
import type { Wiring } from './wiring.js';

type AjvModule = { readonly default: new (options: Options) => Ajv };

const OPTIONS: Options = { logger: false, validateFormats: false, addUsedSchema: false };
const draft07 = compilerOf(lazyLibrary<AjvModule>('ajv'));
const draft2020 = compilerOf(lazyLibrary<AjvModule>('ajv/dist/2020.js'));

/** The check for a JSON Schema that stands in source or in a file. Undefined once its mistake is reported. */
export function schemaCheck(
  schema: unknown,
  position: Position,
  { planning }: Wiring,
): CheckDeclaration | undefined {
  const mistake = mistakeIn(schema);
  if (mistake === undefined) return { schema: schema as object };
  planning.report({
    code: 'invalid-value',
    message: `the JSON Schema cannot be used: ${mistake}`,
    remedy: "Correct it. It is read as draft 2020-12, unless its '$schema' names draft 07.",
    position,
  });
  return undefined;
}

function mistakeIn(schema: unknown): string | undefined {
  if (typeof schema !== 'object' || schema === null || Array.isArray(schema)) return 'it is no object';
  const isDraft07 = '$schema' in schema && String(schema.$schema).includes('draft-07');
  try {
    (isDraft07 ? draft07() : draft2020()).compile(schema);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

function compilerOf(load: () => AjvModule): () => Ajv {
  let compiler: Ajv | undefined;
  return () => (compiler ??= new (load().default)(OPTIONS));
}
