import { ioc, project, xml } from '../support/project.js';

const folder = project({
  'beans.xml': xml(`<import resource="more.yaml"/>
<bean id="base" class="absent.Pool" abstract="true" p:password="hunter2" p:host="\${db.host}"/>
<bean id="pool" name="db" parent="base" scope="prototype" p:key="\${unset}"/>`),
  'more.yaml':
    'profiles:\n  dev:\n    beans:\n      maker: { class: ./make.js, factory-method: make, lazy-init: true }',
  'broken.xml': '<beans><bean></beans>',
});

test('a table lists the definitions without looking at their classes', async () => {
  expect(await ioc(folder, ['beans', '--profile', 'dev'])).toEqual({
    status: 0,
    stderr: '',
    stdout: `NAME   CLASS             SCOPE      NOTES                  DEFINED AT
maker  ./make.js.make()  singleton  lazy                   more.yaml:4
base   absent.Pool       singleton  abstract               beans.xml:3
pool   absent.Pool       prototype  parent base, alias db  beans.xml:4
`,
  });
});

test('JSON has the merged definitions, with secrets masked', async () => {
  const { stdout } = await ioc(folder, ['beans', 'beans.xml', '--format', 'json', '-D', 'db.host=db1']);
  expect(JSON.parse(stdout)[0].beans[1].properties).toEqual({
    password: '******',
    host: 'db1',
    key: '${unset}',
  });
});

test('--raw reads each file alone, and one bad file does not stop the others', async () => {
  const { status, stdout } = await ioc(folder, [
    'beans',
    'broken.xml',
    'beans.xml',
    '--raw',
    '--format',
    'json',
  ]);
  const [broken, good] = JSON.parse(stdout);
  expect([status, broken.error, good.beans[1].class]).toEqual([
    1,
    expect.stringContaining('broken.xml:1'),
    undefined,
  ]);
});
