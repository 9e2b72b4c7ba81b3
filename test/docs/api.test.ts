import { installed, runProgram } from './examples.js';
import { beans, describePage } from './support.js';

const FILES = {
  'report.ts': `export class Pool { [Symbol.dispose]() { console.log('closed'); } }
    export class Report {
      constructor(readonly pool: Pool) {}
      print(month: string) { console.log(month, this.pool); }
    }`,
  'beans.xml': beans(
    '<bean id="pool" class="./report.ts#Pool"/>',
    '<beans profile="dev"><bean id="report" class="./report.ts#Report" c:pool-ref="pool"/></beans>',
  ),
};

describePage('docs/api.md', (page) => {
  test.each(['loadContext', 'DefaultListableBeanFactory'])(
    '%s builds the report, and closes the pool',
    async (name) => {
      expect(await runProgram(installed(FILES), page.block(name))).toEqual({
        status: 0,
        stdout: '2026-11 Pool {}\nclosed\n',
        stderr: '',
      });
    },
  );
});
