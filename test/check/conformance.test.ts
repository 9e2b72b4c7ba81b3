import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { check } from '../../src/check/check.js';
import { formatText } from '../../src/check/formats/text.js';
import { ROOT } from '../support/project.js';

const CASES = join(ROOT, 'fixtures/container/cases');
const CLASSES = join(ROOT, 'fixtures/container/classes');

const cases = globSync('*/*/case.json', { cwd: CASES })
  .sort()
  .map((file) => ({ name: dirname(file), ...JSON.parse(readFileSync(join(CASES, file), 'utf8')) }))
  .filter(({ parent }) => !parent);

function checkCase({ name, files = ['beans.xml'], profiles, properties }) {
  const folder = join(CASES, name);
  const documents = files.map((file) => join(folder, file));
  const report = check(documents, { classpath: [CLASSES, folder], profiles, properties });
  // The name of a case must not supply a word that its report lacks.
  const text = formatText(report, (_role, plain) => plain).replaceAll(name, '');
  return { errors: report.problems.filter(({ severity }) => severity === 'error'), text };
}

test.each(cases.filter(({ expected }) => !expected.failure))('passes $name, which runs', (spec) => {
  expect(checkCase(spec).errors).toEqual([]);
});

test.each(cases.filter((spec) => spec.expected.failure && spec.static))('refuses $name', (spec) => {
  const { errors, text } = checkCase(spec);
  expect(errors).not.toEqual([]);
  for (const word of spec.mentions) expect(text).toContain(word);
});
