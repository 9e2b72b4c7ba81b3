import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { openEditor } from '../lsp/editor.js';
import { ioc, project, write } from '../support/project.js';
import { installed } from './examples.js';
import { describePage } from './support.js';

const NAMESPACE = 'http://www.springframework.org/schema/beans';

/** The quoted words on the lines of a block that match. */
const wordsOf = (block, lines) =>
  block.match(lines).flatMap((line) => Array.from(line.matchAll(/['"](.*?)['"]/g), ([, word]) => word));

describePage('docs/editors.md', (page) => {
  const folder = installed({});
  const read = (path) => readFileSync(join(folder, path), 'utf8');

  function expectYamlSchema(path) {
    const fits = new Ajv({ strict: false }).compile(JSON.parse(read(path)));
    expect([{ class: './a.ts' }, { klass: './a.ts' }].map((a) => fits({ beans: { a } }))).toEqual([
      true,
      false,
    ]);
  }

  test.each(['lua', 'toml'])('the settings in %s start the server under a profile', async (language) => {
    const block = page.block('beanwire', language);
    expect(wordsOf(block, /(?:cmd|command|args) = .*/g)).toEqual(['npx', '--no', 'ioc', 'lsp']);

    const files = { 'beans.xml': '<beans profile="dev"><alias name="missing" alias="a"/></beans>' };
    const editor = await openEditor(project(files), {
      options: { profiles: wordsOf(block, /profiles = .*/g) },
    });
    editor.type('beans.xml');
    await editor.problems('beans.xml', ['unknown-alias']);
    expect(await editor.quit()).toEqual({ status: 0, faults: [] });
  });

  test('documents that name their schemas find them, and pass the check', async () => {
    const [yaml, xml] = [page.block('$schema='), page.block('xsi:schemaLocation')];
    expectYamlSchema(/\$schema=(.*)/.exec(yaml)[1]);
    expect(read(/ (\S+\.xsd)/.exec(xml)[1])).toContain(`targetNamespace="${NAMESPACE}"`);

    write(folder, { 'beans.xml': xml, 'beans.yaml': `${yaml}beans: {}` });
    expect(await ioc(folder, ['check', 'beans.xml', 'beans.yaml'])).toMatchObject({ status: 0, stderr: '' });
  });

  test("VS Code's settings lead to the schemas", () => {
    const settings = JSON.parse(page.block('yaml.schemas'));
    expectYamlSchema(Object.keys(settings['yaml.schemas'])[0]);
    const [{ systemId }] = settings['xml.fileAssociations'];
    expect(read(systemId.replace('${workspaceFolder}', ''))).toContain(`targetNamespace="${NAMESPACE}"`);
  });
});
