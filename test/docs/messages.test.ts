import { project } from '../support/project.js';
import { expectResults, load, tableOf } from './examples.js';
import { describePage } from './support.js';

describePage('docs/messages.md', (page) => {
  test('a context gives the messages that are shown', async () => {
    const context = await load(project(page.files('messages_de.properties')), page.block('messageSource'));
    expect(await expectResults(page.block('getMessage'), { context })).toEqual({ shown: 3 });
  });

  test('the patterns give what their table shows', async () => {
    const date = new Date(2024, 2, 5, 14, 7);
    const valuesByRow = [[2031.5], [2031.5, 0.26, 7], [-1234.5], [date, date], [date], [], [1]];
    const source =
      '<bean id="messageSource" class="org.springframework.context.support.StaticMessageSource"/>';
    const context = await load(project({}), source);
    const format = (pattern, value) =>
      context.getMessage('none', [value], pattern, 'en-US').replace(/\s/g, ' ');

    for (const [row, [patterns, results]] of tableOf('docs/messages.md', 'Patterns').entries()) {
      const given = valuesByRow[row].map((value, index) => format(patterns[index], value));
      expect(given).toEqual(results.slice(0, given.length));
    }
  });
});
