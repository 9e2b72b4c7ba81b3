import { Problems, type Problem } from '../../src/diagnostics/problem.js';
import validateUtil from '../../src/modules/util/validate.generated.js';
import { validateElement } from '../../src/readers/read-document.js';
import { marked, readXml, readYaml, type Reading } from './support.js';

const inXml = (element: string): Reading =>
  readXml(`<beans xmlns:u="http://www.springframework.org/schema/util">${element}</beans>`);

function problemsOf({ elements }: Reading): Problem[] {
  const problems = new Problems();
  const isValid = validateElement(elements[0]!, validateUtil, problems);
  expect(isValid).toBe(problems.all.length === 0);
  return problems.all;
}

test('a sound element passes in both formats', () => {
  expect(
    problemsOf(inXml('<u:list id="a"><value>1</value><u:constant static-field="A.B"/></u:list>')),
  ).toEqual([]);
  expect(problemsOf(readYaml('util:properties: { local-override: true, props: { a: 1 } }'))).toEqual([]);
});

test.each([
  ['<u:lsit/>', '<u:lsit/>', "the namespace 'util' has no element 'lsit'", "Did you mean 'list'?"],
  ['<u:constant/>', '<u:constant/>', "'util:constant' lacks 'static-field'", 'Add it.'],
  [
    '<u:constant static-feild="A.B"/>',
    'static-feild="A.B"',
    "'util:constant' has no attribute 'static-feild'",
    "Did you mean 'static-field'?",
  ],
  [
    '<u:set merge="ture"/>',
    'merge="ture"',
    "'util:set' gives 'merge' the value 'ture', which it cannot have",
    "Did you mean 'true'?",
  ],
  ['<u:map><null/></u:map>', '<null/>', "'util:map' takes no values", expect.stringContaining("'entries'")],
])('%s is one problem', (element, place, message, remedy) => {
  const problems = problemsOf(inXml(element));
  expect(problems).toMatchObject([{ code: 'schema', message, remedy }]);
  expect(marked(problems[0]!.position)).toBe(place);
});
