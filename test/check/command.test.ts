import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PROBLEM_CODES } from '../../src/diagnostics/codes.js';
import { ioc, project, xml } from '../support/project.js';
import { CLASSES } from './support.js';

const ODD = 'a b#1,100%.xml';
const folder = project(
  {
    'classes.ts': `${CLASSES['classes.ts']}\nthrow new Error('imported');`,
    'beans.yaml': `imports: "${ODD}"\nbeans:\n  pool: { class: ./classes.ts#Pool, properties: { size: "\${pool.size}" } }`,
    [ODD]: xml(
      '<bean id="pool" class="./classes.ts#Pool"/>\n<beans profile="live"><bean class="./classes.ts#Pool"\n p:size="5%"/></beans>',
    ),
  },
  'my app #1 [50%]',
);
const EVERYTHING = ['check', '--all-profiles', '--allow-unset'];

test('errors fail, warnings fail only with --strict, and notes never do', async () => {
  const [unset, allowed, strict, misused] = await Promise.all([
    ioc(folder, ['check']),
    ioc(folder, ['check', '--allow-unset']),
    ioc(folder, ['check', folder, '--strict', '-D', 'pool.size=3']),
    ioc(folder, ['check', '--format', 'html']),
  ]);
  expect([unset, allowed, strict, misused].map(({ status }) => status)).toEqual([1, 0, 1, 2]);
  expect(unset.stdout).toMatch(/\nChecked 1 bean in 2 documents: 1 error, 1 warning\.\n$/);
  expect(allowed.stdout).toContain('note unresolved-placeholder');
  expect(strict.stdout).toContain('1 warning.\nWith --strict');
  expect(unset.stderr + allowed.stderr + strict.stderr).toBe('');
  expect(unset.stdout).not.toContain('\u001b');
});

test('text names the profiles, and is coloured on request', async () => {
  const { stdout } = await ioc(folder, EVERYTHING, { NO_COLOR: '', FORCE_COLOR: '1' });
  expect(stdout).toContain('\u001b[1;31merror invalid-value\u001b[0m');
  expect(stdout).toContain('\n  Arises under the profiles: live\n');
  expect(stdout).toContain('Checked 2 beans in 2 documents under 2 sets of profiles: ');
});

test('json', async () => {
  const { problems, summary } = JSON.parse((await ioc(folder, [...EVERYTHING, '--format', 'json'])).stdout);
  expect(summary).toMatchObject({ errors: 1, warnings: 1, notes: 1 });
  expect(problems).toMatchObject([
    { code: 'overridden-bean', severity: 'warning', bean: 'pool', related: [{ file: ODD, line: 2 }] },
    { code: 'unresolved-placeholder', severity: 'note' },
    { code: 'invalid-value', file: ODD, line: 4, column: 2, endLine: 4, endColumn: 13, profiles: [['live']] },
  ]);
});

test('sarif', async () => {
  const { status, stdout } = await ioc(folder, [...EVERYTHING, '--format', 'sarif']);
  const { version, runs } = JSON.parse(stdout);
  const [{ tool, results, originalUriBaseIds }] = runs;
  expect([status, version]).toEqual([1, '2.1.0']);
  expect(tool.driver.rules.map(({ id }) => id)).toEqual(Object.keys(PROBLEM_CODES));
  for (const { ruleId, ruleIndex } of results) expect(tool.driver.rules[ruleIndex].id).toBe(ruleId);
  expect(results.map(({ level }) => level)).toEqual(['warning', 'note', 'error']);

  const artifactLocation = { uri: 'a%20b%231%2C100%25.xml', uriBaseId: 'SRCROOT' };
  const region = { startLine: 4, startColumn: 2, endLine: 4, endColumn: 13 };
  expect(results[2].locations).toEqual([{ physicalLocation: { artifactLocation, region } }]);
  expect(results[0].relatedLocations).toMatchObject([{ physicalLocation: { artifactLocation } }]);
  expect(results[1].message.text).toContain('${{pool.size:');
  const root = originalUriBaseIds.SRCROOT.uri;
  expect(root).toMatch(/\/my%20app%20%231%20%5B50%25%5D\/$/);
  expect(fileURLToPath(new URL(artifactLocation.uri, root))).toBe(join(folder, ODD));
});

test('github', async () => {
  const { stdout } = await ioc(folder, [...EVERYTHING, '--format', 'github'], {
    GITHUB_WORKSPACE: join(folder, '..'),
  });
  expect(stdout.split('\n')).toEqual([
    expect.stringMatching(/^::warning file=my app #1 \[50%25\]\/beans\.yaml,line=3,/),
    expect.stringMatching(/^::notice /),
    expect.stringMatching(
      /^::error file=.*\/a b#1%2C100%25\.xml,line=4,col=2,endColumn=12,title=invalid-value::.*'5%25'.*%0AArises under/,
    ),
    expect.stringMatching(/^Checked /),
    '',
  ]);
});

test('a source file in the place of a document is wrong usage', async () => {
  const sources = project({ 'app.ts': 'export class App {}' });
  const refused = { status: 2, stderr: expect.stringContaining("'app.ts' is source code") };
  const results = await Promise.all(['check', 'run'].map((command) => ioc(sources, [command, 'app.ts'])));
  expect(results).toMatchObject([refused, refused]);
});
