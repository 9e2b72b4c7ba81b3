import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ioc, project } from '../support/project.js';
import { runCommands } from './examples.js';
import { describePage } from './support.js';

describePage('docs/converting.md', (page) => {
  test('ioc init writes the files of the table, and they run', async () => {
    const folder = project({});
    await runCommands(folder, page.block('ioc init'));
    expect(readdirSync(join(folder, 'shop'), { recursive: true }).sort()).toEqual([
      '.gitignore',
      'app.properties',
      'beans.yaml',
      'package.json',
      'src',
      'src/app.ts',
      'src/greeter.ts',
      'tsconfig.json',
    ]);
    expect(await ioc(join(folder, 'shop'), ['run'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Hello'),
    });
  });

  test('ioc convert goes there and back', async () => {
    const [toYaml, toXml] = page.block('ioc convert').split('\n');
    const bean = '<bean id="list" class="java.util.ArrayList"/>';
    const [yaml] = await runCommands(project({ 'beans.xml': `<beans>${bean}</beans>` }), toYaml);
    expect(yaml).toBe('beans:\n  list:\n    class: java.util.ArrayList\n');

    const folder = project({ 'beans.yaml': yaml });
    await runCommands(folder, toXml);
    expect(readFileSync(join(folder, 'beans.xml'), 'utf8')).toContain(bean);
  });
});
