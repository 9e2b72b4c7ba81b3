import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { openClinic } from './examples/petclinic-support.js';
import { ROOT, ioc, project } from './support/project.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const PAGES = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

test('the README shows what its commands really print', async () => {
  const blocks = Array.from(read('README.md').matchAll(/^```(\w+)\n([^]*?)^```/gm), ([, language, text]) => ({
    language,
    text,
  }));
  const files = blocks
    .map(({ text }) => [/^(?:\/\/|#|<!--) (\w+\.\w+)/.exec(text)?.[1], text])
    .filter(([name]) => name);
  const folder = project(Object.fromEntries(files));
  const sessions = blocks.filter(({ language }) => language === 'console');
  expect(sessions).toHaveLength(2);
  for (const { text } of sessions) {
    const [command] = text.split('\n');
    expect(`${command}\n${(await ioc(folder, command.split(' ').slice(2))).stdout}`).toBe(text);
  }
});

test('the README lists every page, and every link leads to a file and a heading', () => {
  expect(PAGES.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
  const anchorsOf = (file) =>
    Array.from(read(file).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = ['README.md', ...PAGES].flatMap((page) => {
    const prose = read(page).replace(/^```[^]*?^```|`[^`\n]*`/gm, '');
    return Array.from(prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)).flatMap(
      ([link, path, anchor]) => {
        const file = path ? join(dirname(page), path) : page;
        return existsSync(join(ROOT, file)) && (!anchor || anchorsOf(file).includes(anchor))
          ? []
          : `${page}: ${link}`;
      },
    );
  });
  expect(broken).toEqual([]);
});

test('each page with examples has a test that runs them', () => {
  const untested = PAGES.filter(
    (page) => /^```\w/m.test(read(page)) && !existsSync(join(ROOT, 'test', page.replace(/md$/, 'test.ts'))),
  );
  expect(untested).toEqual([]);
});

test("the README's run command starts the pet clinic", async () => {
  const script = JSON.parse(read('package.json')).scripts[/npm run (\w+)/.exec(read('README.md'))[1]];
  const clinic = await openClinic({ args: script.split(' ').slice(1) });
  expect(await (await fetch(clinic.url)).text()).toContain('Pet Clinic');
  await clinic.close();
});
