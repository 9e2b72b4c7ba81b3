import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { compiled } from '../support/compiled.js';
import { codesOf, failure } from '../support/context.js';
import { ROOT, ioc, project, start, write, xml } from '../support/project.js';

const BOX = `export class Box {
  value: unknown; port = 0; password = ''; tags: string[] = []; nested = { size: 1 };
  constructor(readonly first?: unknown) {}
}`;
const box = (attributes, body = '') => `<bean id="box" class="./box.ts" ${attributes}>${body}</bean>`;
const saved = { ...process.env };
afterEach(() => void (process.env = { ...saved }));

async function compileBeans(body, files = {}, options = {}) {
  const folder = project({ 'box.ts': BOX, 'beans.xml': xml(body), ...files });
  const module = await compiled([join(folder, 'beans.xml')], options);
  return {
    ...module,
    folder,
    box: async (settings) => (await module.createContext(settings)).getBean('box'),
  };
}

function withBeanwire(folder) {
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/beanwire'));
  return folder;
}

describe('placeholders', () => {
  test('resolve at start, and nothing from the environment is written', async () => {
    process.env.APP_PORT = '31337';
    const app = await compileBeans(
      box('p:port="${app.port:1}" p:value="#{${app.port:1} + 1}"'),
      {},
      { properties: { 'app.port': '31338' } },
    );
    expect(app.source).not.toContain('3133');
    process.env.APP_PORT = '8';
    expect(await app.box()).toMatchObject({ port: 8, value: 9 });
    expect(await app.box({ properties: { 'app.port': 5 } })).toMatchObject({ port: 5 });
  });

  test('that are unset or do not convert fail the start, even in a lazy bean', async () => {
    const { createContext } = await compileBeans(box('lazy-init="true" p:port="${port}"'));
    expect(await failure(createContext())).toMatchObject({
      code: 'unresolved-placeholder',
      position: { line: 2 },
    });
    expect(await codesOf(createContext({ properties: { port: 'x' } }))).toEqual(['invalid-value']);
  });

  test('choose a reference at start', async () => {
    const word = (id) => `<bean id="${id}" class="java.lang.String" c:_0="${id}"/>`;
    const app = await compileBeans(box('p:value-ref="${pick:a}"') + word('a') + word('b'));
    expect([(await app.box()).value, (await app.box({ properties: { pick: 'b' } })).value]).toEqual([
      'a',
      'b',
    ]);
  });

  test('bind a prefix at start', async () => {
    const app = await compileBeans(box('', '<context:bind prefix="app"/>'));
    process.env.APP_PORT = '81';
    const properties = { 'app.tags[0]': 'a', 'app.nested.size': 2 };
    expect(await app.box({ properties })).toMatchObject({ port: 81, tags: ['a'], nested: { size: 2 } });
  });

  test('that decide what is built are fixed, and held to that at start', async () => {
    const body = box('scope="${scope}"');
    process.env.SCOPE = 'prototype';
    expect(await failure(compileBeans(body))).toMatchObject({
      code: 'not-compilable',
      position: { line: 2 },
    });
    delete process.env.SCOPE;
    const { createContext } = await compileBeans(body, {}, { properties: { scope: 'prototype' } });
    expect((await createContext()).isPrototype('box')).toBe(true);
    expect(await codesOf(createContext({ properties: { scope: 'singleton' } }))).toEqual([
      'compiled-otherwise',
    ]);
  });
});

describe('property files', () => {
  const BODY = `<context:property-placeholder location="app.properties, optional:.env"/>${box('p:port="${port}" p:password="${password:none}"')}`;
  const FILES = { 'app.properties': 'port=1\npassword=hunter2', '.env': 'OTHER=hunter3' };

  test('are read at start where they exist', async () => {
    const app = await compileBeans(BODY, FILES);
    write(app.folder, { 'app.properties': 'port=2\npassword=changed' });
    expect(await app.box()).toMatchObject({ port: 2, password: 'changed' });
  });

  test('are otherwise taken from a copy that has no secrets, and misses them loudly', async () => {
    const app = await compileBeans(BODY, FILES);
    expect(app.source).not.toContain('hunter');
    rmSync(join(app.folder, 'app.properties'));
    expect((await failure(app.box())).message).toContain('Set the variable PASSWORD');
    process.env.PASSWORD = 'given';
    expect(await app.box()).toMatchObject({ port: 1, password: 'given' });
  });

  test('in YAML are compiled in', async () => {
    const app = await compileBeans(
      `<context:property-placeholder location="app.yaml"/>${box('p:port="${a.port}"')}`,
      { 'app.yaml': 'a: { port: 3 }' },
    );
    expect((await app.box()).port).toBe(3);
  });
});

test('profiles are chosen when compiling', async () => {
  const { createContext, source } = await compileBeans(
    `<beans profile="a">${box('p:port="1"')}</beans><beans profile="b">${box('p:port="222"')}</beans>`,
    {},
    { profiles: ['a'] },
  );
  expect(source).not.toContain('222');
  expect((await createContext()).getEnvironment().getActiveProfiles()).toEqual(['a']);
  expect((await createContext({ profiles: ['a', 'unused'] })).getBean('box').port).toBe(1);
  expect(await codesOf(createContext({ profiles: ['b'] }))).toEqual(['compiled-otherwise']);
});

test.each([
  ['a factory post-processor', '<bean class="./hook.js"/>'],
  ['properties from a bean', `<context:property-placeholder properties-ref="box"/>${box('')}`],
  ['overrides from a file that varies', '<context:property-override location="optional:local.properties"/>'],
  ['a YAML file that varies', '<context:property-placeholder location="${stage}.yaml"/>'],
  ['a YAML file of util:properties', '<util:properties id="a" location="app.yaml"/>'],
])('%s is refused with its position', async (_, body) => {
  const error = await failure(
    compileBeans(body, {
      'hook.js': 'export class Hook { postProcessBeanFactory(factory) {} }',
      'app.yaml': 'a: 1',
    }),
  );
  expect(error.problems).toMatchObject([{ code: 'not-compilable', position: { line: 2 } }]);
});

test('a secret that would decide what is built is refused, and not shown', async () => {
  const error = await failure(
    compileBeans(
      `${box('')}<alias name="box" alias="\${db.password}"/>`,
      {},
      { properties: { 'db.password': 'hunter2' } },
    ),
  );
  expect(error.problems).toMatchObject([{ code: 'not-compilable' }]);
  expect(error.message).not.toContain('hunter2');
});

test("users' text stays text", async () => {
  const pieces = fc.constantFrom(
    "'",
    '"',
    '`',
    '\\',
    '\n',
    '\u2028',
    '*/',
    '</script>',
    ');',
    '__proto__',
    'class',
    'Box',
    '1',
    '-',
    'é',
    '$',
  );
  const texts = [
    ...new Set(
      fc.sample(
        fc.array(pieces, { minLength: 1, maxLength: 4 }).map((parts) => parts.join('')),
        { seed: 3, numRuns: 80 },
      ),
    ),
  ];
  const beans = texts.flatMap((text) => [
    {
      id: text,
      class: './box.ts',
      'constructor-args': [{ object: { [text]: text } }],
      properties: { value: text },
    },
    { class: './box.ts', 'constructor-args': [{ ref: text }] },
  ]);
  const folder = project({
    'box.ts': BOX,
    'beans.json': JSON.stringify({
      beans: beans.filter((_, at) => texts[at >> 1].trim() === texts[at >> 1]),
    }),
  });
  const context = await (await compiled([join(folder, 'beans.json')])).createContext();
  for (const text of texts.filter((each) => each.trim() === each)) {
    expect([context.getBean(text).value, Object.entries(context.getBean(text).first)]).toEqual([
      text,
      [[text, text]],
    ]);
  }
});

describe('through the CLI', () => {
  const APP = {
    'src/app.ts': `import type { ContextClosedEvent } from 'beanwire';
      export class Placed {}
      export class Greeter {
        constructor(readonly word: string, readonly helper: { name(): string }, readonly count: number) {}
        setApplicationEventPublisher(publisher: { publishEvent(event: unknown): unknown }) { publisher.publishEvent(new Placed()); }
        onApplicationEvent(event: Placed | ContextClosedEvent) { console.log(event instanceof Placed ? 'placed' : 'closed'); }
        greet(who: string) { console.log(this.word, who, this.helper.name(), this.count); return 4; }
      }`,
    'src/helper.cjs': 'module.exports = { make() { return { name: () => this.label }; }, label: "cjs" };',
    'app.properties': 'word=Hello',
    'beans.yaml': `context: { property-placeholder: { location: app.properties } }
beans:
  helper: { class: ./src/helper.cjs, factory-method: make }
  numbers: { util:list: { values: [1, 2] } }
  greeter: { class: ./src/app.ts#Greeter, run-method: greet, constructor-args: ['\${word}', { ref: helper }, '#{numbers.size()}'] }`,
  };
  const OUTPUT = { status: 4, stdout: 'placed\nHello Ada cjs 2\nclosed\n', stderr: '' };

  test.each(['esm', 'cjs'])('a minified %s bundle runs alone, without any parser', async (format) => {
    const folder = withBeanwire(project({ ...APP, 'main.js': "import { run } from './gen/app.js'; run();" }));
    expect(await ioc(folder, ['compile', '--out', 'gen/app.js'])).toEqual({
      status: 0,
      stdout: 'Compiled 4 beans to gen/app.js\n',
      stderr: '',
    });
    const name = `bundle.${format === 'esm' ? 'mjs' : 'cjs'}`;
    const settings = {
      bundle: true,
      minify: true,
      platform: 'node',
      format,
      metafile: true,
      logLevel: 'silent',
    };
    const { metafile } = buildSync({
      ...settings,
      entryPoints: [join(folder, 'main.js')],
      outfile: join(folder, name),
    });
    expect(Object.keys(metafile.inputs).filter((input) => input.includes('node_modules'))).toEqual([]);
    expect(readFileSync(join(folder, name), 'utf8')).not.toMatch(/fast-xml-parser|oxc-|ajv|tsx\//);

    const elsewhere = project({});
    copyFileSync(join(folder, name), join(elsewhere, name));
    rmSync(folder, { recursive: true });
    expect(await start(elsewhere, ['--disallow-code-generation-from-strings', name, 'Ada']).ended).toEqual(
      OUTPUT,
    );
  });

  test("a module in tsc's outDir imports what tsc emits, and its declaration compiles", async () => {
    const options = {
      strict: true,
      module: 'nodenext',
      target: 'es2023',
      rootDir: 'src',
      outDir: 'dist',
      lib: ['es2023', 'dom'],
      skipLibCheck: true,
    };
    const main =
      "import { createContext } from '../dist/app.gen.js';\nconst context = await createContext({ properties: { word: 'Hi' } });\nconsole.log(context.getBean<{ word: string }>('greeter').word);";
    const folder = withBeanwire(
      project({
        ...APP,
        'src/main.ts': main,
        'tsconfig.json': JSON.stringify({ compilerOptions: options, include: ['src'] }),
      }),
    );
    await ioc(folder, ['compile', '--out', 'dist/app.gen.js']);
    expect(await start(folder, [join(ROOT, 'node_modules/typescript/bin/tsc')]).ended).toMatchObject({
      status: 0,
      stdout: '',
    });
    for (const gone of ['src/app.ts', 'beans.yaml']) rmSync(join(folder, gone));
    expect((await start(folder, ['dist/main.js']).ended).stdout).toBe('placed\nHi\n');
  });

  test('writes nothing when there are problems, and overwrites only its own files', async () => {
    const folder = project({
      'beans.xml': xml('<bean class="./none.js"/>'),
      'good.xml': xml(''),
      'mine.js': 'precious',
    });
    expect(await ioc(folder, ['compile', '--out', 'app.js'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('beans.xml:2:7'),
    });
    expect((await ioc(folder, ['compile', 'good.xml', '--out', 'mine.js'])).status).toBe(1);
    expect([existsSync(join(folder, 'app.js')), readFileSync(join(folder, 'mine.js'), 'utf8')]).toEqual([
      false,
      'precious',
    ]);
  });
});

test('the modules work together from a document as they do compiled', async () => {
  const folder = join(ROOT, 'fixtures/compiled/format-1-modules');
  const { stdout, stderr } = await ioc(folder, ['run']);
  expect(stdout + stderr).toBe(readFileSync(join(folder, 'expected.txt'), 'utf8'));
});

test.each(['format-1', 'format-1-modules'])('the frozen module %s still starts', async (name) => {
  const folder = join(ROOT, 'fixtures/compiled', name);
  const { stdout, stderr } = await start(folder, ['main.js', '3']).ended;
  expect(stdout + stderr).toBe(readFileSync(join(folder, 'expected.txt'), 'utf8'));
});

test('a module is not written under the name by which a source is imported', async () => {
  const folder = project({
    'app.ts': 'export class App {}',
    'beans.xml': xml('<bean class="./app.ts#App"/>'),
  });
  const { status, stderr } = await ioc(folder, ['compile', '--out', 'app.js']);
  expect(status).toBe(1);
  expect(stderr).toContain('app.js is the name by which app.ts is imported');
});
