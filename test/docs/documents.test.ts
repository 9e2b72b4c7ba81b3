import { join } from 'node:path';
import { open } from '../support/context.js';
import { ioc, project } from '../support/project.js';
import { load } from './examples.js';
import { beans, describePage } from './support.js';

describePage('docs/documents.md', (page) => {
  test.each(['beans.xml', 'beans.yaml'])('%s wires the report and runs it', async (name) => {
    const folder = project({
      ...page.files(name),
      'pool.ts': 'export class Pool {}',
      'report.ts': `import type { Pool } from './pool.js';
        export class Report {
          pageSize = 0;
          constructor(readonly pool: Pool) {}
          print() { console.log(this); }
        }`,
    });
    expect((await ioc(folder, ['run'])).stdout).toBe('Report { pool: Pool {}, pageSize: 20 }\n');
  });

  test('a list of beans mixes statements', async () => {
    const folder = project({
      'audit.ts': 'export class Audit {}',
      'cart.ts': 'export class Cart {}',
      'fake-mailer.ts': 'export class FakeMailer {}',
      'db.xml': beans('<bean id="host" class="java.lang.String" c:_0="${db.host}"/>'),
      'app.properties': 'db.host=db1',
    });
    const block = page.block('- import: db.xml');
    const context = await load(folder, block, { profiles: ['dev'] });
    const made = context
      .getBeanDefinitionNames()
      .flatMap((name) => context.getBean(name)?.constructor.name ?? []);
    expect(made).toEqual(['Audit', 'String', 'Cart', 'FakeMailer']);
    expect(context.getBean('basket')).toBe(context.getBean('cart'));
    expect(context.getBean('host')).toBe('db1');
    expect((await load(folder, block)).containsBean('mailer')).toBe(false);
  });

  test.each(['xml', 'yaml'])('an element of another namespace, in %s', async (format) => {
    const folder = project({ [`admins.${format}`]: page.block('admins', format) });
    const parent = await load(folder, '<bean id="root" class="java.lang.String" c:_0="grace"/>');
    const context = await open(join(folder, `admins.${format}`), { parent });
    expect(context.getBean('admins')).toEqual(['ada', 'grace']);
  });
});
