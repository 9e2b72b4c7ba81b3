// Compiles each JSON Schema into a module of its own, so that ajv is not loaded when an application starts.
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Ajv from 'ajv';
import standaloneCode from 'ajv/dist/standalone/index.js';
import { buildSync } from 'esbuild';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SUFFIX = '.schema.json';

/** Writes the validators into `src/`, and returns their paths. */
export function generateValidators() {
  return readdirSync(join(ROOT, 'schemas'))
    .filter((file) => file.endsWith(SUFFIX))
    .map((file) => {
      const name = file.slice(0, -SUFFIX.length);
      const target =
        name === 'beans'
          ? join(ROOT, 'src/readers/validate-beans.generated.js')
          : join(ROOT, 'src/modules', name === 'mvc' ? 'web' : name, 'validate.generated.js');
      const schema = JSON.parse(readFileSync(join(ROOT, 'schemas', file), 'utf8'), withoutProse);
      mkdirSync(dirname(target), { recursive: true });
      // The beans schema uses only keywords that we word ourselves.
      writeFileSync(target, compile(schema, { messages: name !== 'beans' }));
      return target;
    });
}

/** Descriptions are for editors. A property that is named `description` has an object, and stays. */
function withoutProse(key, value) {
  return (key === 'description' || key === 'title') && typeof value === 'string' ? undefined : value;
}

function compile(schema, options) {
  const ajv = new Ajv({
    allErrors: true,
    verbose: true,
    allowUnionTypes: true,
    strictTypes: false,
    strictNumbers: false,
    // Small schemas cost less inline than as a call.
    inlineRefs: 2,
    code: { source: true, esm: true },
    ...options,
  });
  // ajv copies all errors so far for each new one, which is quadratic in a file full of them.
  const code = standaloneCode(ajv, ajv.compile(schema)).replaceAll('vErrors.concat(', 'appendAll(vErrors, ');
  const appendAll =
    'function appendAll(all, more) { for (const error of more) all.push(error); return all; }';
  const { outputFiles } = buildSync({
    stdin: { contents: `${code}\n${appendAll}`, resolveDir: ROOT },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  return outputFiles[0].text;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) generateValidators();
