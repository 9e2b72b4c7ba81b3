import { displayPath } from '../../diagnostics/position.js';
import type { Finding } from '../../diagnostics/problem.js';
import { isInstalled, isJavaScript } from '../../reflection/file-kinds.js';
import { hasCompiledDecorators } from '../../reflection/syntax/compiled-decorators.js';
import { readText } from '../../reflection/syntax/source-file.js';
import type { Annotated, Annotation, Signature } from '../../reflection/type.js';
import { tsconfigFor } from '../../reflection/typescript-support.js';
import { isOurs } from './decorator-reader.js';

/** What a tsconfig extends is not followed, so that counts as a yes. */
const MAY_ALLOW_PARAMETERS = /^(?!\s*\/[/*]).*(?:"experimentalDecorators"\s*:\s*true|"extends"\s*:)/m;

/**
 * Finds decorators that can be read here, but that `ioc run` could not load. These are only warnings, since a
 * test runner or a bundler may transform the file in its own way.
 */
export function checkLoadable(holders: readonly Annotated[], signatures: readonly Signature[]): Finding[] {
  const onParameter = firstOn(signatures.flatMap(({ parameters }) => parameters));
  const decorator = onParameter ?? firstOn(holders);
  if (!decorator || isInstalled(decorator.position.file)) return [];
  const { name, position } = decorator;
  const warning = (message: string, remedy: string): Finding[] => [
    { code: 'invalid-decorator', severity: 'warning', message: `@${name} ${message}`, remedy, position },
  ];

  if (isJavaScript(position.file)) {
    if (hasCompiledDecorators(readText(position.file) ?? '')) return [];
    return warning(
      'stands in a JavaScript file, and Node cannot run decorators',
      'Make it a .ts file, or define the bean in a document.',
    );
  }
  if (!onParameter) return [];
  const tsconfig = tsconfigFor(position.file);
  if (MAY_ALLOW_PARAMETERS.test(readText(tsconfig) ?? '')) return [];
  const where = tsconfig === undefined ? 'a tsconfig.json' : `'${displayPath(tsconfig)}'`;
  return warning(
    'stands on a parameter, which needs experimentalDecorators',
    `Turn that on in ${where}, or move the decorator to the class or method and add { parameter: 'name' }.`,
  );
}

function firstOn(holders: readonly Annotated[]): Annotation | undefined {
  return holders.flatMap(({ annotations = [] }) => annotations).find(isOurs);
}
