import { join, resolve } from 'node:path';
import { nativeRequire } from '../../../resources/libraries.js';
import { CannotGetJdbcConnectionError } from '../errors.js';

/**
 * Loads an optional peer. Bundlers do not follow a name in a variable, so a bundle builds without the drivers
 * that it does not use. When beanwire is linked or bundled, the project's own packages are found from the
 * working directory or the main module.
 */
export async function loadLibrary<Library>(name: string, purpose: string): Promise<Library> {
  const starts = [join(process.cwd(), 'index.js'), ...process.argv.slice(1, 2).map((main) => resolve(main))];
  const attempts = [
    // This comes first so that a test runner loads it in its sandbox, where a Date is the test's own Date.
    async () => ((await import(name)) as { default: unknown }).default,
    ...starts.map((start) => () => nativeRequire(start)(name) as unknown),
  ];
  let cause: unknown;
  for (const attempt of attempts) {
    try {
      return (await attempt()) as Library;
    } catch (error) {
      if (!isAbsence(error, name)) cause ??= error;
    }
  }
  const fault = cause ? 'failed to load' : 'is not installed';
  throw new CannotGetJdbcConnectionError(
    `${purpose} needs the package '${name}', which ${fault}. Run: npm install ${name}`,
    cause ? { cause } : undefined,
  );
}

function isAbsence(error: unknown, name: string): boolean {
  const { code = '', message = '' } = error as NodeJS.ErrnoException;
  return (
    code.startsWith('ERR_VM_DYNAMIC_IMPORT') ||
    (code.endsWith('MODULE_NOT_FOUND') && message.includes(`'${name}'`))
  );
}
