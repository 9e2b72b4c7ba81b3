import { project } from '../support/project.js';
import { expectResults, load } from './examples.js';
import { describePage } from './support.js';

const FILES = {
  'report.ts': 'export class Report { pageSize = 0; title = ""; format = ""; store?: object }',
  'formats.ts': 'export enum Format { PDF = "pdf" }',
  'settings.ts': 'export class Settings { pageSize = 10; remote = true }',
};
const OTHERS = `<bean id="settings" class="./settings.ts"/>
  <bean id="s3Store" class="java.lang.Object"/>
  <bean id="diskStore" class="java.lang.Object"/>`;

describePage('docs/expressions.md', (page) => {
  test.each([
    [{}, 'Orders in eu'],
    [{ region: 'us' }, 'Orders in us'],
  ])('in a document, with the properties %j', async (properties, title) => {
    const context = await load(project(FILES), page.block('id="report"') + OTHERS, { properties });
    expect(context.getBean('report')).toMatchObject({ pageSize: 20, title, format: 'pdf' });
    expect(context.getBean('report').store).toBe(context.getBean('s3Store'));
  });

  test('in a program', async () => {
    expect(await expectResults(page.block('parseExpression'))).toEqual({ shown: 3 });
  });
});
