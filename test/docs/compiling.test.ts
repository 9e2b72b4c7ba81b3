import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { installed, runCommands, runProgram } from './examples.js';
import { beans, describePage } from './support.js';

describePage('docs/compiling.md', (page) => {
  test('the module runs and gives a context, without its document', async () => {
    const folder = installed({
      'report.ts': "export class Report { host = ''; print() { console.log(this.host); } }",
      'beans.xml': beans(
        '<beans profile="live">',
        '<bean id="report" class="./report.ts" run-method="print" p:host="${db.host:local}"/>',
        '</beans>',
      ),
    });
    await runCommands(folder, page.block('ioc compile'));
    expect(existsSync(join(folder, 'app.d.ts'))).toBe(true);
    rmSync(join(folder, 'beans.xml'));

    expect(await runProgram(folder, page.block('run()'))).toEqual({
      status: 0,
      stdout: 'local\n',
      stderr: '',
    });
    expect(await runProgram(folder, page.block('createContext'))).toEqual({
      status: 0,
      stdout: 'db1\n',
      stderr: '',
    });
  });
});
