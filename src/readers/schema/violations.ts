import type { Position } from '../../diagnostics/position.js';
import { looksSecret } from '../../diagnostics/secrets.js';
import { didYouMean, listOf } from '../../diagnostics/suggest.js';
import { toJson, type Field, type Node } from '../document.js';
import type { Mistake } from '../report.js';

/** A function that ajv compiled with `allErrors`, and with `verbose` so that names can be suggested. */
export interface Validator {
  (data: unknown): unknown;
  readonly errors?: readonly SchemaError[] | null;
}

interface SchemaError {
  readonly keyword: string;
  readonly instancePath: string;
  readonly schemaPath: string;
  readonly params: Readonly<Record<string, unknown>>;
  readonly message?: string;
  readonly parentSchema?: Readonly<Record<string, unknown>>;
}

/** One of ajv's errors, traced back to the nodes that it is about. */
export interface Violation {
  readonly error: SchemaError;
  /** From the root to the offending node. */
  readonly nodes: readonly Node[];
  /** The key or index that leads from each node to the next. */
  readonly steps: readonly string[];
  /** The nearest key above the offending node. */
  readonly field: Field | undefined;
  /** The key that does not belong, when that is the error. */
  readonly unknown: Field | undefined;
  readonly knownKeys: readonly string[];
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: 'text',
  number: 'text',
  boolean: 'text',
  integer: 'a whole number',
  object: 'a mapping',
  array: 'a list',
};

export function violationsOf(root: Node, validate: Validator): Violation[] {
  if (validate(toJson(root))) return [];
  // `if` repeats the errors of its branch, and the errors of an alternative are not the user's.
  return (validate.errors ?? [])
    .filter(({ keyword, schemaPath }) => keyword !== 'if' && !/\/(?:anyOf|oneOf)\/\d/.test(schemaPath))
    .map((error) => trace(error, root));
}

function trace(error: SchemaError, root: Node): Violation {
  const steps = error.instancePath
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  const nodes = [root];
  let node = root;
  let field: Field | undefined;
  for (const step of steps) {
    if (node.kind === 'mapping') node = (field = node.fields.get(step)!).value;
    else if (node.kind === 'sequence') node = node.items[Number(step)]!;
    nodes.push(node);
  }
  const extra = error.params['additionalProperty'];
  const unknown = typeof extra === 'string' && node.kind === 'mapping' ? node.fields.get(extra) : undefined;
  return {
    error,
    nodes,
    steps,
    field,
    unknown,
    knownKeys: Object.keys(error.parentSchema?.['properties'] ?? {}),
  };
}

/** The wording of every violation but an unknown key, which depends on what the key would have been. */
export function explainViolation({ error, nodes, field }: Violation): Mistake {
  const { keyword, params } = error;
  const node = nodes.at(-1)!;
  const key = field?.key.text ?? '';
  const place =
    field === undefined ? 'its top level' : field.value === node ? `'${key}'` : `an item of '${key}'`;
  const isBlank = node.kind === 'scalar' && node.text === '' && node.value === null;
  const position: Position = isBlank && field?.value === node ? field.key.position : node.position;
  const written = node.kind === 'scalar' && !looksSecret(key) ? `the value '${node.text}'` : 'a value';

  if (keyword === 'required') {
    return { does: `lacks '${String(params['missingProperty'])}'`, remedy: 'Add it.', position };
  }
  if (isBlank) {
    const remedy = "Give it one. Text that is empty or starts with '#' or '&' needs quotes.";
    return { does: `gives ${place} no value`, remedy, position };
  }
  if (keyword === 'enum') {
    const allowed = new Set((params['allowedValues'] as unknown[]).map(String));
    allowed.delete('');
    const remedy = didYouMean(
      node.kind === 'scalar' ? node.text : '',
      allowed,
      `Use ${listOf(allowed, 'or')}.`,
    );
    return { does: `gives ${place} ${written}, which it cannot have`, remedy, position };
  }
  if (keyword === 'type') {
    const types = new Set(
      String(params['type'])
        .split(',')
        .flatMap((type) => TYPE_NAMES[type] ?? []),
    );
    const wanted = [...types].join(' or ');
    const found = TYPE_NAMES[{ scalar: 'string', mapping: 'object', sequence: 'array' }[node.kind]];
    const remedy =
      node.kind === 'scalar' && !types.has('text')
        ? `Write ${wanted}, and check the indentation.`
        : `Write ${wanted}.`;
    return { does: `has ${found} as ${place}, where ${wanted} belongs`, remedy, position };
  }
  const rule = error.message ?? `must satisfy '${keyword}' in its schema`;
  return { does: `gives ${place} ${written}, which it cannot have`, remedy: `It ${rule}.`, position };
}
