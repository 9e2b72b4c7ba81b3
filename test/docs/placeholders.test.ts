import { project, write } from '../support/project.js';
import { load } from './examples.js';
import { describePage } from './support.js';

const GREETING = {
  xml: '<bean id="greeting" class="java.lang.String" c:_0="${word} ${guest}"/>',
  yaml: "beans: { greeting: { class: java.lang.String, constructor-args: ['${word} ${guest}'] } }",
};

describePage('docs/placeholders.md', (page) => {
  describe.each(['xml', 'yaml'])('in %s', (format) => {
    test('the optional file wins over the first, and a property over both', async () => {
      const folder = project({ 'app.properties': 'word=Hello\nguest=Ada' });
      const document = page.block('property-placeholder', format) + GREETING[format];
      const greeting = async (properties) =>
        (await load(folder, document, { properties })).getBean('greeting');

      expect(await greeting()).toBe('Hello Ada');
      write(folder, { 'local.yaml': 'guest: Grace' });
      expect(await greeting()).toBe('Hello Grace');
      expect(await greeting({ guest: 'Marta' })).toBe('Hello Marta');
    });

    test.each([
      ['live', true],
      ['live us', false],
      ['live us eu', true],
      ['eu', false],
    ])('under %s, that there is a mailer is %s', async (profiles, expected) => {
      const folder = project({ 'mailer.ts': 'export class Mailer {}' });
      const context = await load(folder, page.block('mailer', format), { profiles: profiles.split(' ') });
      expect(context.containsBean('mailer')).toBe(expected);
    });
  });
});
