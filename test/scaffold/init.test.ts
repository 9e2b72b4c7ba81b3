import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { analyse } from '../../src/check/analysis.js';
import { insertPair } from '../../src/scaffold/insert-json.js';
import { scaffold } from '../../src/scaffold/scaffold.js';
import { ROOT, ioc, project } from '../support/project.js';

const read = (folder: string, file: string): string => readFileSync(join(folder, file), 'utf8');

test.each(['xml', 'yaml'])(
  'a new %s project runs and checks before anything is installed',
  async (format) => {
    const parent = project({});
    const folder = join(parent, "Zoë's #1 app");
    const { status, stdout } = await ioc(parent, ['init', "Zoë's #1 app", '--format', format]);
    expect(status).toBe(0);
    expect(stdout).toContain(`created beans.${format}\n\nNext:\n  cd 'Zoë'\\''s #1 app'\n  npm install\n`);

    expect(JSON.parse(read(folder, 'package.json'))).toMatchObject({
      name: 'zoe-s-1-app',
      scripts: { start: 'ioc run', check: 'ioc check --strict' },
      dependencies: { beanwire: `^${JSON.parse(read(ROOT, 'package.json')).version}` },
    });
    const [, schema] = /node_modules\/beanwire\/([\w/.]+)/.exec(read(folder, `beans.${format}`))!;
    expect(existsSync(join(ROOT, schema!))).toBe(true);
    expect(analyse([join(folder, `beans.${format}`)]).problems).toEqual([]);
    expect(await ioc(folder, ['run'])).toEqual({ status: 0, stdout: 'Hello, world!\n', stderr: '' });
  },
);

test('an existing project gets only what it lacks', async () => {
  const files = {
    'package.json': '{\r\n\t"version": "1.0.0",\r\n\t"scripts": { "start": "node ." },\r\n\t"n": 1.0\r\n}',
    'src/app.ts': 'export const mine = 1;',
    'app.properties': 'mine=1',
    '.gitignore': 'mine',
    'yarn.lock': '',
  };
  const folder = project(files);
  const { stdout } = await ioc(folder, ['init']);
  expect(stdout.split('\n')).toEqual([
    'updated package.json (added the check script, the beanwire dependency)',
    'created tsconfig.json',
    'kept    .gitignore',
    'created src/example/greeter.ts',
    'created src/example/app.ts',
    'kept    app.properties',
    'created beans.xml',
    '',
    'Next:',
    '  yarn install',
    '  yarn run check',
    '  npx ioc run',
    '',
  ]);
  expect(read(folder, 'package.json').replace(/\^[\d.]+/, '^')).toBe(
    '{\r\n\t"version": "1.0.0",\r\n\t"scripts": { "start": "node .", "check": "ioc check --strict" },\r\n\t"n": 1.0,\r\n' +
      '\t"dependencies": {\r\n\t\t"beanwire": "^"\r\n\t}\r\n}',
  );
  for (const [file, text] of Object.entries(files).slice(1)) expect(read(folder, file)).toBe(text);
  expect((await ioc(folder, ['run'])).stdout).toBe('Hello, world!\n');
  expect(scaffold(folder, 'yaml').steps.map(({ action }) => action)).toEqual([
    'kept',
    'kept',
    'kept',
    'kept',
  ]);
});

test.each([
  ['{ "name": "a", }', /package.json:1:16 error syntax/],
  ['{ "scripts": [] }', /package.json:1:14 .*needs an object/],
  ['', /package.json:1:1 .*needs an object/],
])('the package.json %j stops it before anything is written', (manifest, message) => {
  const folder = project({ 'package.json': manifest });
  expect(() => scaffold(folder, 'xml')).toThrow(message);
  expect(readdirSync(folder)).toEqual(['package.json']);
});

test('a file in the place of the folder is a plain error', () => {
  expect(() => scaffold(join(project({}), 'package.json'), 'xml')).toThrow(/cannot be written \(EEXIST\)/);
});

test.each([
  ['{}\n', '{\n  "g": {\n    "k": "v"\n  }\n}\n'],
  ['{"a":{"g":{}},"b":"}\\""}', '{"a":{"g":{}},"b":"}\\"","g":{"k":"v"}}'],
  ['\ufeff{\n    "g": {\n    }\n}', '\ufeff{\n    "g": {\n        "k": "v"\n    }\n}'],
])('a pair is added to %j in its own style', (json, expected) => {
  expect(insertPair(json, 'g', 'k', 'v')).toBe(expected);
});
