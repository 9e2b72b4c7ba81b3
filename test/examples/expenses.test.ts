import { join } from 'node:path';
import { ROOT, ioc } from '../support/project.js';

const folder = join(ROOT, 'examples/expenses');

describe.each(['beans.xml', 'beans.yaml'])('the expenses example in %s', (document) => {
  test('prints a table', async () => {
    const { status, stdout, stderr } = await ioc(folder, ['run', document]);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain('│ food     │   €350.10 │ -€30.10 │');
  });

  test('takes a profile, a property and an argument', async () => {
    const { status, stdout } = await ioc(folder, [
      'run',
      document,
      '--profile',
      'json',
      '-D',
      'report.strict=true',
      '--',
      '2026-11',
    ]);
    expect([status, JSON.parse(stdout).at(-1)]).toEqual([3, { category: 'travel', spent: 212, budget: 150 }]);
  });
});
