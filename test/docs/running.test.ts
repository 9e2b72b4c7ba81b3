import { project } from '../support/project.js';
import { runCommands } from './examples.js';
import { beans, describePage } from './support.js';

describePage('docs/running.md', (page) => {
  test('the profile, the property and the argument arrive', async () => {
    const folder = project({
      'report.js': `export class Report {
        print(args) { console.log(this.host, args); }
      }`,
      'beans.xml': beans(
        '<beans profile="live"><bean class="./report.js" run-method="print" p:host="${db.host}"/></beans>',
      ),
    });
    expect(await runCommands(folder, page.block('ioc run'))).toEqual(["db1 [ '2026-11' ]\n"]);
  });
});
