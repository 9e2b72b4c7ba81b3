import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ioc, project } from '../support/project.js';

const FILES = {
  'show.js': `export default class Show {
    version = '';
    any;
    run() { console.log(JSON.stringify([this.version, this.any])); }
  }`,
  'other.xml': '<beans><bean id="base" abstract="true" run-method="run"/></beans>',
  'beans.yaml':
    'imports: other.xml\nbeans:\n  show: { parent: base, class: ./show.js, properties: { version: 1.10, any: [1.10, true, "2"] } }\n',
};

test('a converted application does the same, and a file is replaced only with --force', async () => {
  const folder = project(FILES, 'a #1 100%');
  expect(await ioc(folder, ['convert', '--out', 'beans.xml'])).toEqual({
    status: 0,
    stdout: '',
    stderr: 'Wrote beans.xml.\n',
  });
  const [ran, printed, refused] = await Promise.all([
    ioc(folder, ['run', 'beans.xml']),
    ioc(folder, ['convert', 'beans.xml', '--to', 'yaml']),
    ioc(folder, ['convert', 'beans.xml', '--out', 'beans.yaml']),
  ]);
  expect(ran.stdout).toBe('["1.10",[1.1,true,"2"]]\n');
  expect(printed.stdout).toContain('imports:\n  - other.xml\n');
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('add --force') });
  expect(readFileSync(join(folder, 'beans.yaml'), 'utf8')).toBe(FILES['beans.yaml']);

  await ioc(folder, ['convert', 'beans.xml', '--out', 'beans.yaml', '--force']);
  expect(readFileSync(join(folder, 'beans.yaml'), 'utf8')).toBe(printed.stdout);
});

test('mistakes and wrong usage write nothing', async () => {
  const folder = project({ ...FILES, 'bad.xml': '<beans><bean clas="A"/></beans>' });
  const results = await Promise.all([
    ioc(folder, ['convert', 'bad.xml', '--out', 'new.yaml']),
    ioc(folder, ['convert', 'beans.yaml', '--out', 'new.yaml']),
    ioc(folder, ['convert', 'beans.yaml', '--to', 'yaml']),
    ioc(folder, ['convert', 'other.xml', 'new.yaml']),
  ]);
  expect(results.map(({ status, stderr }) => [status, stderr.split('\n')[0]])).toEqual([
    [1, "bad.xml:1:14 error schema: a bean has the unknown attribute 'clas' on <bean>"],
    [2, 'error: the result is XML, so give --out a name that ends in .xml'],
    [2, "error: 'beans.yaml' is YAML already"],
    [2, 'error: convert one document at a time; name the result with --out'],
  ]);
  expect(existsSync(join(folder, 'new.yaml'))).toBe(false);
});
