// Writes what editors read: the XSDs, and the hints for the built-in namespaces in beans.schema.json.
// Run it after changing a JSON Schema or the XML vocabulary. A test fails until you do.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beansXsd } from './xsd/beans-xsd.js';
import { namespaceXsd } from './xsd/namespace-xsd.js';
import { HINTS, yamlHints } from './xsd/yaml-hints.js';

const SCHEMAS = new URL('../schemas/', import.meta.url);
const SUFFIX = '.schema.json';

const read = (file) => readFileSync(new URL(file, SCHEMAS), 'utf8');

/** Gives the text of each XSD by its file name, and the hints as data. */
export function generateEditorSchemas({ VOCABULARY, VALUE_ELEMENTS }) {
  const names = readdirSync(SCHEMAS).flatMap((file) =>
    file.endsWith(SUFFIX) ? file.slice(0, -SUFFIX.length) : [],
  );
  const { beans, ...namespaces } = Object.fromEntries(
    names.sort().map((name) => [name, JSON.parse(read(name + SUFFIX))]),
  );
  const model = {
    schema: beans,
    vocabulary: VOCABULARY,
    values: VALUE_ELEMENTS,
    prefixes: Object.keys(namespaces),
  };
  const xsds = {
    'beans.xsd': beansXsd(model, true),
    'beans-no-namespace.xsd': beansXsd(model, false),
  };
  for (const [prefix, schema] of Object.entries(namespaces))
    xsds[`${prefix}.xsd`] = namespaceXsd(prefix, schema);
  return { xsds, hints: yamlHints(namespaces) };
}

async function main() {
  const { tsImport } = await import('tsx/esm/api');
  const { format, resolveConfig } = await import('prettier');
  const { xsds, hints } = generateEditorSchemas(
    await tsImport('../src/readers/xml/vocabulary.ts', import.meta.url),
  );
  for (const [file, text] of Object.entries(xsds)) writeFileSync(new URL(file, SCHEMAS), text);

  // The hints are the last definition. What is written by hand keeps its layout.
  const filepath = fileURLToPath(new URL(`beans${SUFFIX}`, SCHEMAS));
  const [written] = read(`beans${SUFFIX}`).split(`"${HINTS}":`);
  const text = `${written}"${HINTS}": ${JSON.stringify(hints)} } }`;
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await main();
