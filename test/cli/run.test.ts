import { IOC, ioc, project, start, xml } from '../support/project.js';

const PARTS = `
  export class Part {
    peer = null; timer = null;
    constructor(name) { this.name = name; }
    tick() { this.timer = setInterval(() => {}, 1000); }
    ready() { console.log('ready'); }
    async end() { await null; console.log('end', this.name); }
    fail() { throw new Error('failed on purpose'); }
    hang() { console.log('hanging'); return new Promise(() => {}); }
    async hangLater() { await null; await new Promise(() => {}); }
    async dawdle() { console.log('dawdling'); await new Promise((done) => setTimeout(done, 60_000)); }
    later() { setTimeout(() => console.log('worked'), 50); }
    crash() { setTimeout(() => { throw new Error('from a timer'); }, 1); }
    async list(args) { console.log(JSON.stringify(args), process.env.GREETING); return 7; }
    /** @param {string} name @param {number} count */
    typed(name, count) { console.log(JSON.stringify([name, count])); }
    spread(...args) { console.log(args.length); return 256; }
    leak() { throw new Error('cannot connect as ' + this.password); }
  }`;
const part = (name, attributes = '') =>
  `<bean id="${name}" class="./parts.js" c:name="${name}" ${attributes}/>`;
const ending = (name, attributes = '') => part(name, `destroy-method="end" ${attributes}`);
const app = (body, files) => project({ 'parts.js': PARTS, 'beans.xml': xml(body), ...files });
const run = (body, ...args) => ioc(app(body), ['run', ...args]);

describe('run-methods', () => {
  test('get the arguments, and give the exit code', async () => {
    const folder = app(ending('a', 'run-method="list"') + part('b', 'run-method="typed"'), {
      '.env': 'GREETING=hello',
    });
    expect(await ioc(folder, ['run', 'beans.xml', '--env-file', '.env', '--', '--help', '2'])).toEqual({
      status: 7,
      stdout: '["--help","2"] hello\n["--help",2]\nend a\n',
      stderr: '',
    });
  });

  test('a result that the system would wrap is a failure', async () => {
    expect(await run(part('a', 'run-method="spread"'), '--', 'x', 'y')).toMatchObject({
      status: 1,
      stdout: '2\n',
    });
  });

  test("an error keeps the user's stack, has none of ours, and closes the context", async () => {
    const { status, stdout, stderr } = await run(ending('a', 'init-method="tick" run-method="fail"'));
    expect([status, stdout]).toEqual([1, 'end a\n']);
    expect(stderr).toMatch(
      /^beans.xml:2:\d+ error run-failed: bean 'a' failed in its run-method 'fail': failed on purpose/,
    );
    expect(stderr.match(/^ +at .*/gm)).toEqual([expect.stringContaining('parts.js:8')]);
  });
});

describe('the process', () => {
  test('lives while it has work', async () => {
    expect(await run(ending('a', 'run-method="later"'))).toEqual({
      status: 0,
      stdout: 'worked\nend a\n',
      stderr: '',
    });
  });

  test.each(['SIGINT', 'SIGTERM'])('shuts down in order on %s', async (signal) => {
    const running = start(
      app(ending('user', 'p:peer-ref="pool" run-method="ready"') + ending('pool', 'init-method="tick"')),
      [IOC, 'run'],
    );
    await running.printed('ready');
    running.child.kill(signal);
    expect(await running.ended).toEqual({ status: 0, stdout: 'ready\nend user\nend pool\n', stderr: '' });
  });

  test('exits at once on a second signal', async () => {
    const running = start(app(part('a', 'init-method="tick" run-method="ready" destroy-method="dawdle"')), [
      IOC,
      'run',
    ]);
    await running.printed('ready');
    running.child.kill('SIGTERM');
    await running.printed('dawdling');
    running.child.kill('SIGTERM');
    expect((await running.ended).status).toBe(143);
  });

  test('destroys what was built on a signal during start-up', async () => {
    const running = start(app(ending('a') + part('b', 'init-method="dawdle"') + ending('c')), [
      IOC,
      'run',
      '--shutdown-timeout',
      '1s',
    ]);
    await running.printed('dawdling');
    running.child.kill('SIGTERM');
    expect(await running.ended).toMatchObject({
      stdout: 'dawdling\nend a\n',
      stderr: expect.stringContaining("bean 'b' was still starting"),
    });
  });

  test('closes the context after an uncaught error', async () => {
    expect(await run(ending('a', 'init-method="tick" run-method="crash"'))).toMatchObject({
      status: 1,
      stdout: 'end a\n',
      stderr: expect.stringContaining('from a timer'),
    });
  });
});

describe('start-up', () => {
  test('that fails destroys what was built and exits with timers open', async () => {
    const { status, stdout, stderr } = await run(
      ending('a', 'init-method="tick"') + part('b', 'p:peer-ref="c"') + part('c', 'init-method="fail"'),
    );
    expect([status, stdout]).toEqual([1, 'end a\n']);
    expect(stderr).toContain('Path: b → c');
  });

  test.each([
    ['with nothing else to do', '', 'hang', []],
    ['while a timer is open', 'init-method="tick"', 'hangLater', []],
    ['past --startup-timeout', '', 'dawdle', ['--startup-timeout', '1500']],
  ])('that stalls %s names the bean', async (_, other, method, flags) => {
    const { status, stdout, stderr } = await run(
      ending('a', other) + part('b', `init-method="${method}"`),
      ...flags,
    );
    expect([status, stdout.endsWith('end a\n')]).toEqual([1, true]);
    expect(stderr).toMatch(new RegExp(`startup-stalled: bean 'b' .*init-method '${method}'`));
  });

  test('that stalls in a module names its bean', async () => {
    const { status, stderr } = await ioc(
      app('<bean id="a" class="./stuck.js"/>', {
        'stuck.js': 'await new Promise(() => {}); export class A {}',
      }),
      ['run'],
    );
    expect([status, stderr]).toEqual([1, expect.stringContaining("bean 'a' can never finish")]);
  });

  test("masks secrets in a user's error", async () => {
    const { stderr } = await run(
      part('a', 'p:password="${db.password}" init-method="leak"'),
      '-D',
      'db.password=hunter2',
    );
    expect([stderr.includes('cannot connect as ******'), stderr.includes('hunter2')]).toEqual([true, false]);
  });
});

describe('shutdown', () => {
  test('goes on after a failing callback', async () => {
    const { status, stdout, stderr } = await run(
      ending('a') + part('b', 'destroy-method="fail"') + ending('c'),
    );
    expect([status, stdout, stderr]).toEqual([
      1,
      'end c\nend a\n',
      expect.stringContaining("destroy-failed: bean 'b'"),
    ]);
  });

  test.each(['dawdle', 'hang'])('names the bean that does not finish: %s', async (method) => {
    const { status, stderr } = await run(
      part('a', `destroy-method="${method}"`),
      '--shutdown-timeout',
      '200ms',
    );
    expect([status, stderr]).toEqual([1, expect.stringContaining("shutdown-timeout: bean 'a'")]);
  });
});

test('every kind of class reference runs, in a folder with awkward characters', async () => {
  const say = (word) => `{ go() { console.log('${word}'); } }`;
  const references = [
    './typed.js#Typed',
    './default.mjs',
    './whole.cjs',
    './named.cjs#Named',
    '#app/only',
    'widgets#Widget',
    'com.acme.Users',
  ];
  const folder = project(
    {
      'package.json': '{ "type": "module", "imports": { "#app/*": "./src/*.js" } }',
      'typed.ts': `enum Kind { A } export class Typed ${say('ts')}`,
      'default.mjs': `export default class ${say('default')}`,
      'whole.cjs': `module.exports = class ${say('whole')};`,
      'named.cjs': `Object.assign(exports, { Named: class ${say('named')} });`,
      'src/only.js': `export const other = 1; export class Only ${say('only')}`,
      'node_modules/widgets/package.json': '{ "main": "main.js" }',
      'node_modules/widgets/main.js': `module.exports = { Widget: class ${say('package')} };`,
      'com/acme/Users.ts': `export class Users ${say('dotted')}`,
      'beans.yaml': `beans:\n${references.map((type) => `  - { class: '${type}', run-method: go }\n`).join('')}  - { class: node:events#EventEmitter, properties: { maxListeners: 3 } }`,
    },
    'my app #1 100%',
  );
  expect(await ioc(folder, ['run'])).toEqual({
    status: 0,
    stdout: 'ts\ndefault\nwhole\nnamed\nonly\npackage\ndotted\n',
    stderr: '',
  });
});

test.each([
  [['run']],
  [['run', 'beans.xml', '--nope']],
  [['run', 'beans.xml', '-D', 'novalue']],
  [['run', 'a.xml', '--shutdown-timeout', 'soon']],
  [['fly']],
  [[]],
])('wrong usage exits with 2: %j', async (args) => {
  expect(await ioc(project({}), args)).toMatchObject({ status: 2, stdout: '' });
});

test('a package that a TypeScript bean lacks is named, without the stack of the loader', async () => {
  const { stderr } = await ioc(
    app('<bean class="./a.ts"/>', { 'a.ts': "import 'absent'; export class A {}" }),
    ['run'],
  );
  expect([stderr.includes("Cannot find package 'absent'"), stderr.match(/^ +at /m)]).toEqual([true, null]);
});

test('a folder is no document', async () => {
  expect((await ioc(app('', { 'src/a.js': '' }), ['run', 'src'])).stderr).toContain("'src' is a folder");
});

test('a missing document exits with 1', async () => {
  expect(await ioc(app(''), ['run', 'bean.xml'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Did you mean 'beans.xml'?"),
  });
});
