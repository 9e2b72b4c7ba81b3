import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readOptions } from '../../bench/harness/options.js';
import { ROOT } from '../support/project.js';
import { describePage } from './support.js';

describePage('docs/performance.md', (page) => {
  // Speed belongs in bench/, so the commands are read as it would read them, and nothing is timed.
  test('its commands ask for suites and options that exist', () => {
    const suites = Array.from(
      readFileSync(join(ROOT, 'bench/run.js'), 'utf8').matchAll(/suites\/(\w+)\.js/g),
      ([, name]) => ({ name }),
    );
    const [all, one] = page
      .block('npm run bench')
      .trim()
      .split('\n')
      .map((line) => readOptions(/ -- (.*?) +#/.exec(line)?.[1].split(' ') ?? [], suites));
    expect(all.suites).toEqual(suites);
    expect(one).toMatchObject({ suites: [{ name: 'startup' }], rounds: 5 });
  });
});
