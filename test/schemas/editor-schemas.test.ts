import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { generateEditorSchemas } from '../../scripts/generate-xsd.js';
import * as vocabulary from '../../src/readers/xml/vocabulary.js';
import { ROOT } from '../support/project.js';

const SCHEMAS = join(ROOT, 'schemas');
const read = (file: string): string => readFileSync(join(SCHEMAS, file), 'utf8');
const { xsds, hints } = generateEditorSchemas(vocabulary);

test('the XSDs and the YAML hints are up to date: if not, run node scripts/generate-xsd.js', () => {
  const files = readdirSync(SCHEMAS).filter((file) => file.endsWith('.xsd'));
  expect(Object.fromEntries(files.map((file) => [file, read(file)]))).toEqual(xsds);
  expect(JSON.parse(read('beans.schema.json')).definitions.builtInElements).toEqual(hints);
});

test('a new attribute cannot go without a description', () => {
  const bean = vocabulary.VOCABULARY.get('bean')!;
  const VOCABULARY = new Map([['bean', { ...bean, attributes: ['colour'] }]]);
  expect(() => generateEditorSchemas({ ...vocabulary, VOCABULARY })).toThrow("'colour' has no description");
});

test('every key of a bean that holds a scalar is an attribute or a child in XML', () => {
  const { properties } = JSON.parse(read('beans.schema.json')).definitions.bean;
  const scalars = Object.keys(properties).filter(
    (key) => properties[key].enum ?? properties[key].type?.includes('string'),
  );
  expect(scalars.length).toBeGreaterThan(15);
  expect(scalars.filter((key) => !xsds['beans.xsd'].includes(` name="${key}"`))).toEqual([]);
});

test('the hints describe both spellings of an element, alone or repeated', () => {
  const ajv = new Ajv({ strict: false }).addSchema(JSON.parse(read('beans.schema.json')), 'beans');
  const fits = ajv.getSchema('beans#/definitions/builtInElements')!;
  const forms = (body: object): object[] => [
    { context: { 'property-placeholder': body } },
    { 'context:property-placeholder': [body] },
  ];
  expect(forms({ 'local-override': true }).map((form) => fits(form))).toEqual([true, true]);
  expect(forms({ 'local-override': 'maybe' }).map((form) => fits(form))).toEqual([false, false]);
});
