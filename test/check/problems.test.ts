// UPDATE_GOLDEN=1 rewrites each expected.txt below its first line, which is the command.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { check } from '../../src/check/check.js';
import { formatText } from '../../src/check/formats/text.js';
import { PROBLEM_CODES } from '../../src/diagnostics/codes.js';
import { IOC, ROOT, start } from '../support/project.js';
import { within } from './support.js';

const FIXTURES = join(ROOT, 'fixtures/problems');
const CODES = Object.keys(PROBLEM_CODES).sort();
const STACK_FRAME = /^\s+at .*\n/gm;

async function outputOf(command, folder) {
  if (command === '$ ioc check')
    return within(folder, () => `${formatText(check(['.']), (_role, text) => text)}\n`);
  const [, program, ...args] = command.split(' ');
  const { stdout, stderr } = await start(folder, program === 'ioc' ? [IOC, ...args] : args).ended;
  return (stdout + stderr).replace(STACK_FRAME, '');
}

test('each code has a fixture and an entry in the docs, and there are no others', () => {
  const docs = readFileSync(join(ROOT, 'docs/problems.md'), 'utf8');
  expect(readdirSync(FIXTURES).sort()).toEqual(CODES);
  expect(Array.from(docs.matchAll(/^\| `([a-z-]+)` +\|/gm), ([, code]) => code).sort()).toEqual(CODES);
});

test.each(CODES)('%s', async (code) => {
  const golden = join(FIXTURES, code, 'expected.txt');
  const [command] = readFileSync(golden, 'utf8').split('\n');
  const actual = `${command}\n${await outputOf(command, join(FIXTURES, code))}`;
  if (process.env.UPDATE_GOLDEN) writeFileSync(golden, actual);

  expect(actual).toBe(readFileSync(golden, 'utf8'));
  expect(Array.from(actual.matchAll(/\b(?:error|warning|note) ([a-z-]+): /g), ([, met]) => met)).toEqual([
    code,
  ]);
});
