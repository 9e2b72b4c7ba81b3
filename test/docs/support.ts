import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, ioc, xml } from '../support/project.js';

const FENCED = /^```(\w*)\n([^]*?)^```/gm;
/** The first line of a block that is a whole file: `// pets.ts`, `# beans.yaml`, `<!-- beans.xml -->`. */
const FILE_NAME = /^(?:\/\/|#|--|<!--|<%\/\*) ([\w./-]+\.\w+)(?: -->| \*\/%>)?\n/;
const PREFIXES = [
  'tx',
  'jdbc',
  'mvc',
  'task',
  'cache',
  'jms',
  'mail',
  'websocket',
  'http',
  'oxm',
  'management',
];

/** The code blocks of a page. One without a language is a drawing. */
export function blocksOf(path) {
  const blocks = readFileSync(join(ROOT, path), 'utf8').matchAll(FENCED);
  return Array.from(blocks, ([, language, text]) => ({ language, text })).filter(({ language }) => language);
}

/** A document around some beans, with the prefixes of all our namespaces. */
export function beans(...parts) {
  const declared = PREFIXES.map(
    (prefix) => `xmlns:${prefix}="http://www.springframework.org/schema/${prefix}"`,
  );
  return xml(
    parts.join('\n'),
    `${declared.join(' ')} xmlns:jpa="http://www.springframework.org/schema/data/jpa"`,
  );
}

/**
 * Describes the tests that run the examples of a page, and adds one that fails if they leave a block out.
 * Tests that are skipped without services take their blocks while they are described.
 */
export function describePage(path, describeTests) {
  const blocks = blocksOf(path);
  const unused = new Set(blocks);
  const take = (block) => (unused.delete(block), block.text);
  const page = {
    /** The one block that holds some text. */
    block(text, language) {
      const found = blocks.filter(
        (block) => block.text.includes(text) && (language ?? block.language) === block.language,
      );
      if (found.length !== 1) throw new Error(`${found.length} blocks of ${path} hold ${text}`);
      return take(found[0]);
    },
    /** The blocks that are whole files, by their names. */
    files: (...names) =>
      Object.fromEntries(
        names.map((name) => {
          const found = blocks.filter(({ text }) => FILE_NAME.exec(text)?.[1] === name);
          if (found.length !== 1) throw new Error(`${found.length} blocks of ${path} are the file ${name}`);
          return [name, take(found[0])];
        }),
      ),
    /** Runs the `$ ioc …` commands of the console block that holds some text, and expects what it shows. */
    async expectSession(text, folder, env) {
      for (const step of page.block(text, 'console').split(/^\$ /m).slice(1)) {
        const [command] = step.split('\n');
        const { stdout, stderr } = await ioc(folder, command.split(' ').slice(1), env);
        expect(`${command}\n${stdout}${stderr}`).toBe(step);
      }
    },
  };
  describe(path, () => {
    describeTests(page);
    test('leaves no example out', () => {
      expect(Array.from(unused, ({ text }) => text)).toEqual([]);
    });
  });
}
