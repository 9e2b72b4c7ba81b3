import { readFileSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { loadContext } from 'beanwire';
import { convertDocument } from '../../src/convert/convert-document.js';
import { Source } from '../../src/diagnostics/position.js';
import { project } from '../support/project.js';
import { compiled } from '../support/compiled.js';
import { CLASSES, cases, expectSameAsSpring } from './cases.js';

const VARIANTS = {
  XML: (files, options) => loadContext(files, options),
  YAML(files, { classpath: [classes, folder], ...options }) {
    const copy = inYaml(folder);
    const converted = files.map((file) => join(copy, relative(folder, file)).replace(/\.xml$/, '.yaml'));
    return loadContext(converted, { ...options, classpath: [classes, copy] });
  },
  async compiled(files, { classpath, ...options }, parents) {
    const { createContext } = await compiled(files, { ...options, classpath, parents });
    return createContext(options);
  },
};

/** A copy of a case with every document converted. A mistake that stops the conversion is the case's own. */
function inYaml(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.includes('.'));
  const files = names.map((name) => {
    const text = readFileSync(join(folder, name), 'utf8');
    if (!name.endsWith('.xml')) return [name, text];
    const yaml = convertDocument(new Source(join(folder, name), text), 'yaml');
    return [name.replace(/\.xml$/, '.yaml'), yaml.replaceAll('.xml', '.yaml')];
  });
  return project(Object.fromEntries(files));
}

describe.each(Object.keys(VARIANTS))('%s', (variant) => {
  test.each(cases)('$name', async (testCase) => {
    const { folder, parent = [] } = testCase;
    const pathOf = (file) => join(folder, file);
    const mentions = testCase.mentions?.map((word) =>
      variant === 'YAML' ? word.replace('.xml', '.yaml') : word,
    );
    await expectSameAsSpring({ ...testCase, mentions }, (files, options) =>
      VARIANTS[variant](
        files.map(pathOf),
        { ...options, classpath: [CLASSES, folder] },
        options.parent && parent.map(pathOf),
      ),
    );
  });
});
