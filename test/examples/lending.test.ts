import { join } from 'node:path';
import { ROOT, ioc, start } from '../support/project.js';

const folder = join(ROOT, 'examples/lending');

test('the lending example runs', async () => {
  expect(await ioc(folder, ['run', '--', 'Ada', 'Emma', 'Dune'])).toEqual({
    status: 0,
    stdout: 'To Ada: Emma is yours for 21 days.\nWorth buying: Dune\n',
    stderr: '',
  });
});

test('its own tests pass', async () => {
  const { status, stdout } = await start(folder, [
    '--import',
    'tsx',
    '--test',
    '--test-reporter=tap',
    'test/desk.test.ts',
  ]).ended;
  expect([status, stdout]).toEqual([0, expect.stringContaining('# pass 2')]);
});

test('every example passes a strict check under all its profiles', async () => {
  expect(await ioc(ROOT, ['check', '--strict', '--all-profiles', 'examples'])).toMatchObject({ status: 0 });
});
