import { ioc, project } from '../support/project.js';
import { runCommands } from './examples.js';
import { beans, describePage } from './support.js';

const SOURCES = {
  'shop.ts': `export class Gateway {}
    export class Parser {}
    export class Orders { parser?: Parser; constructor(gateway?: Gateway) {} }`,
  'fake-pool.ts': 'export class FakePool {}',
};

async function codesIn(files) {
  const { stdout } = await ioc(project({ ...SOURCES, ...files }), [
    'check',
    ...Object.keys(files),
    '--format',
    'json',
  ]);
  return JSON.parse(stdout).problems.map(({ code }) => code);
}

const withoutComment = (block) => block.replace(/.*ioc-ignore.*\n/, '');

describePage('docs/check.md', (page) => {
  const { expectSession } = page;

  test('a misspelt reference is reported as shown', async () => {
    const document = beans(
      '  <bean id="paymentGateway" class="./shop.ts#Gateway"/>',
      '  <bean id="orders" class="./shop.ts#Orders">',
      '    <constructor-arg ref="paymentGatway"/>',
      '  </bean>',
    );
    await expectSession('$ ioc check', project({ ...SOURCES, 'beans.xml': document }));
  });

  test('a comment silences a line', async () => {
    const files = (property) => ({
      'beans.xml': beans(
        '<bean id="parser" class="./shop.ts#Parser" scope="prototype"/>',
        `<bean class="./shop.ts#Orders">\n${property}</bean>`,
      ),
    });
    const block = page.block('captured-scope');
    expect(await codesIn(files(withoutComment(block)))).toEqual(['captured-scope']);
    expect(await codesIn(files(block))).toEqual([]);
  });

  test('a comment silences a file', async () => {
    const files = (text) => ({
      'beans.xml': beans('<bean id="pool" class="java.lang.Object"/>'),
      'test.yaml': text,
    });
    const block = page.block('ioc-ignore-file');
    expect(await codesIn(files(withoutComment(block)))).toEqual(['overridden-bean']);
    expect(await codesIn(files(block))).toEqual([]);
  });

  test("the workflow's step passes with a note on a secret of another profile", async () => {
    const live = '<beans profile="live"><bean class="java.lang.String" c:_0="${shop.password}"/></beans>';
    const [printed] = await runCommands(project({ 'beans.xml': beans(live) }), page.block('- run:'));
    expect(printed).toMatch(/^::notice file=.*beans\.xml,line=2,.*shop\.password/);
  });
});
